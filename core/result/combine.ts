// Combines the verdicts on a result's items into one envelope.
import { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { REPEAT_WHAT_FAILED } from '../envelope/built-in-errors';
import {
	errorEnvelope,
	successEnvelope,
	type Envelope,
	type ErrorData,
	type ErrorEnvelope,
	type Meta,
} from '../envelope/envelope';
import { asList, asObject, byteSize, isObject, omit, type JsonObject } from '../json';
import { LIMITS } from '../limits';
import { declaredForNothing } from './failures/declared';
import { temporaryIn, WARNING_MARKS, type Temporary } from './failures/retry';
import type { Verdict } from './failures/shapes';
import { withChosenFields } from './fields';
import { judgeAll } from './judge';
import { ONE_REQUEST, progressOfTool, withRepeatAdvice } from './repeat';

const SHARED_DETAILS = [
	'solution',
	'http_status',
	'retryable',
	'retry_after_seconds',
	...WARNING_MARKS,
];

/**
 * Lists failures, shortening or omitting the later ones to save room. A failure that carries a row
 * or results is always listed whole, because that data would otherwise be lost.
 */
function listFailures(failures: Array<[number, ErrorEnvelope]>): JsonObject[] {
	let size = 0;
	return failures.flatMap(([index, { data }], position): JsonObject[] => {
		const whole = { index, ...data };
		if (data.details?.row ?? data.details?.results) return [whole];
		if (position >= LIMITS.listedFaults) return [];
		const hasRoom = (size += byteSize(whole)) < LIMITS.errorBytes / 4;
		return [hasRoom ? whole : { index, code: data.code, message: data.message.slice(0, 120) }];
	});
}

/** The whole is temporary if each part may pass, and it was turned away only if each part was. */
function sharedTemporary(failures: Array<[number, ErrorEnvelope]>): Temporary | undefined {
	const all = failures.map(([, { data }]) => data.details);
	const mayPass = all.every((details) => temporaryIn(details) ?? details?.retryable === true);
	if (!mayPass || !all.some(temporaryIn)) return undefined;
	return all.every((details) => temporaryIn(details) === 'turned_away') ? 'turned_away' : 'cut_off';
}

function sharedDetails(failures: Array<[number, ErrorEnvelope]>): JsonObject {
	const entries = SHARED_DETAILS.map((key) => {
		const values = new Set(failures.map(([, { data }]) => data.details?.[key]));
		return [key, values.size === 1 ? [...values][0] : undefined];
	});
	return { ...(Object.fromEntries(entries) as JsonObject), temporary: sharedTemporary(failures) };
}

function manyFailures(
	failures: Array<[number, ErrorEnvelope]>,
	results: unknown[],
	isPaged: boolean,
): ErrorEnvelope {
	const listed = isPaged
		? failures.map(([index, { data }]) => ({ index, ...data }))
		: listFailures(failures);
	const details = {
		failed: failures.length,
		failures: listed,
		omitted_failures: failures.length - listed.length || undefined,
	};
	if (results.length > 0) {
		return errorEnvelope({
			code: 'PARTIAL_FAILURE',
			message: `${failures.length} of ${failures.length + results.length} items failed.`,
			details: {
				solution: REPEAT_WHAT_FAILED,
				succeeded: results.length,
				...details,
				results,
			},
		});
	}
	const [code = '', otherCode] = new Set(failures.map(([, { data }]) => data.code));
	const message = `All ${failures.length} items failed. The first: ${failures[0]?.[1].data.message}`;
	return errorEnvelope({
		code: otherCode ? 'TOOL_EXECUTION_FAILED' : code,
		message,
		details: { ...sharedDetails(failures), ...details },
	});
}

/** The envelope for a single verdict, or undefined if its data must still be wrapped in a list. */
function alone(verdict: Verdict, asList: boolean): Envelope | undefined {
	const { envelope } = verdict;
	if (envelope) {
		const needsList = asList && envelope.status === 'success' && !isListData(envelope.data);
		return needsList ? undefined : envelope;
	}
	if (!asList || Array.isArray(verdict.data)) return successEnvelope(verdict.data);
	// With "Always Output Data", n8n gives one empty item when a node has no items.
	const isStandIn = isObject(verdict.data) && Object.keys(verdict.data).length === 0;
	return isStandIn ? successEnvelope([]) : undefined;
}

/**
 * Makes one envelope of the verdicts. A single item keeps its shape unless `asList` is set. Several
 * become a list, or an error if any of them failed. With `isPaged`, every failure is listed in
 * full.
 */
export function combine(verdicts: Verdict[], asList = false, isPaged = false): Envelope {
	const [only] = verdicts.length === 1 ? verdicts : [];
	const single = only && alone(only, asList);
	if (single) return single;

	const results: unknown[] = [];
	const failures: Array<[number, ErrorEnvelope]> = [];
	verdicts.forEach((verdict, index) => {
		if (verdict.envelope?.status === 'error') failures.push([index, verdict.envelope]);
		else results.push(verdict.envelope ? verdict.envelope.data : verdict.data);
	});
	const meta: Partial<Meta> = only?.envelope?.meta ?? {};
	return failures.length > 0
		? manyFailures(failures, results, isPaged)
		: successEnvelope(results, meta);
}

function isListData(data: JsonObject): boolean {
	return Array.isArray(data.items) && typeof data.count === 'number';
}

/**
 * Makes one envelope of a tool's result, as ATDF Standard Output does. The items may be plain rows,
 * envelopes or failures such as `{ error: "Sold out" }`. Several items become a list, or
 * PARTIAL_FAILURE if only some failed. Pass `tool` to apply its declared failures, columns and result fields.
 * Unless `tool` reads or is idempotent, each item counts as one request that may have written.
 */
export function toEnvelope(items: unknown[], { tool }: { tool?: Tool } = {}): Envelope {
	const declared = tool && items.length === 0 ? declaredForNothing(tool) : undefined;
	const resultItems = items.map((value) => ({ value }));
	const fields = tool?.resultFields;
	const judging = { tool, secrets: new Secrets(tool), fields };
	const envelope = declared ?? withChosenFields(combine(judgeAll(resultItems, judging)), fields);
	return withRepeatAdvice(envelope, progressOfTool(tool) ?? ONE_REQUEST);
}

const UNLISTED: ErrorData = { code: 'TOOL_EXECUTION_FAILED', message: 'An item failed.' };

function failuresIn({ failures, failed = 1 }: JsonObject): Verdict[] {
	const listed = asList(failures).map((entry) => omit(asObject(entry), ['index']));
	return Array.from({ length: Number(failed) }, (_, index) => ({
		envelope: errorEnvelope({ ...UNLISTED, ...listed[index] }),
	}));
}

/** The reverse of `combine`. `wasList` says that it was given several verdicts, or one with `asList`. */
export function verdictsIn(envelope: Envelope, wasList: boolean): Verdict[] {
	const results = (list: unknown): Verdict[] => asList(list).map((data) => ({ data }));
	if (envelope.status === 'success') return wasList ? results(envelope.data.items) : [{ envelope }];
	const { details = {} } = envelope.data;
	if (!wasList || !('failures' in details)) return [{ envelope }];
	return [...results(details.results), ...failuresIn(details)];
}
