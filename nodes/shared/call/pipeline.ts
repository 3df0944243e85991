// One call from start to end: arguments, sub-workflow, envelope.
import type { ITaskMetadata } from 'n8n-workflow';

import {
	answerFrom,
	byteSize,
	misconfigured,
	Secrets,
	toolMeta,
	validateArguments,
	validationError,
	withMeta,
	writeEnvelope,
	type Envelope,
	type JsonObject,
} from '../../core';
import { selectedId } from '../shared/api';
import { misconfiguredBy } from '../shared/errors';
import { lintHints } from '../shared/hints';
import { perItem } from '../shared/parameters';
import { runSubWorkflow } from './run';
import type { ReadySetup, Setup, ToolContext } from './setup';

type Ending = { envelope: Envelope } & Pick<ITaskMetadata, 'subExecution'>;

async function perform(
	context: ToolContext,
	setup: ReadySetup,
	args: unknown,
	itemIndex: number,
): Promise<Ending> {
	const { tool, options, fixedInputs } = setup;
	if (context.getMode() === 'manual') context.addExecutionHints(...lintHints(tool));
	const { repair, unknownFields, timeout } = options;
	const result = validateArguments(tool, args, {
		repair,
		unknownFields,
		fixedInputs,
		timeZone: context.getTimezone(),
	});
	if (!result.valid) {
		const fixed = result.errors.find(({ field }) =>
			Object.hasOwn(fixedInputs ?? {}, field.split(/[.[]/)[0] ?? ''),
		);
		return {
			envelope: fixed
				? misconfigured(`The fixed input ${fixed.field} is not valid: expected ${fixed.expected}.`)
				: validationError(result, toolMeta(tool)),
		};
	}
	const workflowId = selectedId(perItem<unknown>(context, 'workflowId', '')(itemIndex));
	if (!workflowId) return { envelope: misconfigured('No sub-workflow is chosen.') };

	const secrets = new Secrets(tool, [args, result.value]);
	const run = await runSubWorkflow(context, { workflowId, input: result.value, secrets, timeout });
	const outputs = run.failure ? [] : run.outputs.map((items) => items ?? []);
	const envelope =
		run.failure ??
		answerFrom(
			outputs.map((items) => items.map(({ json }) => json)),
			tool,
			secrets,
			options,
		);
	const files = outputs[0]?.reduce((sum, { binary = {} }) => sum + Object.keys(binary).length, 0);
	const meta = {
		repairs: result.repairs.length > 0 ? result.repairs : undefined,
		omitted_files: files || undefined,
	};
	return { envelope: withMeta(envelope, meta), subExecution: run.subExecution };
}

export interface Answer {
	json: JsonObject;
	/** The key that makes n8n set `isError` on an MCP result. A throw would cost the JSON in queue mode. */
	flag?: { error: { message: string } };
	/** The execution log's link to the sub-execution. */
	metadata?: ITaskMetadata;
}

/** Never throws: every ending is an envelope. */
export async function callTool(
	context: ToolContext,
	setup: Setup,
	args: unknown,
	itemIndex: number,
): Promise<Answer> {
	const start = performance.now();
	const { envelope, subExecution }: Ending = setup.problem
		? { envelope: setup.problem }
		: await perform(context, setup, args, itemIndex).catch((error: unknown) => ({
				envelope: misconfiguredBy(error),
			}));
	const meta = {
		...(!setup.problem && toolMeta(setup.tool)),
		tool: setup.name,
		execution_id: subExecution?.executionId,
		duration_ms: Math.round(performance.now() - start),
	};
	const { errorFormat, maxBytes, flagErrors = true } = setup.options;
	const flag =
		flagErrors && envelope.status === 'error'
			? { error: { message: envelope.data.code } }
			: undefined;
	const room = maxBytes && Math.max(1, maxBytes - byteSize(flag));
	return {
		json: writeEnvelope(withMeta(envelope, meta), { errorFormat, maxBytes: room }),
		flag,
		metadata: subExecution && { subExecution },
	};
}
