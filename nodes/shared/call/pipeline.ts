// One call from start to end: arguments, whatever runs the tool, envelope.
import type { RelatedExecution } from 'n8n-workflow';

import {
	answerFrom,
	byteSize,
	declaredInputs,
	isObject,
	keepsUndeclared,
	misconfigured,
	Secrets,
	stopped,
	toolMeta,
	validateArguments,
	validationError,
	withMeta,
	writeEnvelope,
	type Endings,
	type Envelope,
	type ErrorEnvelope,
	type JsonObject,
	type Meta,
	type Refused,
} from '../../../core';
import { misconfiguredBy } from '../errors';
import { lintHints } from '../hints';
import { withoutHistoryKeys } from '../n8n/agent-history';
import { withoutForwardedItem } from '../n8n/forwarded-item';
import type { ToolContext } from '../n8n/internals';
import { errorFlag } from '../n8n/plain-tool';
import { untilDeadline } from './deadline';
import { listingOf } from './listing';
import type { Answer, Offer } from './offer';
import type { BrokenSetup, Named, ReadySetup } from './setup';

export interface RunRequest {
	/** The valid arguments, with the fixed inputs. */
	input: JsonObject;
	secrets: Secrets;
	signal?: AbortSignal;
}

/** What the tool ended with, or a `failure` that kept it from ending. */
export type Run = { subExecution?: RelatedExecution; meta?: Partial<Meta> } & (
	(Endings & { failure?: undefined; isThrown?: boolean }) | { failure: ErrorEnvelope }
);

export type Runner = (request: RunRequest) => Promise<Run>;

interface Concluded {
	envelope: Envelope;
	subExecution?: RelatedExecution;
}

function withoutN8nsKeys({ tool, name, options }: ReadySetup, args: unknown): unknown {
	if (!isObject(args)) return args;
	const own = withoutHistoryKeys(args, name, declaredInputs(tool));
	return withoutForwardedItem(tool, own, options.unknownFields === 'keep' || keepsUndeclared(tool));
}

function refusalOf({ tool, fixedInputs = {} }: ReadySetup, refused: Refused): ErrorEnvelope {
	const fixed = refused.errors.find(({ field }) =>
		Object.hasOwn(fixedInputs, field.split(/[.[]/)[0] ?? ''),
	);
	if (!fixed) return validationError(refused, toolMeta(tool));
	return misconfigured(`The fixed input ${fixed.field} is not valid: expected ${fixed.expected}.`);
}

async function perform(
	context: ToolContext,
	setup: ReadySetup,
	runner: Runner,
	args: unknown,
): Promise<Concluded> {
	const { tool, options, fixedInputs } = setup;
	if (context.getMode() === 'manual') context.addExecutionHints(...lintHints(tool));
	const result = validateArguments(tool, withoutN8nsKeys(setup, args), {
		repair: options.repair,
		unknownFields: options.unknownFields,
		fixedInputs,
		timeZone: context.getTimezone(),
	});
	if (!result.valid) return { envelope: refusalOf(setup, result) };

	const secrets = new Secrets(tool, [args, result.value]);
	const run: Run = (await untilDeadline(
		context,
		options.timeout,
		async (signal) => await runner({ input: result.value, secrets, signal }),
	)) ?? { failure: stopped() };
	const repairs = result.repairs.length > 0 ? result.repairs : undefined;
	const envelope = run.failure ?? answerFrom(run, tool, secrets, options);
	return { envelope: withMeta(envelope, { repairs, ...run.meta }), subExecution: run.subExecution };
}

/** The last step of every call, also of one that throws. */
export async function answerWith(
	{ name, options }: Named,
	end: () => Promise<Concluded> | Concluded,
	about: JsonObject = {},
): Promise<Answer> {
	const start = performance.now();
	let ending: Concluded;
	try {
		ending = await end();
	} catch (error) {
		ending = { envelope: misconfiguredBy(error) };
	}
	const { envelope, subExecution } = ending;
	const meta = {
		...about,
		tool: name,
		execution_id: subExecution?.executionId,
		duration_ms: Math.round(performance.now() - start),
	};
	const { errorFormat, maxBytes, flagErrors = true } = options;
	const flag =
		flagErrors && envelope.status === 'error' ? errorFlag(envelope.data.code) : undefined;
	const room = maxBytes && Math.max(1, maxBytes - byteSize(flag));
	return {
		json: writeEnvelope(withMeta(envelope, meta), { errorFormat, maxBytes: room }),
		flag,
		metadata: subExecution && { subExecution },
	};
}

export function offerOf(context: ToolContext, setup: ReadySetup, runner: Runner): Offer {
	return {
		name: setup.name,
		listing: () => listingOf(setup),
		call: async (args) =>
			await answerWith(
				setup,
				async () => await perform(context, setup, runner, args),
				toolMeta(setup.tool),
			),
	};
}

/** A tool that keeps its place in the list, and answers every call with what is wrong. */
export function brokenOffer(setup: BrokenSetup): Offer {
	return {
		name: setup.name,
		listing: () => listingOf(setup),
		call: async () => await answerWith(setup, () => ({ envelope: setup.problem })),
	};
}
