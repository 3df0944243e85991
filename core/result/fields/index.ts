// Result fields: the last step of making an envelope, before it is cut to size.
import { alsoInside, type ResultFields } from '../../description/result-fields';
import {
	errorEnvelope,
	type Envelope,
	type ErrorEnvelope,
	type Meta,
} from '../../envelope/envelope';
import { asList, asObject, omit, type JsonObject } from '../../json';
import { Chooser } from './choose';

/** Any other key of `meta` came from the tool, as from an API that answers `{ status, data, meta }`. */
const OWN_META =
	`timestamp tool version deprecated execution_id duration_ms repairs next_steps truncated
	branches omitted_files omitted_text`.split(/\s+/);

function chosenMeta(meta: Meta, fields: ResultFields): Meta {
	const others = omit(meta, [...OWN_META, 'files']);
	const left = asObject(new Chooser(alsoInside(fields, 'meta')).item(others));
	// A tool behind this one may have quoted a file.
	const files = asList(meta.files)
		.map(asObject)
		.flatMap(({ name, type, bytes }) => (typeof bytes === 'number' ? { name, type, bytes } : []));
	const own = omit(meta, [...Object.keys(others), 'files']) as Meta;
	return { ...own, ...left, ...(files.length > 0 && { files }) };
}

const notJson = (): ErrorEnvelope =>
	errorEnvelope({
		code: 'INVALID_TOOL_RESPONSE_STRUCTURE',
		message:
			'The tool ran, but its result is not passed on: it is not JSON, so its hidden fields cannot be taken out.',
		details: {
			solution:
				'The fault is in the tool, not in the arguments. The work may be done, so do not call again.',
		},
	});

/** Chooses the fields of a success, or of the results in a partial failure. `judge` has cleared the failures. */
export function withChosenFields(envelope: Envelope, fields?: ResultFields): Envelope {
	if (!fields) return envelope;
	const meta = chosenMeta(envelope.meta, fields);
	if (envelope.status === 'success') {
		const chooser = new Chooser(fields);
		const data = chooser.item(envelope.data) as JsonObject;
		return chooser.unread > 0 && chooser.read === 0 ? notJson() : { ...envelope, data, meta };
	}
	const { details } = envelope.data;
	if (details?.results === undefined) return { ...envelope, meta };
	const results = new Chooser(fields).item(details.results);
	return { ...envelope, data: { ...envelope.data, details: { ...details, results } }, meta };
}
