// Works out `retryable` and `retry_after_seconds` for a failure. Each is left out when it is
// unknown.
import { asObject, type JsonObject } from '../../json';

const PASSING = [408, 429, 502, 503, 504];
const LASTING = [400, 401, 403, 405, 410, 413, 415, 422];

function secondsIn(value: unknown): number | undefined {
	if (/^\d+(\.\d+)?$/.test(String(value))) return Math.ceil(Number(value));
	const date = typeof value === 'string' && value.endsWith('GMT') ? Date.parse(value) : NaN;
	return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

function retryAfter(headers: unknown, body: unknown): number | undefined {
	const { error, parameters } = asObject(body);
	const header = Object.entries(asObject(headers)).find(([name]) => /^retry-after$/i.test(name));
	const inBody = [body, error, parameters]
		.map(asObject)
		.flatMap((each) => [each.retry_after_seconds, each.retry_after, each.retryAfter]);
	return [header?.[1], ...inBody].map(secondsIn).find((seconds) => seconds !== undefined);
}

export function retryAdvice(
	status: number | undefined,
	headers: unknown,
	body: unknown,
): JsonObject {
	const seconds = retryAfter(headers, body);
	if (seconds !== undefined) return { retryable: true, retry_after_seconds: seconds };
	const { retryable } = asObject(body);
	if (typeof retryable === 'boolean') return { retryable };
	if (PASSING.includes(Number(status))) return { retryable: true };
	return LASTING.includes(Number(status)) ? { retryable: false } : {};
}
