// One call from start to end: arguments, whatever runs the tool, envelope.
import type { RelatedExecution } from 'n8n-workflow';

import {
	annotationsOf,
	bothFields,
	declaredInputs,
	dependsOnProgress,
	effectOf,
	envelopeOfResult,
	invalidFixedInput,
	isKind,
	isObject,
	keepsUndeclared,
	refusalBy,
	Secrets,
	toolMeta,
	validateArguments,
	validationError,
	withMeta,
	withRepeatAdvice,
	withSafeInputs,
	type Envelope,
	type ErrorEnvelope,
	type JsonObject,
	type Meta,
	type Page,
	type Refused,
	type ResultFields,
	type ResultFile,
	type ResultItems,
	type Tool,
	type Unchosen,
} from '../../../core';
import { misconfiguredBy } from '../errors';
import { lintHints } from '../hints';
import { withoutHistoryKeys } from '../host/patches/agent-history';
import { withoutForwardedItem } from '../host/read/forwarded-item';
import type { ToolContext } from '../host/read/internals';
import { deadlineIn, whileWanted } from './deadline';
import { sortFiles } from './files';
import { listingOf } from './listing';
import type { DoneOrDeferred, EngineStep, CallHost, Offer, WrittenEnvelope } from './offer';
import { progressOfCall, withRanOut, type Tries } from './progress';
import type { ReadySetup } from './setup';
import { namedFor, writeCall, type Concluded } from './write';

export interface RunRequest {
	/** The valid arguments, with the fixed inputs. */
	input: JsonObject;
	secrets: Secrets;
	repairs?: string[];
	signal?: AbortSignal;
	/** The tool's own deadline, or that of its Toolbox if that is sooner. */
	until: number;
	host?: CallHost;
	/** A runner sets `isQueued` while the work has not begun, so that a timeout can say so. */
	progress?: { isQueued?: boolean };
}

type Checked = Pick<RunRequest, 'secrets' | 'repairs' | 'host'>;

/** What the tool's work gave or threw, or a ready `failure` envelope, such as for a timeout. */
export type Result = {
	subExecution?: RelatedExecution;
	/** The executions of the tries that Retry On Fail made before this one. */
	earlierTries?: Tries['executionIds'];
	meta?: Partial<Meta>;
	page?: Page;
	files?: ResultFile[];
	/** Text that came beside the data. */
	text?: unknown;
	unchosen?: WrittenEnvelope['unchosen'];
} & ((ResultItems & { failure?: undefined; isThrown?: boolean }) | { failure: ErrorEnvelope });

/**
 * Does a tool's work. A runner that calls another tool returns what that call gave, and one that leaves the
 * work to n8n's engine returns a `step`.
 */
export type Runner = (
	request: RunRequest,
) => Promise<Result | DoneOrDeferred | { step: EngineStep }>;

/** The key is `text`, unless the data has one of its own. */
function withText(envelope: Envelope, text: unknown): Envelope {
	if (text === undefined || envelope.status === 'error') return envelope;
	const key = 'text' in envelope.data ? 'accompanying_text' : 'text';
	return { ...envelope, data: { ...envelope.data, [key]: text } };
}

function withoutN8nsKeys({ tool, name, options }: ReadySetup, args: unknown): unknown {
	if (!isObject(args)) return args;
	const own = withoutHistoryKeys(args, name, declaredInputs(tool));
	return withoutForwardedItem(tool, own, options.unknownFields === 'keep' || keepsUndeclared(tool));
}

function refusalOf({ tool, fixedInputs = {} }: ReadySetup, refused: Refused): ErrorEnvelope {
	const problem = invalidFixedInput(refused, fixedInputs);
	return problem ? refusalBy(problem) : validationError(refused, toolMeta(tool));
}

/** A ready failure, such as a timeout, has no tries: its log would lack the step that was still running. */
function triesOf({ subExecution, earlierTries = [], failure }: Result): Tries | undefined {
	if (!subExecution || failure) return undefined;
	const { workflowId, executionId } = subExecution;
	return { workflowId, executionIds: [...earlierTries, executionId] };
}

async function conclude(
	context: ToolContext,
	setup: ReadySetup,
	result: Result,
	{ secrets, repairs, host }: Checked,
): Promise<Concluded> {
	const { tool } = setup;
	const { options } = namedFor(setup, host);
	const { subExecution, page, meta } = result;
	const fields = bothFields(tool.resultFields, options.resultFields);
	const tries = triesOf(result);
	const known = result.failure ?? (await withRanOut(context, setup, result, tries));
	const judge = (by: Tool, resultFields?: ResultFields): Envelope =>
		'status' in known
			? known
			: envelopeOfResult(known, by, secrets, { ...options, resultFields, isPaged: !!page });
	const judged = judge(tool, options.resultFields);
	const envelope =
		dependsOnProgress(judged) || (!result.failure && result.isThrown)
			? withRepeatAdvice(judged, await progressOfCall(context, setup, tries))
			: judged;
	const receiver = { takesFiles: host?.takesFiles, maxBytes: options.maxBytes, fields };
	const { files, meta: ofFiles } = await sortFiles(context, result.files ?? [], receiver);
	// No path reaches into the text beside the data, which often repeats the data in words.
	const isTextLeftOut = fields && result.text !== undefined;
	const told = withMeta(isTextLeftOut ? envelope : withText(envelope, result.text), {
		repairs,
		omitted_text: isTextLeftOut || undefined,
		...ofFiles,
		...meta,
	});
	const keepsErrorsWhole = isKind(setup.node, 'remoteServer');
	const unchosen = (): Unchosen => {
		const inner = result.unchosen?.();
		const whole = inner?.envelope ?? judge({ ...tool, resultFields: undefined });
		return { envelope: whole, choices: [...(inner?.choices ?? []), ...(fields ? [fields] : [])] };
	};
	return { envelope: told, subExecution, page, files, secrets, keepsErrorsWhole, unchosen };
}

const failed = (error: unknown): Concluded => ({ envelope: misconfiguredBy(error) });

async function perform(
	context: ToolContext,
	setup: ReadySetup,
	runner: Runner,
	args: unknown,
	host?: CallHost,
): Promise<Concluded | { passedOn: DoneOrDeferred }> {
	const { tool, options, fixedInputs } = setup;
	if (setup.source !== undefined && context.getMode() === 'manual')
		context.addExecutionHints(...lintHints(tool));
	const checked = validateArguments(tool, withoutN8nsKeys(setup, args), {
		repair: options.repair,
		unknownFields: options.unknownFields,
		blankIsUnset: options.blankIsUnset,
		asksUser: options.asksUser && (effectOf(tool) ?? setup.inferredEffect) !== 'reads',
		fixedInputs,
		timeZone: context.getTimezone(),
	});
	if (!checked.valid)
		return { envelope: refusalOf(setup, checked), secrets: new Secrets(tool, args) };

	const values = [args, checked.value];
	const request = {
		input: setup.toItem?.(checked.value) ?? checked.value,
		secrets: new Secrets(tool, values),
		repairs: checked.repairs.length > 0 ? checked.repairs : undefined,
		until: deadlineIn(options.timeout, host?.limits?.until),
		host,
		progress: { isQueued: true },
	};
	const work = async (signal?: AbortSignal): ReturnType<Runner> =>
		await runner({ ...request, signal });
	const cutOff = setup.keepsTime ? Infinity : request.until;
	const result = await whileWanted(context, cutOff, request.progress, work);
	if ('json' in result || 'deferred' in result) return { passedOn: result };
	if (!('step' in result)) return await conclude(context, setup, result, request);
	const named = namedFor(setup, host);
	const kept = { ...named, tool, inferredEffect: setup.inferredEffect };
	const call = { setup: kept, values, repairs: request.repairs, startedAt: Date.now() };
	return { passedOn: { deferred: { named, reviews: [], step: result.step, checked: call } } };
}

/** Writes the envelope for a call that was checked and started earlier, such as a job. */
export async function envelopeFor(
	context: ToolContext,
	setup: ReadySetup,
	result: Result,
	request: Checked,
	startedAt = Date.now(),
): Promise<WrittenEnvelope> {
	const concluded = await conclude(context, setup, result, request).catch(failed);
	return writeCall(namedFor(setup, request.host), concluded, toolMeta(setup.tool), startedAt);
}

function offerAsNamed(context: ToolContext, setup: ReadySetup, runner: Runner): Offer {
	const { name, tool } = setup;
	const effect = effectOf(tool) ?? setup.inferredEffect;
	return {
		name,
		tool,
		resultFields: bothFields(tool.resultFields, setup.options.resultFields),
		effect,
		listing: () => listingOf(setup),
		annotations: () => ({ ...tool.annotations, ...(effect && annotationsOf(effect)) }),
		async call(args, host) {
			const startedAt = Date.now();
			const ended = await perform(context, setup, runner, args, host).catch(failed);
			if ('passedOn' in ended) return ended.passedOn;
			return writeCall(namedFor(setup, host), ended, toolMeta(tool), startedAt);
		},
	};
}

export function offerOf(context: ToolContext, setup: ReadySetup, runner: Runner): Offer {
	const { tool, options, fixedInputs = {}, toItem = (input) => input } = setup;
	const safe = options.listsSafeNames && withSafeInputs(tool, Object.keys(fixedInputs));
	if (!safe) return offerAsNamed(context, setup, runner);
	const listed = { tool: safe.tool, source: undefined };
	const offer = offerAsNamed(
		context,
		{ ...setup, ...listed, toItem: (input) => toItem(safe.toOwn(input)) },
		runner,
	);
	return {
		...offer,
		listing: () => ({ ...offer.listing(), ownSchema: listingOf(setup).schema }),
		call: async (args, host) => await offer.call(isObject(args) ? safe.toListed(args) : args, host),
	};
}
