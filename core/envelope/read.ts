import { asList, asObject, asText, isObject, omit, type JsonObject } from '../json';
import type { Envelope, ErrorData, Meta } from './envelope';
import { fromEnriched, fromProblem, isEnriched, type ErrorFormat } from './formats';

/** An envelope that `readEnvelope` recognised, with the form that it arrived in. */
export interface ReadEnvelope {
	envelope: Envelope;
	format: ErrorFormat;
	/**
	 * The JSON as it arrived, except that an error loses its `error` flag and has `data.text` renamed
	 * to `data.message`.
	 */
	original: JsonObject;
}

function problemsOf(value: JsonObject): JsonObject[] | undefined {
	const problems = asList(value.errors);
	const isProblem = (entry: unknown): entry is JsonObject =>
		isObject(entry) && !!asText(entry.title) && !!asText(entry.detail);
	const isComplete =
		problems.length > 0 &&
		Object.keys(value).every((key) => ['status', 'errors', 'meta', 'error'].includes(key)) &&
		(value.status ?? 'error') === 'error';
	return isComplete && problems.every(isProblem) ? problems : undefined;
}

/**
 * Lists the reasons why a value is not an envelope in any format. The list is empty for an
 * envelope. With `statusOnly`, only the `status` of an object is checked.
 */
export function envelopeProblems(value: unknown, statusOnly = false): string[] {
	if (!isObject(value)) return ['the response is not a JSON object'];
	if (problemsOf(value)) return [];
	const { status, data, meta } = value;
	const hasStatus = status === 'success' || status === 'error';
	const ofStatus = hasStatus ? [] : ['status must be "success" or "error"'];
	if (statusOnly) return ofStatus;
	const { timestamp } = asObject(meta);
	const isError = status === 'error' && isObject(data);
	return [
		...ofStatus,
		!isObject(data) && 'data must be an object',
		isError && !asText(data.code) && 'data.code is missing',
		isError && !asText(data.message ?? data.text) && 'data.message is missing',
		isError && !isObject(data.details ?? {}) && 'data.details must be an object',
		!(
			typeof timestamp === 'string' &&
			/^\d{4}-\d\d-\d\d/.test(timestamp) &&
			Date.parse(timestamp) >= 0
		) && 'meta.timestamp must be an ISO 8601 date and time',
	].filter((problem) => problem !== false);
}

/** Reads a parsed JSON value as an envelope in any error format. Returns undefined if it is not one. */
export function readEnvelope(value: unknown): ReadEnvelope | undefined {
	if (
		!isObject(value) ||
		!('meta' in value || 'errors' in value) ||
		envelopeProblems(value).length > 0
	)
		return undefined;
	const meta = { timestamp: new Date().toISOString(), ...asObject(value.meta) } as Meta;
	if (value.status === 'success') {
		return {
			envelope: { status: 'success', data: asObject(value.data), meta },
			format: 'standard',
			original: value,
		};
	}
	const original = omit(value, ['error']);
	const problems = problemsOf(value);
	if (problems)
		return {
			envelope: { status: 'error', data: fromProblem(problems), meta },
			format: 'problem',
			original,
		};

	const given = asObject(value.data);
	const data = (asText(given.message)
		? given
		: { ...omit(given, ['text']), message: given.text }) as unknown as ErrorData;
	const format = isEnriched(data.details) ? 'enriched' : 'standard';
	const envelope: Envelope = {
		status: 'error',
		data: format === 'enriched' ? fromEnriched(data) : data,
		meta,
	};
	return { envelope, format, original: { ...original, data } };
}
