import { wellFormed, type JsonObject } from '../json';
import { LIMITS } from '../limits';
import type { Envelope } from './envelope';
import { formatEnvelope, type ErrorFormat } from './formats';
import { pageOf, type Page } from './pages';
import type { ReadEnvelope } from './read';
import { truncateEnvelope } from './truncate';

export interface WriteOptions {
	/** By default, an envelope that was read keeps its format, and any other is `standard`. */
	errorFormat?: ErrorFormat;
	maxBytes?: number;
	page?: Page;
	/** Only `maxBytes` limits an error, as for a remote tool, which wrote it for a model. */
	keepsErrorsWhole?: boolean;
}

function withWholeCharacters(json: JsonObject): JsonObject {
	const text = JSON.stringify(json);
	return text.includes('\\ud') ? (JSON.parse(wellFormed(text)) as JsonObject) : json;
}

/**
 * Cuts an envelope to size and formats it, as the last step before it is sent. Pass `read` if it
 * came from `readEnvelope`: data that needs no change is then passed on as it arrived.
 */
export function writeEnvelope(
	envelope: Envelope,
	{ errorFormat, maxBytes, page, keepsErrorsWhole }: WriteOptions,
	read?: ReadEnvelope,
): JsonObject {
	const format = errorFormat ?? read?.format;
	// Errors have a size cap of their own. A partial failure is exempt, because it carries results.
	const isCapped =
		envelope.status === 'error' && envelope.data.code !== 'PARTIAL_FAILURE' && !keepsErrorsWhole;
	const limit = Math.min(maxBytes || Infinity, isCapped ? LIMITS.errorBytes + 1500 : Infinity);
	const fit = (whole: Envelope): Envelope =>
		limit === Infinity ? whole : truncateEnvelope(whole, limit, format);
	const sized = page ? pageOf(envelope, page, fit) : fit(envelope);
	const isUntouched = read && format === read.format && sized.data === read.envelope.data;
	return withWholeCharacters(
		isUntouched ? { ...read.original, meta: sized.meta } : formatEnvelope(sized, format),
	);
}
