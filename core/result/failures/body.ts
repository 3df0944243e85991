// What an API's answer says went wrong.
import { asObject, asText, isList, isObject, parseJson, type JsonObject } from '../../json';
import { fold } from '../../words';

export const HTML = /<(!doctype|html|head|body|div|h1|center|\?xml)\b/i;

/** From the most to the least telling, in any style: `errorMessage`, `error_message`, `Message`. */
const REASON_KEYS =
	`error_description message error_message error_msg err_msg msg detail error errors
	error_messages messages issues error_codes reason description title`
		.split(/\s+/)
		.map(fold);
const LONGEST_TEXT = 300;
const MOST_REASONS = 3;

/** A body may be JSON, or the JSON of that. */
export function parseBody(body: unknown): unknown {
	if (typeof body !== 'string' || body.length > 100_000) return body;
	const parsed = parseJson(body);
	return typeof parsed === 'object' || typeof parsed === 'string' ? parseBody(parsed) : body;
}

/** Keys under which frameworks list what is about no single field. */
const NO_FIELD = /^(non_field_errors|__all__|base|errors?|(errorM|m)essages?|detail|\$?)$/;

/** Not `name: reason`, which for a field called `password` would be taken for its value and hidden. */
const about = (path: unknown[], reason: string): string =>
	path.length > 0 ? `[${path.join('.')}] ${reason}` : reason;

/** `{ email: ["Not valid."] }` at any depth. Undefined if anything else is in it. */
function fieldReasons(value: unknown, path: string[] = []): string[] | undefined {
	if (isList(value)) {
		const areTexts = value.every((each) => typeof each === 'string');
		const reason = areTexts ? reasonAt(value, 0) : undefined;
		return reason === undefined ? undefined : [about(path, reason)];
	}
	if (!isObject(value) || path.length > 4) return undefined;
	const reasons = Object.entries(value).map(([key, child]) =>
		fieldReasons(child, NO_FIELD.test(key) ? path : [...path, key]),
	);
	return reasons.every((each) => each !== undefined) ? reasons.flat() : undefined;
}

/** Only for what is known to be about a failure: any row may have lists of texts. */
export const reasonByField = (errors: unknown): string | undefined =>
	isObject(errors) ? asText(fieldReasons(errors)?.join(' ')) : undefined;

/** `{ summary: "Is required." }`, when none of its keys is one for a reason. */
function textsByField(errors: unknown): string | undefined {
	const entries = Object.entries(asObject(errors));
	const isOfField = ([key, text]: [string, unknown]): boolean =>
		typeof text === 'string' && !REASON_KEYS.includes(fold(key));
	if (!entries.every(isOfField)) return undefined;
	return reasonByField(Object.fromEntries(entries.map(([field, text]) => [field, [text]])));
}

/** FastAPI's `loc` starts with the part of the request. In GraphQL, a list as `path` is no input's. */
function placeOf({ loc, field, path, param, msg }: JsonObject, key: string): unknown[] {
	if (isList(loc)) return loc[0] === 'body' ? loc.slice(1) : loc;
	if (isList(path) && key === 'issues') return path;
	const name = field ?? (msg === undefined ? undefined : (path ?? param));
	return asText(name) ? [name] : [];
}

function listedReason(entry: unknown, depth: number, key: string): string | undefined {
	const reason = reasonAt(entry, depth);
	return reason && about(placeOf(asObject(entry), key), reason);
}

/** `key` is the one that the value stands under. */
function reasonAt(value: unknown, depth: number, key = ''): string | undefined {
	if (typeof value === 'string') return HTML.test(value) ? undefined : asText(value);
	if (depth > 4) return undefined;
	if (isList(value)) {
		const reasons = value
			.slice(0, MOST_REASONS)
			.flatMap((each) => listedReason(each, depth + 1, key) ?? []);
		return asText([...new Set(reasons)].join(' '));
	}
	if (!isObject(value)) return undefined;
	const object = new Map(Object.entries(value).map(([name, child]) => [fold(name), child]));
	const errors = object.get('errors');
	const byField = reasonByField(errors) ?? textsByField(errors);
	const keys = byField ? REASON_KEYS.filter((name) => name !== 'errors') : REASON_KEYS;
	const [reason] = keys.flatMap((name) => reasonAt(object.get(name), depth + 1, name) ?? []);
	const listed = isList(errors) ? reasonAt(errors, depth + 1) : byField;
	return withListed(reason, listed);
}

/** "Validation Failed" says little without the list beside it. */
export function withListed(reason?: string, listed?: string): string | undefined {
	if (!reason || !listed) return reason ?? listed;
	if (listed.includes(reason)) return listed;
	return reason.includes(listed) ? reason : `${reason} ${listed}`;
}

/** Undefined for a page or a long text, which would say nothing in one line. */
export function reasonIn(body: unknown): string | undefined {
	const parsed = parseBody(body);
	return typeof parsed === 'string' && parsed.length > LONGEST_TEXT
		? undefined
		: reasonAt(parsed, 0);
}
