import { toErrorCode } from '../description/name';
import { isList, isObject, withoutUndefined, type JsonObject } from '../json';

/** Facts about the call, such as its time and the tool's name. Other keys are allowed. */
export interface Meta {
	timestamp: string;
	tool?: string;
	version?: string;
	deprecated?: string | true;
	execution_id?: string;
	duration_ms?: number;
	repairs?: string[];
	next_steps?: string | string[];
	truncated?: JsonObject;
	/** How many branches of a sub-workflow the envelope covers, if more than one. */
	branches?: number;
	[key: string]: unknown;
}

/** The envelope of a call that worked. `data` holds the tool's result. */
export interface SuccessEnvelope {
	status: 'success';
	data: JsonObject;
	meta: Meta;
}

/** What went wrong: a code such as USER_NOT_FOUND, a message, and details such as a `solution`. */
export interface ErrorData {
	code: string;
	message: string;
	details?: JsonObject;
}

/** The envelope of a call that failed, in the standard error format. */
export interface ErrorEnvelope {
	status: 'error';
	data: ErrorData;
	meta: Meta;
}

/** What a tool answers an agent: `{ status, data, meta }`. Check `status` to narrow the type. */
export type Envelope = SuccessEnvelope | ErrorEnvelope;

function stamp(meta: Partial<Meta>): Meta {
	return { timestamp: new Date().toISOString(), ...withoutUndefined(meta) };
}

/** `data` is always an object: a list becomes `{ items, count }`, anything else `{ value }`. */
function toData(value: unknown): JsonObject {
	if (isList(value)) return { items: value, count: value.length };
	return isObject(value) ? value : { value: value ?? null };
}

/**
 * Wraps a result in a success envelope and adds `meta.timestamp`. An object becomes `data` as it
 * is, a list becomes `{ items, count }`, and anything else becomes `{ value }`.
 */
export function successEnvelope(data: unknown, meta: Partial<Meta> = {}): SuccessEnvelope {
	return { status: 'success', data: toData(data), meta: stamp(meta) };
}

/**
 * Builds an error envelope and adds `meta.timestamp`. The code is normalised: `userNotFound`
 * becomes USER_NOT_FOUND, and an empty code becomes TOOL_EXECUTION_FAILED.
 */
export function errorEnvelope(error: ErrorData, meta: Partial<Meta> = {}): ErrorEnvelope {
	const code = toErrorCode(error.code) || 'TOOL_EXECUTION_FAILED';
	const details = withoutUndefined(error.details ?? {});
	const data = {
		code,
		message: error.message,
		...(Object.keys(details).length > 0 && { details }),
	};
	return { status: 'error', data, meta: stamp(meta) };
}

export function withMeta<T extends Envelope>(envelope: T, meta: Partial<Meta>): T {
	return { ...envelope, meta: { ...envelope.meta, ...withoutUndefined(meta) } };
}
