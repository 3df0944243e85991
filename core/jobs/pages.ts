// A job's answer can be asked for again, so a list that does not fit is given in pages.
import { withMeta, type Envelope } from '../envelope/envelope';
import { asList, byteSize, isList, type JsonObject } from '../json';

export interface Page {
	job: string;
	offset: number;
}

const holderOf = (envelope: Envelope): JsonObject =>
	envelope.status === 'success' ? envelope.data : (envelope.data.details ?? {});

/** The key of the largest list. Only that one is paged. */
function listKey(holder: JsonObject): string | undefined {
	const lists = Object.entries(holder).filter(([, value]) => isList(value));
	if (lists.length < 2) return lists[0]?.[0];
	return lists
		.map(([key, list]) => ({ key, size: byteSize(list) }))
		.sort((a, b) => b.size - a.size)[0]?.key;
}

function from(envelope: Envelope, key: string, offset: number): Envelope {
	const holder = holderOf(envelope);
	const all = asList(holder[key]);
	const list = all.slice(offset);
	const isCounted = key === 'items' && holder.count === all.length;
	const rest = { ...holder, [key]: list, ...(isCounted && { count: list.length }) };
	if (envelope.status === 'success') return { ...envelope, data: rest };
	return { ...envelope, data: { ...envelope.data, details: rest } };
}

/** `fit` cuts an envelope to size, and gives back the same one if it fits. */
export function pageOf(
	envelope: Envelope,
	{ job, offset }: Page,
	fit: (whole: Envelope) => Envelope,
): Envelope {
	const key = listKey(holderOf(envelope));
	if (key === undefined) return fit(envelope);
	const rest = offset > 0 ? from(envelope, key, offset) : envelope;
	if (fit(rest) === rest) return rest;
	const total_items = asList(holderOf(envelope)[key]).length;
	// No offset is longer than the total, so the room for it is kept.
	const cut = fit(withMeta(rest, { truncated: { total_items, job, next_offset: total_items } }));
	const next = offset + Math.max(1, asList(holderOf(cut)[key]).length);
	const more = next < total_items ? { job, next_offset: next } : {};
	const { original_bytes } = cut.meta.truncated ?? {};
	return withMeta(cut, { truncated: { original_bytes, total_items, ...more } });
}
