import { asList, byteSize, isList, isObject, type JsonObject } from '../json';
import { clip } from '../words';
import { cutsOf, withCuts } from './cuts';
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

const isCounted = ({ items, count }: JsonObject): boolean =>
	isList(items) && count === items.length;

function shrinkEnvelope(envelope: Envelope, budget: number): Envelope {
	if (envelope.status === 'error') {
		const { code, details = {} } = envelope.data;
		const message = shrinkText(envelope.data.message, Math.max(80, budget / 2));
		const data = { code, message, details: shrinkObject(details, budget - byteSize(message)) };
		return { ...envelope, data };
	}
	const data = shrinkObject(envelope.data, budget);
	if (!isCounted(envelope.data)) return { ...envelope, data };
	const items = asList(data.items);
	return { ...envelope, data: { ...data, items, count: items.length } };
}

const SKIPS = 'Any cursor or next page skips what was cut. Ask for less at a time.';

function cut(envelope: Envelope, budget: number, original_bytes: number, room: number): Envelope {
	const shrunk = shrinkEnvelope(envelope, budget);
	const cuts = cutsOf(envelope.data, shrunk.data);
	const isSuccess = envelope.status === 'success';
	const known = envelope.meta.truncated ?? {};
	const holdsResults = isSuccess || envelope.data.code === 'PARTIAL_FAILURE';
	const maySkip = cuts.some(
		({ kind, hasCompany }) => hasCompany || (kind === 'lists' && 'next_offset' in known),
	);
	const truncated = {
		total_items: isSuccess && isCounted(envelope.data) ? envelope.data.count : undefined,
		original_bytes,
		...known,
		...(holdsResults && maySkip && { note: SKIPS }),
	};
	return withMeta(shrunk, { truncated: withCuts(truncated, cuts, room) });
}

/**
 * Shortens texts and lists until the envelope's JSON, in the given format, fits in `maxBytes`, and
 * says in `meta.truncated` what is missing. `status`, the error code and `meta` always stay,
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
	const room = Math.min(maxBytes / 5, 1000);
	let budget = maxBytes - sizeOf(cut(envelope, 0, original, room));
	for (;;) {
		const result = cut(envelope, Math.max(0, budget), original, room);
		const excess = sizeOf(result) - maxBytes;
		if (excess <= 0 || budget <= 0) return result;
		budget -= Math.max(Math.ceil(excess / 4), Math.ceil(budget / 20));
	}
}
