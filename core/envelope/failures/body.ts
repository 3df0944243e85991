// What an API's answer says went wrong.
import { asObject, asText, isList, parseJson } from '../../json';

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

function reasonAt(value: unknown, depth: number): string | undefined {
	if (typeof value === 'string') return HTML.test(value) ? undefined : asText(value);
	if (depth > 4) return undefined;
	if (isList(value)) {
		const reasons = value.slice(0, MOST_REASONS).flatMap((each) => reasonAt(each, depth + 1) ?? []);
		return asText([...new Set(reasons)].join(' '));
	}
	const object = asObject(value);
	const [reason] = REASON_KEYS.flatMap((key) => reasonAt(object[key], depth + 1) ?? []);
	// "Validation Failed" says little without the list beside it.
	const listed = isList(object.errors) ? reasonAt(object.errors, depth + 1) : undefined;
	return listed && reason && !reason.includes(listed) ? `${reason} ${listed}` : reason;
}

/** Undefined for a page or a long text, which would say nothing in one line. */
export function reasonIn(body: unknown): string | undefined {
	const parsed = parseBody(body);
	return typeof parsed === 'string' && parsed.length > LONGEST_TEXT
		? undefined
		: reasonAt(parsed, 0);
}
