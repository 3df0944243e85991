// Describes an item that has an `error` key. An API may put the reason, the code and advice in
// other keys, as in `{ error: true, message: "Sold out" }`.
import type { Secrets } from '../../description/sensitive';
import { sanitiseDetails } from '../../envelope/sanitise';
import { asObject, asText, isObject, omit, withoutUndefined, type JsonObject } from '../../json';
import { reasonByField, reasonIn } from './body';
import { ADVICE_KEYS, describeError, NO_REASON, oneLine, type Failure } from './describe';
import { hasOnly, STATUS_OBJECT_KEYS } from './status-keys';

/**
 * Keys that are not searched for a further reason: `error` has been read already, n8n's
 * `description` is advice for the workflow's owner, and `title` is usually a record's name.
 */
const NO_REASON_KEYS = ['error', 'description', 'title'];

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
