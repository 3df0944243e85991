// What an API's answer says went wrong.
import { asObject, asText, isList, isObject, parseJson, type JsonObject } from '../../json';

export const HTML = /<(!doctype|html|head|body|div|h1|center|\?xml)\b/i;

/** From the most to the least telling. */
const REASON_KEYS =
	'error_description message errorMessage error_message msg detail error errors error-codes reason description title'.split(
		' ',
	);
const LONGEST_TEXT = 300;
const MOST_REASONS = 3;

/** A body may be JSON, or the JSON of that. */
export function parseBody(body: unknown): unknown {
	if (typeof body !== 'string' || body.length > 100_000) return body;
	const parsed = parseJson(body);
	return typeof parsed === 'object' || typeof parsed === 'string' ? parseBody(parsed) : body;
}

/** Keys under which frameworks list what is about no single field. */
const NO_FIELD = /^(non_field_errors|__all__|base|errors?|messages?|detail|\$?)$/;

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

/** FastAPI's `loc` starts with the part of the request. */
function placeOf({ loc, field }: JsonObject): unknown[] {
	if (isList(loc)) return loc[0] === 'body' ? loc.slice(1) : loc;
	return asText(field) ? [field] : [];
}

function listedReason(entry: unknown, depth: number): string | undefined {
	const reason = reasonAt(entry, depth);
	return reason && about(placeOf(asObject(entry)), reason);
}

function reasonAt(value: unknown, depth: number): string | undefined {
	if (typeof value === 'string') return HTML.test(value) ? undefined : asText(value);
	if (depth > 4) return undefined;
	if (isList(value)) {
		const reasons = value
			.slice(0, MOST_REASONS)
			.flatMap((each) => listedReason(each, depth + 1) ?? []);
		return asText([...new Set(reasons)].join(' '));
	}
	const object = asObject(value);
	const byField = reasonByField(object.errors);
	const keys = byField ? REASON_KEYS.filter((key) => key !== 'errors') : REASON_KEYS;
	const [reason] = keys.flatMap((key) => reasonAt(object[key], depth + 1) ?? []);
	const listed = isList(object.errors) ? reasonAt(object.errors, depth + 1) : byField;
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
