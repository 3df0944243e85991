// Describes an item that has an `error` key. An API may put the reason, the code and advice in
// other keys, as in `{ error: true, message: "Sold out" }`.
import type { Secrets } from '../../description/sensitive';
import { sanitiseDetails } from '../../envelope/sanitise';
import { asObject, asText, isObject, omit, withoutUndefined, type JsonObject } from '../../json';
import { reasonByField, reasonIn } from './body';
import { ADVICE_KEYS, describeError, NO_REASON, oneLine, type Failure } from './describe';
import { hasOnly, isFilled, STATUS_OBJECT_KEYS } from './status-keys';

/**
 * Keys that are not searched for a further reason: `error` has been read already, n8n's
 * `description` is advice for the workflow's owner, and `title` is usually a record's name.
 */
const NO_REASON_KEYS = ['error', 'description', 'title'];

/** Some APIs always send an `error` key, and say in it that all went well. */
const ALL_IS_WELL =
	/^(0|200|false|null|nil|none|n\/a|ok(ay)?|success(ful)?|no[ _-]?errors?)[.!]?$/i;
/** Keys such as `log_id` that such an object has in every response. */
const TRACING_KEY = /(^id|_id|Id|ID|timestamp)$/;

const saysAllIsWell = (value: unknown): boolean =>
	typeof value !== 'object' && ALL_IS_WELL.test(String(value).trim());

/**
 * Whether an item's `error` denies that there was one, as `"none"` and `{ code: 0, message: "" }` do.
 * One that is only blank counts so beside other keys: alone, it is a failure that lost its text.
 */
export function deniesError(item: JsonObject): boolean {
	const { error } = item;
	if (!isObject(error)) return saysAllIsWell(error);
	const filled = Object.entries(error).filter(([, value]) => isFilled(value));
	if (filled.length === 0) return Object.keys(item).length > 1;
	const said = filled.filter(([key]) => !TRACING_KEY.test(key));
	return said.length > 0 && said.every(([, value]) => saysAllIsWell(value));
}

export const isThrown = (error: unknown): boolean =>
	typeof error === 'object' && error !== null && 'stack' in error;

function joined(said: string | undefined, more: string | undefined): string | undefined {
	if (!said || !more) return said ?? more;
	if (said.includes(more)) return said;
	return more.includes(said) ? more : `${said.replace(/[.:]$/, '')}: ${more}`;
}

export function describeErrorKey(item: JsonObject, secrets: Secrets): Failure {
	const { error } = item;
	const { lacksReason, ...failure } = describeError(error, secrets, item);
	const { envelope } = failure;
	const { code, message, details } = envelope.data;
	if (isThrown(error) || code !== 'TOOL_EXECUTION_FAILED') return failure;

	// In a row of data, `message` and `code` are ordinary columns. Only a status object's are read.
	const statusObject = hasOnly(item, STATUS_OBJECT_KEYS) ? item : {};
	const said = lacksReason ? (reasonByField(error) ?? reasonIn(error)) : message;
	const reason = joined(said, reasonIn(omit(statusObject, NO_REASON_KEYS)));
	const beside = {
		cause_code: asText(statusObject.code)?.slice(0, 64),
		...Object.fromEntries(ADVICE_KEYS.map((key) => [key, asText(statusObject[key])])),
		row: reason === undefined && isObject(error) ? item : undefined,
	};
	const all = { ...asObject(sanitiseDetails(withoutUndefined(beside), secrets)), ...details };
	const data = withoutUndefined({
		code,
		message: oneLine(reason ?? '', secrets) || NO_REASON,
		details: Object.keys(all).length > 0 ? all : undefined,
	});
	return { ...failure, envelope: { ...envelope, data } };
}
