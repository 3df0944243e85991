// Recognises the failures that n8n and APIs put in items, and says them briefly and safely.
import { Secrets } from '../../arguments/sensitive';
import { asList, asObject, asText, isList, isObject, parseJson, type JsonObject } from '../../json';
import { clip } from '../../words';
import { errorEnvelope, type ErrorEnvelope } from '../envelope';
import { executionFailed } from '../built-in-errors';
import { sanitise, sanitiseDetails } from '../sanitise';

const HTML = /<(!doctype|html|head|body|div|h1|center|\?xml)\b/i;

/** What a response body says went wrong, if it says so briefly. */
function bodyMessage(body: unknown): string | undefined {
	if (typeof body === 'string') {
		const parsed = body.length < 100_000 ? parseJson(body) : undefined;
		return parsed === undefined
			? HTML.test(body) || body.length > 300
				? undefined
				: body
			: bodyMessage(parsed);
	}
	const { message, error, detail, title } = asObject(body);
	return (
		asText(message) ??
		asText(error) ??
		asText(asObject(error).message) ??
		asText(detail) ??
		asText(title)
	);
}

function shortMessage(text: string, secrets = new Secrets()): string {
	// The HTTP Request node's message is the status and then the whole body.
	const [, status, body = ''] = /^(\d{3}) - (.*)$/s.exec(text) ?? [];
	const said = status ? bodyMessage(body) : text.split(HTML)[0];
	const line = sanitise(said ?? '', secrets)
		.replace(/\s+/g, ' ')
		.trim();
	const message = status
		? `The request failed with HTTP ${status}${line ? `: ${line}` : '.'}`
		: line;
	return clip(message, 300) || 'A step of the tool failed.';
}

function httpStatus(error: JsonObject, item: JsonObject, text: string): number | undefined {
	const inText = /^(\d{3}) - |status code (\d{3})\b/.exec(text.slice(0, 300));
	const { status, statusCode, httpCode } = error;
	const candidates = [
		httpCode,
		statusCode,
		status,
		asObject(error.response).status,
		asObject(item.details).httpCode,
		inText?.[1] ?? inText?.[2],
	];
	return candidates.map(Number).find((code) => code >= 300 && code <= 599);
}

/** An envelope for a thrown error, or for the `error` of an item. */
export function describeFailure(
	error: unknown,
	secrets = new Secrets(),
	item: JsonObject = {},
): ErrorEnvelope {
	const first = isList(error) ? error[0] : error;
	const object = (typeof first === 'object' && first !== null ? first : {}) as JsonObject;
	const text =
		asText(first) ??
		asText(object.message) ??
		asText(object.description) ??
		asText(item.message) ??
		asText(item.reason) ??
		'';
	return executionFailed(shortMessage(text, secrets), {
		http_status: httpStatus(object, item, text),
		// A thrown error's code, such as ERR_BAD_REQUEST, says less than its message.
		cause_code: 'stack' in object ? undefined : asText(object.code)?.slice(0, 64),
	});
}

/** `error: null`, `""`, `false`, `{}` and numbers are a column of data, not a failure. */
export function hasError({ error }: JsonObject): boolean {
	if (typeof error !== 'object' || error === null)
		return error === true || asText(error) !== undefined;
	return Object.keys(error).length > 0 || 'message' in error;
}

/** An item with nothing but an error, or with a thrown one, as "continue on error" makes it. */
export function isBareError(item: JsonObject): boolean {
	if (typeof item.error === 'object' && item.error !== null && 'stack' in item.error) return true;
	return (
		hasError(item) &&
		Object.keys(item).every((key) => ['error', 'message', 'details', 'description'].includes(key))
	);
}

export function saysError({ status }: JsonObject): boolean {
	return typeof status === 'string' && status.toLowerCase() === 'error';
}

/** An envelope for something that says `status: "error"` without being a whole one. */
export function completeError(item: JsonObject, secrets = new Secrets()): ErrorEnvelope {
	const sources = [item.data, item.error, asList(item.errors)[0], item].map(asObject);
	const find = (...keys: string[]): string | undefined =>
		sources.flatMap((source) => keys.map((key) => asText(source[key]))).find(Boolean);
	const text = find('message', 'text', 'error', 'detail', 'reason', 'data');
	const details = sources.map((source) => source.details).find(isObject);
	return errorEnvelope({
		code: find('code') ?? 'TOOL_EXECUTION_FAILED',
		message: text ? shortMessage(text, secrets) : 'The tool reported an error without a message.',
		details: details && asObject(sanitiseDetails(details, secrets)),
	});
}
