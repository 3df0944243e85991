// Tells a status object, such as `{ success: false, message }`, from a row of data by its keys.
import { isObject, omit, type JsonObject } from '../../json';
import { reasonIn } from './body';
import type { Failure } from './describe';

export const N8N_ERROR_KEYS = ['error', 'message', 'details', 'description'];
const words = (text: string): string[] => text.split(' ');
/** Keys that say how a call went. The error envelope already carries what matters in them. */
export const STATUS_KEYS = [
	...N8N_ERROR_KEYS,
	...words('success ok status statusCode code errorCode error_code errors reason detail'),
	...words('msg errorMessage error_message error_description parameters request_id requestId'),
	...words('error-codes traceId trace_id'),
	...words('retryable retry_after retryAfter retry_after_seconds solution field expected'),
];
/** Keys in which a status object carries data, such as the part of the work that was done. */
const PAYLOAD_KEYS = ['data', 'result'];
/** Keys that both status objects and ordinary rows often have. */
export const COMMON_KEYS = ['title', 'type', 'instance', 'timestamp', 'meta'];
/** An item that has only these keys may be a status object. */
export const STATUS_OBJECT_KEYS = [...STATUS_KEYS, ...PAYLOAD_KEYS, ...COMMON_KEYS];

export const hasOnly = (item: JsonObject, keys: string[]): boolean =>
	Object.keys(item).every((key) => keys.includes(key));

export function isFilled(value: unknown): boolean {
	if (value === undefined || value === null || value === '') return false;
	return typeof value !== 'object' || Object.keys(value).length > 0;
}

export function holdsMore(
	item: JsonObject,
	{ envelope }: Failure,
	ownKeys: string[] = [],
): boolean {
	if (envelope.data.details?.results) return false;
	const isUnsaid = (value: unknown): boolean => isFilled(value) && value !== envelope.data.message;
	if (PAYLOAD_KEYS.some((key) => isUnsaid(item[key]))) return true;
	if (!isObject(item.details) && isUnsaid(item.details)) return true;
	return !hasOnly(item, [...STATUS_KEYS, ...PAYLOAD_KEYS, ...ownKeys]);
}

/** Whether an item says why it failed. `title` is ignored, because it is usually a record's name. */
const givesReason = (item: JsonObject): boolean => reasonIn(omit(item, ['title'])) !== undefined;

/**
 * Whether an item with `success: false` or `ok: false` reports on this call. With an `id`, or among
 * other rows, it is more likely a record of something else, such as a failed backup.
 */
export function isStatusObject(item: JsonObject, isAlone: boolean): boolean {
	if (isAlone) return hasOnly(item, STATUS_OBJECT_KEYS) || (!('id' in item) && givesReason(item));
	if ('title' in item || !hasOnly(item, STATUS_OBJECT_KEYS)) return false;
	return givesReason(item) || !COMMON_KEYS.some((key) => key in item);
}
