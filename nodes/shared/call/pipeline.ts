// One call from start to end: arguments, whatever runs the tool, envelope.
import type { RelatedExecution } from 'n8n-workflow';

import {
	answerFrom,
	declaredInputs,
	inputOfPath,
	isObject,
	keepsUndeclared,
	misconfigured,
	Secrets,
	stopped,
	toolMeta,
	validateArguments,
	validationError,
	withMeta,
	type Endings,
	type ErrorEnvelope,
	type JsonObject,
	type Meta,
	type Page,
	type Refused,
} from '../../../core';
import { lintHints } from '../hints';
import { withoutHistoryKeys } from '../host/patches/agent-history';
import { withoutForwardedItem } from '../host/read/forwarded-item';
import type { ToolContext } from '../host/read/internals';
import type { Limits } from './atdf-tool';
import { answerWith, withLimits, type Concluded } from './write';
import { deadlineIn, untilDeadline } from './deadline';
import { listingOf } from './listing';
import type { Answer, Offer } from './offer';
import type { ReadySetup } from './setup';

export interface RunRequest {
	/** The valid arguments, with the fixed inputs. */
	input: JsonObject;
	secrets: Secrets;
	repairs?: string[];
	signal?: AbortSignal;
	/** The tool's own deadline, or that of a Toolbox before it. */
	until: number;
	limits?: Limits;
}

/** What an answer needs to know of its call. */
type Checked = Pick<RunRequest, 'secrets' | 'repairs' | 'limits'>;

/** What the tool ended with, or a `failure` that kept it from ending. */
export type Run = { subExecution?: RelatedExecution; meta?: Partial<Meta>; page?: Page } & (
	(Endings & { failure?: undefined; isThrown?: boolean }) | { failure: ErrorEnvelope }
);

/** A runner that calls another tool gives that tool's `answer`. */
export type Runner = (request: RunRequest) => Promise<Run | { answer: Answer }>;

function withoutN8nsKeys({ tool, name, options }: ReadySetup, args: unknown): unknown {
	if (!isObject(args)) return args;
	const own = withoutHistoryKeys(args, name, declaredInputs(tool));
	return withoutForwardedItem(tool, own, options.unknownFields === 'keep' || keepsUndeclared(tool));
}

function refusalOf({ tool, fixedInputs = {} }: ReadySetup, refused: Refused): ErrorEnvelope {
	const fixed = refused.errors.find(({ field }) => Object.hasOwn(fixedInputs, inputOfPath(field)));
	if (!fixed) return validationError(refused, toolMeta(tool));
	return misconfigured(`The fixed input ${fixed.field} is not valid: expected ${fixed.expected}.`);
}

function conclude(
	{ tool, options }: ReadySetup,
	run: Run,
	{ secrets, repairs }: Checked,
): Concluded {
	const { subExecution, page, meta } = run;
	const isPaged = page !== undefined;
	const envelope = run.failure ?? answerFrom(run, tool, secrets, { ...options, isPaged });
	return { envelope: withMeta(envelope, { repairs, ...meta }), subExecution, page };
}

async function perform(
	context: ToolContext,
	setup: ReadySetup,
	runner: Runner,
	args: unknown,
	limits?: Limits,
): Promise<Concluded> {
	const { tool, options, fixedInputs } = setup;
	if (setup.source !== undefined && context.getMode() === 'manual')
		context.addExecutionHints(...lintHints(tool));
	const result = validateArguments(tool, withoutN8nsKeys(setup, args), {
		repair: options.repair,
		unknownFields: options.unknownFields,
		fixedInputs,
		timeZone: context.getTimezone(),
	});
	if (!result.valid) return { envelope: refusalOf(setup, result) };

	const request = {
		input: result.value,
		secrets: new Secrets(tool, [args, result.value]),
		repairs: result.repairs.length > 0 ? result.repairs : undefined,
		until: deadlineIn(options.timeout, limits?.until),
		limits,
	};
	const work = async (signal?: AbortSignal): ReturnType<Runner> =>
		await runner({ ...request, signal });
	const cutOff = setup.keepsTime ? Infinity : request.until;
	const run = (await untilDeadline(context, cutOff, work)) ?? { failure: stopped() };
	return 'answer' in run ? run : conclude(setup, run, request);
}

/** The answer to a call that was checked and started earlier. */
export async function answerFor(setup: ReadySetup, run: Run, request: Checked): Promise<Answer> {
	const named = { name: setup.name, options: withLimits(setup.options, request.limits) };
	return await answerWith(named, () => conclude(setup, run, request), toolMeta(setup.tool));
}

export function offerOf(context: ToolContext, setup: ReadySetup, runner: Runner): Offer {
	const { name, tool, options } = setup;
	return {
		name,
		tool,
		listing: () => listingOf(setup),
		call: async (args, limits) =>
			await answerWith(
				{ name, options: withLimits(options, limits) },
				async () => await perform(context, setup, runner, args, limits),
				toolMeta(tool),
			),
	};
}
