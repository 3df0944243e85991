// An item with an `error`. Where an API wrote it, the reason, the code and the advice may stand beside that key.
import type { Secrets } from '../../description/sensitive';
import { sanitiseDetails } from '../../envelope/sanitise';
import { asObject, asText, isObject, omit, withoutUndefined, type JsonObject } from '../../json';
import { reasonByField, reasonIn } from './body';
import { ADVICE_KEYS, describeError, NO_REASON, oneLine, type Failure } from './describe';
import { hasOnly, STATUS_OBJECT_KEYS } from './status-keys';

/** n8n's `description` speaks to the owner, and a `title` names a thing. */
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

	// A row's `message` or `code` is its own, and the row is delivered whole.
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
