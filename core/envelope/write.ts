import type { JsonObject } from '../json';
import { LIMITS } from '../limits';
import type { Envelope } from './envelope';
import { formatEnvelope, type ErrorFormat } from './formats';
import { pageOf, type Page } from './pages';
import type { ReadEnvelope } from './read';
import { truncateEnvelope } from './truncate';

export interface WriteOptions {
	/** Without it, an envelope that was read keeps its format, and others are standard. */
	errorFormat?: ErrorFormat;
	maxBytes?: number;
	page?: Page;
}

/** The last step of every answer: size and format. `read` is where the envelope came from, if it did. */
export function writeEnvelope(
	envelope: Envelope,
	{ errorFormat, maxBytes, page }: WriteOptions,
	read?: ReadEnvelope,
): JsonObject {
	const format = errorFormat ?? read?.format;
	// The results inside a partial failure are as long as any other results.
	const isCapped = envelope.status === 'error' && envelope.data.code !== 'PARTIAL_FAILURE';
	const limit = Math.min(maxBytes || Infinity, isCapped ? LIMITS.errorBytes + 1500 : Infinity);
	const fit = (whole: Envelope): Envelope =>
		limit === Infinity ? whole : truncateEnvelope(whole, limit, format);
	const sized = page ? pageOf(envelope, page, fit) : fit(envelope);
	const isUntouched = read && format === read.format && sized.data === read.envelope.data;
	return isUntouched ? { ...read.original, meta: sized.meta } : formatEnvelope(sized, format);
}
