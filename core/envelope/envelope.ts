import { toErrorCode } from '../description/name';
import { isList, isObject, withoutUndefined, type JsonObject } from '../json';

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
	/** How many branches of a sub-workflow this answers for, when more than one. */
	branches?: number;
	[key: string]: unknown;
}

export interface SuccessEnvelope {
	status: 'success';
	data: JsonObject;
	meta: Meta;
}

export interface ErrorData {
	code: string;
	message: string;
	details?: JsonObject;
}

export interface ErrorEnvelope {
	status: 'error';
	data: ErrorData;
	meta: Meta;
}

export type Envelope = SuccessEnvelope | ErrorEnvelope;

function stamp(meta: Partial<Meta>): Meta {
	return { timestamp: new Date().toISOString(), ...withoutUndefined(meta) };
}

/** `data` is always an object: a list becomes `{ items, count }`, anything else `{ value }`. */
function toData(value: unknown): JsonObject {
	if (isList(value)) return { items: value, count: value.length };
	return isObject(value) ? value : { value: value ?? null };
}

export function successEnvelope(data: unknown, meta: Partial<Meta> = {}): SuccessEnvelope {
	return { status: 'success', data: toData(data), meta: stamp(meta) };
}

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
