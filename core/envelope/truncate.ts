import { asList, byteSize, isList, isObject, type JsonObject } from '../json';
import { clip } from '../words';
import { withMeta, type Envelope } from './envelope';
import { formatEnvelope, type ErrorFormat } from './formats';

function shrinkText(text: string, budget: number): string {
	let length = Math.min(text.length, budget);
	while (length > 1 && byteSize(clip(text, length)) > budget) length = Math.floor(length * 0.9);
	return clip(text, length);
}

/** Keeps the leading items that fit whole. An item is cut only if even the first does not fit. */
function shrinkList(list: unknown[], budget: number): unknown[] {
	let used = 1;
	const fitting = list.findIndex((item) => (used += byteSize(item) + 1) > budget);
	return fitting === 0 && budget > 20
		? [shrink(list[0], budget - 2)]
		: list.slice(0, Math.max(0, fitting));
}

/**
 * Keeps small values whole and shares the remaining bytes among the large ones. A key is dropped
 * only if there is no room for it even with a short value.
 */
function shrinkObject(object: JsonObject, budget: number): JsonObject {
	const SMALLEST_VALUE = 24;
	let reserved = 1;
	const entries = Object.entries(object)
		.map(([key, value]) => ({ key, value, size: byteSize(value), overhead: byteSize(key) + 2 }))
		.filter(
			({ size, overhead }) => (reserved += overhead + Math.min(size, SMALLEST_VALUE)) <= budget,
		);
	let left = entries.reduce((rest, { overhead }) => rest - overhead, budget - 1);
	entries
		.toSorted((a, b) => a.size - b.size)
		.forEach((entry, index) => {
			entry.value = shrink(entry.value, Math.floor(left / (entries.length - index)));
			left -= byteSize(entry.value);
		});
	return Object.fromEntries(entries.map(({ key, value }) => [key, value]));
}

function shrink(value: unknown, budget: number): unknown {
	if (byteSize(value) <= budget) return value;
	if (typeof value === 'string') return shrinkText(value, budget);
	if (isList(value)) return shrinkList(value, budget);
	return isObject(value) ? shrinkObject(value, budget) : value;
}

function cut(envelope: Envelope, budget: number, original_bytes: number): Envelope {
	const known = { original_bytes, ...envelope.meta.truncated };
	if (envelope.status === 'error') {
		const { code, details = {} } = envelope.data;
		const message = shrinkText(envelope.data.message, Math.max(80, budget / 2));
		const data = { code, message, details: shrinkObject(details, budget - byteSize(message)) };
		return withMeta({ ...envelope, data }, { truncated: known });
	}
	const { items, count } = envelope.data;
	if (!isList(items) || count !== items.length) {
		return withMeta(
			{ ...envelope, data: shrinkObject(envelope.data, budget) },
			{ truncated: known },
		);
	}
	const data = shrinkObject(envelope.data, budget);
	const kept = asList(data.items);
	const truncated = { total_items: items.length, ...known };
	return withMeta(
		{ ...envelope, data: { ...data, items: kept, count: kept.length } },
		{ truncated },
	);
}

/**
 * Shortens texts and lists until the envelope's JSON, in the given format, fits in `maxBytes`, and
 * records the original size in `meta.truncated`. `status`, the error code and `meta` always stay,
 * so a very small limit may be exceeded. An envelope that fits is returned as it is.
 */
export function truncateEnvelope(
	envelope: Envelope,
	maxBytes: number,
	format?: ErrorFormat,
): Envelope {
	const sizeOf = (candidate: Envelope): number => byteSize(formatEnvelope(candidate, format));
	const original = sizeOf(envelope);
	if (original <= maxBytes) return envelope;
	let budget = maxBytes - sizeOf(cut(envelope, 0, original));
	for (;;) {
		const result = cut(envelope, Math.max(0, budget), original);
		const excess = sizeOf(result) - maxBytes;
		if (excess <= 0 || budget <= 0) return result;
		budget -= Math.max(Math.ceil(excess / 4), Math.ceil(budget / 20));
	}
}
