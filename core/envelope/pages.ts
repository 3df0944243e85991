// Splits the lists of an oversized envelope into pages. Only a job has pages, because only its
// result can be fetched again.
import { asList, byteSize, isList, type JsonObject } from '../json';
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
	// The total stands in for `next_offset` while we measure, because no offset has more digits.
	const marked = withMeta(envelope, { truncated: { ...size, job, next_offset: total_items } });
	const next = largest(offset + 1, total_items, (end) => {
		const parts = between(lists, offset, end);
		const kept = holderOf(fit(withLists(marked, parts)));
		return parts.every(([key, rows]) => rows.length === 0 || kept[key] === rows);
	});
	const page = fit(withLists(marked, between(lists, offset, next)));
	const more = next < total_items ? { job, next_offset: next } : {};
	return withMeta(page, { truncated: { ...size, ...more } });
}
