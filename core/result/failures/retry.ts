// Tells whether a failure may pass. That alone does not make a call `retryable`, so the failure is only
// marked as `temporary` here. `../repeat.ts` then decides, from what the call may have changed.
import { readSolution } from '../../envelope/built-in-errors';
import { asObject, omit, type JsonObject } from '../../json';

/** `turned_away`: the service did not act on the request. `cut_off`: it may have. */
export type Temporary = 'turned_away' | 'cut_off';

const PASSING = [408, 429, 502, 503, 504];
const LASTING = [400, 401, 403, 405, 410, 413, 415, 422];

const isFlag = (value: unknown): boolean => typeof value === 'boolean';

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

/**
 * What a response says about calling again. `item` is what the workflow itself gave, and a
 * `retryable` in it is the author's own word.
 */
export function retryAdvice(
	{ status, headers, body }: { status?: number; headers?: unknown; body?: unknown },
	item: JsonObject = {},
	connection?: Temporary,
): JsonObject {
	const seconds = retryAfter(headers, body);
	const own = [item.details, item].map((each) => asObject(each).retryable).find(isFlag);
	if (own !== undefined) return { retryable: own, retry_after_seconds: seconds };
	const { retryable } = asObject(body);
	if (retryable === false) return { retryable };
	if (seconds !== undefined || retryable === true || PASSING.includes(Number(status)))
		return { temporary: status === 429 ? 'turned_away' : 'cut_off', retry_after_seconds: seconds };
	if (LASTING.includes(Number(status))) return { retryable: false };
	return { temporary: status === undefined ? connection : undefined };
}

/** How a failure is marked. One with an author's own `retryable` has no mark. */
export const temporaryIn = ({ temporary }: JsonObject = {}): Temporary | undefined =>
	temporary === 'turned_away' || temporary === 'cut_off' ? temporary : undefined;

/** Takes back what `../repeat.ts` added, for a caller that knows more of the call than a sub-workflow did. */
export function withoutRepeatAdvice(details: JsonObject = {}): JsonObject {
	const rest = temporaryIn(details) ? omit(details, ['retryable']) : details;
	const { own, isWarned } = readSolution(details.solution);
	return isWarned ? { ...rest, solution: own } : rest;
}
