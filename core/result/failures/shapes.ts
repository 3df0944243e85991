// Every shape that makes an item a failure. The first that fits decides.
import { readEnvelope } from '../../envelope/read';
import { unwrap } from '../../envelope/unwrap';
import { asObject, asText, isList, isObject, omit, type JsonObject } from '../../json';
import { parseBody, reasonIn } from './body';
import {
	describeError,
	describeResponse,
	describeStatusObject,
	type Failure,
	type HttpResponse,
	type ShapeContext,
} from './describe';
import { describeErrorKey, isThrown } from './error-key';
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

interface Shape {
	/** Set where a row of data can look like this. Such a row is delivered with its failure. */
	column?: string;
	/** Keys that belong to the shape, and so are no reason to deliver a lone item. */
	ownKeys?: string[];
	read(item: JsonObject, context: ShapeContext): Failure | undefined;
}

const ENVELOPE_KEYS = ['status', 'data', 'meta'];
const RESPONSE_KEYS = ['statusCode', 'statusMessage', 'headers', 'body', 'data'];

export const isHandMadeEnvelope = (item: JsonObject): boolean =>
	'status' in item && 'data' in item && hasOnly(item, ENVELOPE_KEYS);

/** `error: null`, `""`, `false`, `{}` and numbers are a column of data, not a failure. */
export function hasError({ error }: JsonObject): boolean {
	if (typeof error !== 'object' || error === null)
		return error === true || asText(error) !== undefined;
	return Object.keys(error).length > 0 || 'message' in error;
}

const saysError = ({ status }: JsonObject): boolean =>
	typeof status === 'string' && status.toLowerCase() === 'error';

/** What HTTP Request gives with "Include Response Headers and Status". */
export function fullResponse(item: JsonObject): HttpResponse | undefined {
	const { statusCode, headers, body = item.data } = item;
	if (typeof statusCode !== 'number' || !isObject(headers)) return undefined;
	// A link checker's row has a status and headers too, beside its own columns.
	const isWhole = 'body' in item || 'statusMessage' in item || hasOnly(item, RESPONSE_KEYS);
	if (!isWhole) return undefined;
	return { status: statusCode, headers, body: parseBody(body) };
}

function wrappedError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	if (!('isError' in item || 'content' in item || 'response' in item)) return undefined;
	const { response, isError } = unwrap(item);
	const inner = response === item ? undefined : readEnvelope(response)?.envelope;
	if (inner?.status === 'error') return { envelope: inner };
	if (!isError || response === item) return undefined;
	return { ...describeError(reasonIn(response) ?? response, secrets), body: response };
}

function handMadeError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	if (!saysError(item) || !isHandMadeEnvelope(item)) return undefined;
	const failure = describeStatusObject(item, secrets);
	const { data } = item;
	const isTheError = isObject(data) ? hasOnly(data, [...STATUS_KEYS, 'text']) : !isList(data);
	return isTheError || !isFilled(data) ? failure : withRow(failure, item);
}

/** "Continue on error" leaves the thrown error, or nothing but its text. */
function continuedError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	if (!hasError(item)) return undefined;
	const isContinued = isThrown(item.error) || hasOnly(item, N8N_ERROR_KEYS);
	return isContinued ? describeErrorKey(item, secrets) : undefined;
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
	// Without the full response, n8n would make a list of one into that item.
	const body =
		isList(response.body) && response.body.length === 1 ? response.body[0] : response.body;
	if (!isObject(body)) return undefined;
	const envelope = readEnvelope(body)?.envelope;
	return envelope?.status === 'error'
		? { envelope }
		: failureIn(body, { ...context, isAlone: true });
}

/** What was XML or a form has the flag as text. */
const isFalse = (flag: unknown): boolean =>
	flag === false || asText(flag)?.toLowerCase() === 'false';

const falseFlag = (column: string): Shape => ({
	column,
	read: (item, { secrets, isAlone }) =>
		isFalse(item[column]) && isStatusObject(item, isAlone)
			? describeStatusObject(item, secrets)
			: undefined,
});

/** RFC 9457's `type` is a URI, and Notion names the kind of each object. Either may add any key. */
function callsItselfError({ type, title, object }: JsonObject): boolean {
	if (object === 'error') return true;
	return asText(title) !== undefined && /^(about:blank$|https?:\/\/|urn:)/.test(asText(type) ?? '');
}

/** The body of an HTTP error that repeats its status, as RFC 9457 and many frameworks write it. */
const statusInBody = (column: string): Shape => ({
	column,
	ownKeys: [...COMMON_KEYS, 'object'],
	read(item, { secrets }) {
		const status = item[column];
		if (typeof status !== 'number' || status < 400 || status > 599) return undefined;
		const isFailure =
			callsItselfError(item) || (hasOnly(item, STATUS_OBJECT_KEYS) && reasonIn(item) !== undefined);
		return isFailure ? describeResponse({ status, body: item }, secrets) : undefined;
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

export function withRow({ envelope }: Failure, row: unknown): Failure {
	const { details } = envelope.data;
	return {
		envelope: { ...envelope, data: { ...envelope.data, details: { ...details, row } } },
		body: row,
	};
}

/** The failure that an item is by its looks, or undefined for data. */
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
