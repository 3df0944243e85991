// The shapes that make an item a failure. They are tried in order, and the first match decides.
import type { Envelope } from '../../envelope/envelope';
import { readEnvelope, type ReadEnvelope } from '../../envelope/read';
import { asObject, asText, isList, isObject, omit, type JsonObject } from '../../json';
import { parseBody, reasonIn } from './body';
import {
	describeResponse,
	describeStatusObject,
	type Failure,
	type HttpResponse,
	type ShapeContext,
} from './describe';
import { deniesError, describeErrorKey, isThrown } from './error-key';
import { extendedGraphQlErrors, graphQlErrors, jsonApiErrors } from './graphql';
import {
	COMMON_KEYS,
	hasOnly,
	holdsMore,
	isFilled,
	isStatusObject,
	N8N_ERROR_KEYS,
	STATUS_KEYS,
	STATUS_OBJECT_KEYS,
} from './status-keys';
import { wrappedError } from './wrapped';

/**
 * What one item of a result means: an `envelope` if it is a failure or already was an envelope, and
 * otherwise plain `data`.
 */
export type Verdict =
	| { envelope: Envelope; read?: ReadEnvelope; body?: unknown }
	| { envelope?: undefined; data: unknown; body?: undefined };

interface Shape {
	/**
	 * The key that signals the failure, if a row of data could have it too. The author can declare it
	 * as data. An item that holds more than the failure is kept in `details.row`.
	 */
	column?: string;
	ownKeys?: string[];
	read(item: JsonObject, context: ShapeContext): Failure | undefined;
}

const ENVELOPE_KEYS = ['status', 'data', 'meta'];
const RESPONSE_KEYS = ['statusCode', 'statusMessage', 'headers', 'body', 'data'];

/** Whether an item has `status`, `data` and at most `meta`, like an envelope built in a Set node. */
export const isHandMadeEnvelope = (item: JsonObject): boolean =>
	'status' in item && 'data' in item && hasOnly(item, ENVELOPE_KEYS);

/** Whether an item's `error` reports a failure. `null`, `""`, `false`, `{}`, numbers and `"none"` do not. */
export function hasError(item: JsonObject): boolean {
	const { error } = item;
	if (error === undefined || deniesError(item)) return false;
	if (typeof error !== 'object' || error === null)
		return error === true || asText(error) !== undefined;
	return Object.keys(error).length > 0 || 'message' in error;
}

const saysError = ({ status }: JsonObject): boolean =>
	typeof status === 'string' && status.toLowerCase() === 'error';

/** Reads the item that HTTP Request gives with "Include Response Headers and Status". */
export function fullResponse(item: JsonObject): HttpResponse | undefined {
	const { statusCode, headers, body = item.data } = item;
	if (typeof statusCode !== 'number' || !isObject(headers)) return undefined;
	// A row of data, such as a link checker's, may have `statusCode` and `headers` too.
	const isWhole = 'body' in item || 'statusMessage' in item || hasOnly(item, RESPONSE_KEYS);
	if (!isWhole) return undefined;
	return { status: statusCode, headers, body: parseBody(body) };
}

function handMadeError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	if (!saysError(item) || !isHandMadeEnvelope(item)) return undefined;
	const failure = describeStatusObject(item, secrets);
	const { data } = item;
	const isTheError = isObject(data) ? hasOnly(data, [...STATUS_KEYS, 'text']) : !isList(data);
	return isTheError || !isFilled(data) ? failure : withRow(failure, item);
}

/** Whether an item is what a failed node gives when set to continue: the thrown error, or only its text. */
export const isContinuedError = (item: JsonObject): boolean =>
	hasError(item) && (isThrown(item.error) || hasOnly(item, N8N_ERROR_KEYS));

function continuedError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	return isContinuedError(item) ? describeErrorKey(item, secrets) : undefined;
}

function failedResponse(item: JsonObject, context: ShapeContext): Failure | undefined {
	const response = fullResponse(item);
	if (!response) return undefined;
	const failure = failureOfResponse(response, context);
	// A Set or a Merge may have put a row's columns beside the response.
	if (!failure || hasOnly(item, RESPONSE_KEYS)) return failure;
	const beside = omit(item, RESPONSE_KEYS);
	const row = { ...beside, ...asObject(failure.envelope.data.details?.row) };
	return { ...withRow(failure, row), body: failure.body };
}

function failureOfResponse(response: HttpResponse, context: ShapeContext): Failure | undefined {
	if (Number(response.status) >= 400)
		return context.isData('statusCode') ? undefined : describeResponse(response, context.secrets);
	// n8n normally turns a body that is a list of one into that item, so we judge it the same way.
	const body =
		isList(response.body) && response.body.length === 1 ? response.body[0] : response.body;
	if (!isObject(body)) return undefined;
	const envelope = readEnvelope(body)?.envelope;
	return envelope?.status === 'error'
		? { envelope }
		: failureIn(body, { ...context, isAlone: true });
}

/** A flag that was parsed from XML or a form is the text "false". */
const isFalse = (flag: unknown): boolean =>
	flag === false || asText(flag)?.toLowerCase() === 'false';

const falseFlag = (column: string): Shape => ({
	column,
	read: (item, { secrets, isAlone }) =>
		isFalse(item[column]) && isStatusObject(item, isAlone)
			? describeStatusObject(item, secrets)
			: undefined,
});

/**
 * Whether an item is clearly an error, whatever other keys it has: RFC 9457 problem details (a
 * `title` and a URI as `type`), or Notion's `object: "error"`.
 */
function callsItselfError({ type, title, object }: JsonObject): boolean {
	if (object === 'error') return true;
	return asText(title) !== undefined && /^(about:blank$|https?:\/\/|urn:)/.test(asText(type) ?? '');
}

/** The shape of an error body that holds its HTTP status, such as `{ status: 404, message }`. */
const statusInBody = (column: string): Shape => ({
	column,
	ownKeys: [...COMMON_KEYS, 'object'],
	read(item, { secrets }) {
		const status = item[column];
		if (typeof status !== 'number' || status < 400 || status > 599) return undefined;
		const isFailure =
			callsItselfError(item) || (hasOnly(item, STATUS_OBJECT_KEYS) && reasonIn(item) !== undefined);
		return isFailure ? describeResponse({ status, body: item }, secrets, { item }) : undefined;
	},
});

const SHAPES: readonly Shape[] = [
	{ read: wrappedError },
	{ read: handMadeError },
	{ read: continuedError },
	{ read: failedResponse },
	{ read: graphQlErrors },
	{
		column: 'status',
		read: (item, { secrets }) =>
			saysError(item) ? describeStatusObject(item, secrets) : undefined,
	},
	statusInBody('status'),
	statusInBody('statusCode'),
	{
		column: 'error',
		read: (item, { secrets }) => (hasError(item) ? describeErrorKey(item, secrets) : undefined),
	},
	falseFlag('success'),
	falseFlag('ok'),
	{ column: 'errors', read: extendedGraphQlErrors },
	{ column: 'errors', read: jsonApiErrors },
];

function withRow({ envelope }: Failure, row: unknown): Failure {
	const { details } = envelope.data;
	return {
		envelope: { ...envelope, data: { ...envelope.data, details: { ...details, row } } },
		body: row,
	};
}

export function failureIn(item: JsonObject, context: ShapeContext): Failure | undefined {
	for (const { column, ownKeys, read } of SHAPES) {
		if (column && (!(column in item) || context.isData(column))) continue;
		const failure = read(item, context);
		if (!failure) continue;
		const isRow = column !== undefined && holdsMore(item, failure, context.isAlone ? ownKeys : []);
		return isRow ? withRow(failure, item) : { body: item, ...failure };
	}
	return undefined;
}
