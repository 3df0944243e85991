// Finds the reason for a failure in the body of an API's response.
import { asObject, asText, isList, isObject, parseJson, type JsonObject } from '../../json';
import { fold } from '../../words';

export const HTML = /<(!doctype|html|head|body|div|h1|center|\?xml)\b/i;

/** Keys that may hold the reason, best first. `error_message` also matches `errorMessage`. */
const REASON_KEYS =
	`error_description message error_message error_msg err_msg msg detail error errors
	error_messages messages issues error_codes reason description title`
		.split(/\s+/)
		.map(fold);
const LONGEST_TEXT = 300;
const MOST_REASONS = 3;

/** Parses a body that is JSON text, even if it was encoded twice. Any other body stays as it is. */
export function parseBody(body: unknown): unknown {
	if (typeof body !== 'string' || body.length > 100_000) return body;
	const parsed = parseJson(body);
	return typeof parsed === 'object' || typeof parsed === 'string' ? parseBody(parsed) : body;
}

/** Keys that web frameworks use for errors about the whole request, not about one field. */
const NO_FIELD = /^(non_field_errors|__all__|base|errors?|(errorM|m)essages?|detail|\$?)$/;

/**
 * Writes `[path] reason`. In `password: too short`, the reason would be redacted as if it were the
 * password.
 */
const about = (path: unknown[], reason: string): string =>
	path.length > 0 ? `[${path.join('.')}] ${reason}` : reason;

/**
 * Reads reasons by field, such as `{ email: ["Not valid."] }`, which may be nested. Returns
 * undefined if the value holds anything else.
 */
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

/**
 * Joins the reasons by field into one text. Use it only on a known failure, because an ordinary row
 * such as `{ tags: ["new"] }` has the same shape.
 */
export const reasonByField = (errors: unknown): string | undefined =>
	isObject(errors) ? asText(fieldReasons(errors)?.join(' ')) : undefined;

/**
 * Reads one text for each field, as in `{ summary: "Is required." }`. Returns undefined if a key is
 * one of `REASON_KEYS`, such as `message`.
 */
function textsByField(errors: unknown): string | undefined {
	const entries = Object.entries(asObject(errors));
	const isOfField = ([key, text]: [string, unknown]): boolean =>
		typeof text === 'string' && !REASON_KEYS.includes(fold(key));
	if (!entries.every(isOfField)) return undefined;
	return reasonByField(Object.fromEntries(entries.map(([field, text]) => [field, [text]])));
}

/**
 * The path of the field that a listed error is about. FastAPI's `loc` starts with "body", which is
 * dropped. A list in `path` counts only under Zod's `issues`: in GraphQL it points into the
 * response.
 */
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

/** Joins a general reason, such as "Validation Failed", with the listed ones, without repeating it. */
export function withListed(reason?: string, listed?: string): string | undefined {
	if (!reason || !listed) return reason ?? listed;
	if (listed.includes(reason)) return listed;
	return reason.includes(listed) ? reason : `${reason} ${listed}`;
}

/** The reason that a body gives. An HTML page or a long plain text gives none: it is no summary. */
export function reasonIn(body: unknown): string | undefined {
	const parsed = parseBody(body);
	return typeof parsed === 'string' && parsed.length > LONGEST_TEXT
		? undefined
		: reasonAt(parsed, 0);
}
