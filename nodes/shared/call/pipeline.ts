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
	toolNotFound,
	toolNotFoundAmong,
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
import { errorFlag, type Limits } from '../n8n/plain-tool';
import { untilDeadline } from './deadline';
import { listingOf } from './listing';
import type { Answer, Offer } from './offer';
import type { BrokenSetup, CallOptions, Named, ReadySetup } from './setup';

export interface RunRequest {
	/** The valid arguments, with the fixed inputs. */
	input: JsonObject;
	secrets: Secrets;
	signal?: AbortSignal;
	limits?: Limits;
}

/** What the tool ended with, or a `failure` that kept it from ending. */
export type Run = { subExecution?: RelatedExecution; meta?: Partial<Meta> } & (
	(Endings & { failure?: undefined; isThrown?: boolean }) | { failure: ErrorEnvelope }
);

/** A runner that calls another tool gives that tool's `answer`. */
export type Runner = (request: RunRequest) => Promise<Run | { answer: Answer }>;

type Concluded = { envelope: Envelope; subExecution?: RelatedExecution } | { answer: Answer };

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

	const secrets = new Secrets(tool, [args, result.value]);
	const run: Awaited<ReturnType<Runner>> = (await untilDeadline(
		context,
		options.timeout,
		async (signal) => await runner({ input: result.value, secrets, signal, limits }),
	)) ?? { failure: stopped() };
	if ('answer' in run) return run;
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
	if ('answer' in ending) return ending.answer;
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

/** A Toolbox decides the format, if it names one, and the tighter size holds. */
export function withLimits(options: CallOptions, limits: Limits = {}): CallOptions {
	const sizes = [options.maxBytes, limits.maxBytes].filter(
		(size) => size !== undefined && size > 0,
	);
	return {
		...options,
		errorFormat: limits.errorFormat ?? options.errorFormat,
		flagErrors: limits.flagErrors ?? options.flagErrors,
		maxBytes: sizes.length > 0 ? Math.min(...(sizes as number[])) : undefined,
	};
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

/** A tool that keeps its place in the list, and answers every call with what is wrong. */
export function brokenOffer(setup: BrokenSetup): Offer {
	const { name, options, problem } = setup;
	return {
		name,
		problem,
		listing: () => listingOf(setup),
		call: async (_args, limits) =>
			await answerWith({ name, options: withLimits(options, limits) }, () => ({
				envelope: problem,
			})),
	};
}

/** A node whose set-up broke since it was listed may have lost the name, and still has to say why. */
export function offerNamed(name: string | undefined, offers: Offer[]): Offer {
	const [first, second] = offers;
	const named = offers.find((offer) => offer.name === name);
	if (named) return named;
	if (first && !second && (name === undefined || first.problem)) return first;
	const problem = toolNotFound(
		toolNotFoundAmong(
			name ?? '',
			offers.map((offer) => offer.name),
		),
	);
	return brokenOffer({ name: name ?? '', options: {}, problem });
}
