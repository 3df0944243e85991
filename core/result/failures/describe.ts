// Turns a failure into a short error envelope without secrets, with the API's own reason if it gave
// one.
import type { Secrets } from '../../description/sensitive';
import { executionFailed, misconfigured } from '../../envelope/built-in-errors';
import { errorEnvelope, type ErrorEnvelope } from '../../envelope/envelope';
import { readEnvelope } from '../../envelope/read';
import { sanitise, sanitiseDetails } from '../../envelope/sanitise';
import { unwrap } from '../../envelope/unwrap';
import {
	asList,
	asObject,
	asText,
	isList,
	isObject,
	withoutUndefined,
	type JsonObject,
} from '../../json';
import { clip } from '../../words';
import { HTML, parseBody, reasonByField, reasonIn, withListed } from './body';
import { limitCode, retryAdvice } from './retry';
import { connectionFault, isAboutBatching, ownersFault, statusInMessage } from './stock-messages';

export interface ShapeContext {
	secrets: Secrets;
	/** Whether the author has declared this column as data, so that it never signals a failure. */
	isData(column: string): boolean;
	isAlone: boolean;
}

/** The verdict on a failed item. `body` is what the API sent, where `when.field` is looked up. */
export interface Failure {
	envelope: ErrorEnvelope;
	body?: unknown;
	lacksReason?: boolean;
}

export interface HttpResponse {
	status?: number;
	headers?: unknown;
	body?: unknown;
}

const MOST_CAUSES = 5;
export const NO_REASON = 'A step of the tool failed.';
export const ADVICE_KEYS = ['field', 'expected', 'solution'];
const AUTHORS_KEYS = [...ADVICE_KEYS, 'retryable', 'retry_after_seconds'];

export function oneLine(text: string, secrets: Secrets): string {
	const line = sanitise(text.split(HTML)[0] ?? '', secrets).replace(/\s+/g, ' ');
	return clip(line.trim(), 300);
}

const isErrorStatus = (code: number): boolean => code >= 300 && code <= 599;

export function describeResponse(
	response: HttpResponse,
	secrets: Secrets,
	{ fallback, item }: { fallback?: string; item?: JsonObject } = {},
): Failure {
	const { status, headers } = response;
	const body = parseBody(response.body);
	const reason = oneLine(reasonByField(body) ?? reasonIn(body) ?? fallback ?? '', secrets);
	const message = `The request failed with HTTP ${status}${reason ? `: ${reason}` : '.'}`;
	const { code = asObject(asObject(body).error).code } = asObject(body);
	const details = {
		http_status: status,
		cause_code: (limitCode(body) ?? asText(code))?.slice(0, 64),
		...retryAdvice({ status, headers, body }, item),
	};
	return { envelope: executionFailed(clip(message, 300), details), body };
}

/** Lists an error and the errors that it wraps. It avoids `asObject`, which drops Error instances. */
function causesOf(error: unknown): JsonObject[] {
	const causes: JsonObject[] = [];
	let cause = isList(error) ? error[0] : error;
	while (typeof cause === 'object' && cause !== null && causes.length < MOST_CAUSES) {
		causes.push(cause as JsonObject);
		cause = (cause as JsonObject).errorResponse ?? (cause as JsonObject).cause;
	}
	return causes;
}

/** Finds the HTTP response behind an error. Each of n8n's nodes keeps it in a different place. */
function responseIn(causes: JsonObject[], text: string): HttpResponse {
	const responses = causes.map(({ response }) => asObject(response));
	const statuses = [...causes, ...responses].flatMap((each) => [
		each.httpCode,
		each.statusCode,
		each.status,
	]);
	const texts = [text, ...causes.flatMap(({ messages }) => asList(messages))];
	const bodies = [
		...causes.map(({ body, context }) => body ?? asObject(context).data),
		...responses.map(({ data, body }) => data ?? body),
		// HTTP Request's message has the form `404 - <the whole body>`.
		...texts.map((each) => /^\d{3} - (.*)$/s.exec(String(each))?.[1]),
	];
	return {
		status: [...statuses, statusInMessage(text)].map(Number).find(isErrorStatus),
		headers: responses.find(({ headers }) => headers)?.headers,
		body: bodies.find((body) => body !== undefined),
	};
}

/** Reads the error object of a Stop and Error node, if it is an envelope or has a code or advice. */
function authorsError(causes: JsonObject[], secrets: Secrets): Failure | undefined {
	const object = causes.map(({ context }) => asObject(context).metadata).find(isObject);
	const envelope = readEnvelope(object)?.envelope;
	if (envelope?.status === 'error') return { envelope };
	const hasCode = asText(object?.code ?? asObject(object?.data).code) !== undefined;
	const hasAdvice = AUTHORS_KEYS.some((key) => object?.[key] !== undefined);
	return object && (hasCode || hasAdvice) ? describeStatusObject(object, secrets) : undefined;
}

/**
 * Reads another tool's error envelope, which the MCP Client node throws as its message. That tool's `retryable`
 * is about its own call, so for ours it only means that the failure may pass.
 */
function relayedError(messages: unknown[]): Failure | undefined {
	const [envelope] = messages.flatMap(
		(text) => readEnvelope(unwrap(text).response)?.envelope ?? [],
	);
	if (envelope?.status !== 'error') return undefined;
	const { details = {} } = envelope.data;
	const temporary = details.retryable === true ? 'cut_off' : undefined;
	return { envelope: errorEnvelope({ ...envelope.data, details: { temporary, ...details } }) };
}

/** What n8n writes as the description when PostgreSQL gave neither: the query, or the server's address. */
const NOT_FOR_A_MODEL = /^(Failed query: |\S+$)/;

/**
 * PostgreSQL says what to change in `detail` and `hint`, as in "Key (email)=(a) already exists." Once the
 * error has left its node, only one of them is left, as its `description`. In other nodes' errors, that key
 * is advice for the workflow's owner.
 */
function postgresAdvice(causes: JsonObject[]): string | undefined {
	const original = causes.find(({ severity, routine }) => asText(severity) && asText(routine));
	if (original) return asText([original.detail, original.hint].filter(asText).join(' '));
	const { description } =
		causes.find(({ node }) => 'postgres' in asObject(asObject(node).credentials)) ?? {};
	return NOT_FOR_A_MODEL.test(String(description)) ? undefined : asText(description);
}

const saysMoreThanStatus = (text?: string): boolean => text !== undefined && !statusInMessage(text);

export function describeError(error: unknown, secrets: Secrets, item: JsonObject = {}): Failure {
	const causes = causesOf(error);
	const own = authorsError(causes, secrets);
	if (own) return own;
	const [first = {}] = causes;
	const texts = [
		isList(error) ? error[0] : error,
		first.message,
		item.message,
		first.description,
		item.reason,
	];
	// When an app node fails as a tool, n8n appends the error's description. We cut that off.
	const [text = ''] = (texts.map(asText).find(Boolean) ?? '').split('\n\nDetails: ');
	const fault = ownersFault(text);
	if (fault) return { envelope: misconfigured(fault) };
	const relayed = relayedError([text, ...asList(first.messages)]);
	if (relayed) return relayed;

	const all = [...causes, asObject(item.details)];
	const response = responseIn(all, text);
	const description = all.map((each) => asText(each.description)).find(saysMoreThanStatus);
	const hasReason = response.body !== undefined || reasonIn(description) !== undefined;
	if (isAboutBatching(text) && !hasReason)
		return describeResponse({ status: 429 }, secrets, { item });
	if (response.status && hasReason)
		return describeResponse(response, secrets, { fallback: reasonIn(description), item });
	const details = {
		http_status: response.status,
		// A thrown error's code, such as ERR_BAD_REQUEST, says less than its message.
		cause_code: 'stack' in first ? undefined : asText(first.code)?.slice(0, 64),
		...retryAdvice({ ...response, body: item }, item, connectionFault(text)),
	};
	const parts = [text, postgresAdvice(causes) ?? ''].map((part) => oneLine(part, secrets));
	const reason = parts.filter(Boolean).join(': ');
	return { envelope: executionFailed(reason || NO_REASON, details), lacksReason: !reason };
}

export function describeStatusObject(statusObject: JsonObject, secrets: Secrets): Failure {
	const sources = [
		statusObject.data,
		statusObject.error,
		asList(statusObject.errors)[0],
		statusObject,
	].map(asObject);
	const find = (...keys: string[]): string | undefined =>
		sources.flatMap((source) => keys.map((key) => asText(source[key]))).find(Boolean);
	const said = find('message', 'text');
	const text =
		(said && withListed(said, reasonByField(statusObject.errors))) ??
		reasonIn(statusObject) ??
		find('error', 'detail', 'reason', 'data');
	const status = [statusObject.statusCode, statusObject.status, statusObject.error_code]
		.map(Number)
		.find(isErrorStatus);
	const own = sources.map((source) => source.details).find(isObject);
	const details = {
		...Object.fromEntries(ADVICE_KEYS.map((key) => [key, find(key)])),
		http_status: status,
		...retryAdvice({ status, body: statusObject }, { ...statusObject, details: own }),
		...own,
	};
	const code = find('code') ?? '';
	const envelope = errorEnvelope({
		code: code && secrets.scrub(code) === code ? code : 'TOOL_EXECUTION_FAILED',
		message: oneLine(text ?? '', secrets) || 'The tool reported an error without a message.',
		details: asObject(sanitiseDetails(withoutUndefined(details), secrets)),
	});
	return { envelope, body: statusObject };
}
