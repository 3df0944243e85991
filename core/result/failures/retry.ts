// Tells whether a failure may pass. That alone does not make a call `retryable`, so the failure is only
// marked as `temporary` here. `../repeat.ts` then decides, from what the call may have changed.
import { asList, asObject, asText, omit, type JsonObject } from '../../json';

/** `turned_away`: the service did not act on the request. `cut_off`: it may have. */
export type Temporary = 'turned_away' | 'cut_off';

const PASSING = [408, 502, 503, 504];
const LASTING = [400, 401, 403, 405, 410, 413, 415, 422];

/** An API's codes that say more than its status. Google reports a rate limit as 403, and OpenAI an empty account as 429. */
const UNPAID = /^(insufficient_?(quota|credits?|funds|balance)|billing_\w+)$/i;
const USED_UP = /^(daily|monthly)_?(limit|quota)_?exceeded$/i;
const TOO_FAST = /^((user_?)?rate_?limit_?(exceeded|error|reached)|rate_?limited)$/i;

const isFlag = (value: unknown): boolean => typeof value === 'boolean';

function secondsIn(value: unknown): number | undefined {
	if (/^\d+(\.\d+)?$/.test(String(value))) return Math.ceil(Number(value));
	const date = typeof value === 'string' && value.endsWith('GMT') ? Date.parse(value) : NaN;
	return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

const headerIn = (headers: unknown, wanted: string): unknown =>
	Object.entries(asObject(headers)).find(([name]) => name.toLowerCase() === wanted)?.[1];

/** The code in an API's body that tells whether waiting helps, if it has one. */
export function limitCode(body: unknown): string | undefined {
	const { error } = asObject(body);
	const { errors = asObject(body).errors, details } = asObject(error);
	const codes = [body, error, ...asList(errors), ...asList(details)]
		.map(asObject)
		.flatMap((each) => [each.code, each.type, each.reason]);
	return [...codes, error]
		.map(asText)
		.find((code = '') => [UNPAID, USED_UP, TOO_FAST].some((pattern) => pattern.test(code)));
}

function retryAfter(headers: unknown, body: unknown): number | undefined {
	const { error, parameters } = asObject(body);
	const inBody = [body, error, parameters]
		.map(asObject)
		.flatMap((each) => [each.retry_after_seconds, each.retry_after, each.retryAfter]);
	return [headerIn(headers, 'retry-after'), ...inBody]
		.map(secondsIn)
		.find((seconds) => seconds !== undefined);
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
	const code = limitCode(body) ?? '';
	const hasTime = seconds !== undefined;
	if (retryable === false || UNPAID.test(code) || (USED_UP.test(code) && !hasTime))
		return { retryable: false };
	const isLimited =
		hasTime || TOO_FAST.test(code) || headerIn(headers, 'x-ratelimit-remaining') === '0';
	if (status === 429 || (status === 403 && isLimited))
		return { temporary: 'turned_away', retry_after_seconds: seconds };
	if (hasTime || retryable === true || PASSING.includes(Number(status)))
		return { temporary: 'cut_off', retry_after_seconds: seconds };
	if (LASTING.includes(Number(status))) return { retryable: false };
	return { temporary: status === undefined ? connection : undefined };
}

/** How a failure is marked. One with an author's own `retryable` has no mark. */
export const temporaryIn = ({ temporary }: JsonObject = {}): Temporary | undefined =>
	temporary === 'turned_away' || temporary === 'cut_off' ? temporary : undefined;

/** What a sub-workflow's envelope keeps when it adds a warning to its `solution`, so that the caller can take it back. */
export const WARNING_MARKS = ['warned', 'own_solution'];

/** Takes back what `../repeat.ts` added, for a caller that knows more of the call than a sub-workflow did. */
export function withoutRepeatAdvice(details: JsonObject = {}): JsonObject {
	const rest = temporaryIn(details) ? omit(details, ['retryable']) : details;
	if (details.warned !== true) return rest;
	return { ...omit(rest, WARNING_MARKS), solution: details.own_solution };
}
