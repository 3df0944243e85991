// Splits the lists of an oversized envelope into pages. Only a job has pages, because only its
// result can be fetched again.
import { asList, byteSize, isList, type JsonObject } from '../json';
import { withCuts, type Cut } from './cuts';
import { withMeta, type Envelope } from './envelope';

/** Which page of a job's result to give. `offset` is the number of list items to skip. */
export interface Page {
	job: string;
	offset: number;
}

const holderOf = (envelope: Envelope): JsonObject =>
	envelope.status === 'success' ? envelope.data : (envelope.data.details ?? {});

type Lists = Array<[key: string, rows: unknown[]]>;

/**
 * The envelope's lists, in the order that an offset counts through them. The smallest come first,
 * so that the first page is likely to hold them whole.
 */
function listsOf(envelope: Envelope): Lists {
	const holder = holderOf(envelope);
	const keys = Object.keys(holder).filter((key) => isList(holder[key]));
	return keys
		.map((key) => ({ key, size: keys.length > 1 ? byteSize(holder[key]) : 0 }))
		.sort((a, b) => a.size - b.size)
		.map(({ key }) => [key, asList(holder[key])]);
}

function between(lists: Lists, from: number, to: number): Lists {
	let passed = 0;
	return lists.map(([key, rows]) => {
		const part = rows.slice(Math.max(0, from - passed), Math.max(0, to - passed));
		passed += rows.length;
		return [key, part];
	});
}

function withLists(envelope: Envelope, lists: Lists): Envelope {
	const holder = holderOf(envelope);
	const changed: JsonObject = { ...holder, ...Object.fromEntries(lists) };
	if (isList(holder.items) && holder.count === holder.items.length)
		changed.count = asList(changed.items).length;
	if (envelope.status === 'success') return { ...envelope, data: changed };
	return { ...envelope, data: { ...envelope.data, details: changed } };
}

/** A result with more than its lists may have a cursor of its own, which points past the last page. */
function cursorWarning(envelope: Envelope, lists: Lists, parts: Lists): JsonObject {
	const hasOthers = Object.entries(envelope.data).some(
		([key, value]) => key !== 'count' && !isList(value),
	);
	if (envelope.status === 'error' || !hasOthers) return {};
	const cuts = lists.flatMap(([key, { length: total }], index): Cut[] => {
		const kept = parts[index]?.[1].length ?? 0;
		return kept < total ? [{ kind: 'lists', path: `data.${key}`, kept, total }] : [];
	});
	const note = 'Any cursor in data skips the rest. Get that first, with job and next_offset.';
	return { ...withCuts({}, cuts, 0), note };
}

/** The largest number from `least` to `most` that passes, or else `least`. */
function largest(least: number, most: number, passes: (candidate: number) => boolean): number {
	while (least < most) {
		const middle = Math.ceil((least + most) / 2);
		if (passes(middle)) least = middle;
		else most = middle - 1;
	}
	return least;
}

/**
 * Returns the page that starts at `offset`, with `meta.truncated.next_offset` if more follows.
 * `fit` cuts an envelope to size. It must return the very same object for an envelope or list that
 * it did not cut.
 */
export function pageOf(
	envelope: Envelope,
	{ job, offset }: Page,
	fit: (whole: Envelope) => Envelope,
): Envelope {
	const rest =
		offset > 0 ? withLists(envelope, between(listsOf(envelope), offset, Infinity)) : envelope;
	const cut = fit(rest);
	if (cut === rest) return rest;
	const lists = listsOf(envelope);
	const total_items = lists.reduce((sum, [, rows]) => sum + rows.length, 0);
	if (offset >= total_items) return cut;

	const size = { original_bytes: cut.meta.truncated?.original_bytes, total_items };
	const pageTo = (end: number): { page: Envelope; isWhole: boolean } => {
		const parts = between(lists, offset, end);
		const more =
			end < total_items ? { job, next_offset: end, ...cursorWarning(envelope, lists, parts) } : {};
		const page = fit(withMeta(withLists(envelope, parts), { truncated: { ...size, ...more } }));
		const kept = holderOf(page);
		return { page, isWhole: parts.every(([key, rows]) => rows.length === 0 || kept[key] === rows) };
	};
	return pageTo(largest(offset + 1, total_items, (end) => pageTo(end).isWhole)).page;
}
