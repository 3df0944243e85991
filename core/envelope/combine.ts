// Makes one envelope of the items that a workflow ends with.
import { Secrets } from '../arguments/sensitive';
import { asObject, byteSize, isObject, type JsonObject } from '../json';
import { LIMITS } from '../limits';
import {
	errorEnvelope,
	successEnvelope,
	type Envelope,
	type ErrorEnvelope,
	type Meta,
} from './envelope';
import {
	completeError,
	describeFailure,
	hasError,
	isBareError,
	saysError,
} from './failures/describe';
import { readEnvelope, type ReadEnvelope } from './read';
import { unwrap } from './unwrap';

/** What one item is: an envelope, a failure, or plain data. */
export type Outcome =
	{ envelope: Envelope; read?: ReadEnvelope } | { envelope?: undefined; data: unknown };

export interface JudgeOptions {
	secrets?: Secrets;
	/** The author says that rows are data, also those with an `error` or a `status` column. */
	rowsAreData?: boolean;
}

const ENVELOPE_KEYS = ['status', 'data', 'meta'];

export function judgeItem(item: JsonObject, { secrets, rowsAreData }: JudgeOptions = {}): Outcome {
	const read = readEnvelope(item);
	if (read) return { envelope: read.envelope, read };
	const wrapped =
		'isError' in item || 'content' in item || 'response' in item ? unwrap(item) : undefined;
	if (wrapped && wrapped.response !== item) {
		const inner = readEnvelope(wrapped.response)?.envelope;
		if (inner?.status === 'error') return { envelope: inner };
		if (wrapped.isError) return { envelope: describeFailure(wrapped.response, secrets) };
	}
	const looksLikeEnvelope =
		'status' in item &&
		'data' in item &&
		Object.keys(item).every((key) => ENVELOPE_KEYS.includes(key));
	if (saysError(item) && (looksLikeEnvelope || !rowsAreData))
		return { envelope: completeError(item, secrets) };
	if (rowsAreData ? isBareError(item) : hasError(item))
		return { envelope: describeFailure(item.error, secrets, item) };
	if (looksLikeEnvelope && item.status === 'success') {
		return {
			envelope: successEnvelope(item.data, { ...asObject(item.meta), timestamp: undefined }),
		};
	}
	return { data: item };
}

function manyFailures(failures: Array<[number, ErrorEnvelope]>, results: unknown[]): ErrorEnvelope {
	const listed: JsonObject[] = [];
	let size = 0;
	for (const [index, { data }] of failures.slice(0, LIMITS.listedFaults)) {
		const whole = { index, ...data };
		const hasRoom = (size += byteSize(whole)) < LIMITS.errorBytes / 4;
		listed.push(hasRoom ? whole : { index, code: data.code, message: data.message.slice(0, 120) });
	}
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
				solution: 'Use the results, and repeat only what failed.',
				succeeded: results.length,
				...details,
				results,
			},
		});
	}
	const [code = '', otherCode] = new Set(failures.map(([, { data }]) => data.code));
	const message = `All ${failures.length} items failed. The first: ${failures[0]?.[1].data.message}`;
	return errorEnvelope({ code: otherCode ? 'TOOL_EXECUTION_FAILED' : code, message, details });
}

/** One item keeps its shape, unless `asList`. Many become a list, and any failure makes it an error. */
export function combine(outcomes: Outcome[], asList = false): Envelope {
	const [only] = outcomes.length === 1 ? outcomes : [];
	if (
		only?.envelope &&
		(!asList || only.envelope.status === 'error' || isListData(only.envelope.data))
	)
		return only.envelope;
	if (only && !only.envelope && (!asList || Array.isArray(only.data)))
		return successEnvelope(only.data);
	// "Always Output Data" stands in an empty item for no items.
	if (only && !only.envelope && isObject(only.data) && Object.keys(only.data).length === 0)
		return successEnvelope([]);

	const results: unknown[] = [];
	const failures: Array<[number, ErrorEnvelope]> = [];
	outcomes.forEach((outcome, index) => {
		if (outcome.envelope?.status === 'error') failures.push([index, outcome.envelope]);
		else results.push(outcome.envelope ? outcome.envelope.data : outcome.data);
	});
	const meta: Partial<Meta> = only?.envelope?.meta ?? {};
	return failures.length > 0 ? manyFailures(failures, results) : successEnvelope(results, meta);
}

function isListData(data: JsonObject): boolean {
	return Array.isArray(data.items) && typeof data.count === 'number';
}

/** One envelope for any number of results: plain rows, envelopes and "continue on error" items. */
export function toEnvelope(items: unknown[]): Envelope {
	const secrets = new Secrets();
	return combine(
		items.map((item) => (isObject(item) ? judgeItem(item, { secrets }) : { data: item })),
	);
}
