import { asObject, getOwn } from '../../json';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { exactJson } from '../../values/exact';
import { keysOf, type Place } from '../check/faults';
import { readAsList, takesAnyJson } from './list';
import { REPAIRS } from './repairs';
import { isContainer, type Log, type Walk } from './walk';

const SPACED_DATE_TIME = /^(\d{4}-\d\d-\d\d)\s(?=\d)/;
const JSON_START = /^\s*[[{]/;

/** Whether a value that its schema accepts needs no further look. */
export const isFinal = (value: unknown): boolean =>
	typeof value === 'string'
		? !SPACED_DATE_TIME.test(value) && !JSON_START.test(value)
		: !isContainer(value);

const isDateTime = ({ keywords }: View): boolean => /date-time$/.test(String(keywords.format));
const isUntyped = ({ types, values, keywords }: View): boolean =>
	!types && !values && !['format', 'pattern', 'contentMediaType'].some((key) => key in keywords);

/**
 * Repairs a text that its schema accepts and a workflow would misread. n8n reads no date and time with a space
 * for its "T", and some clients send an object as text when its input has no type.
 */
export function repairAccepted(
	walk: Walk,
	schema: Schema,
	value: unknown,
	at: Place,
	log: Log,
): unknown {
	if (typeof value !== 'string' || isFinal(value)) return value;
	const views = walk.graph
		.alternatives([schema])
		.filter(({ branches, types }) => !branches && hasType(types, value));
	const [reading, text] = views.every(isDateTime)
		? [value.replace(SPACED_DATE_TIME, '$1T'), 'date rewritten']
		: [JSON_START.test(value) && views.every(isUntyped) && exactJson(value), 'text read as JSON'];
	if (!reading || !walk.withinLimits(reading) || !walk.graph.accepts(schema, reading)) return value;
	log.notes.add({ at, text });
	return reading;
}

/**
 * Repairs a value that its schema refuses. It is returned unchanged unless exactly one reading
 * fits.
 */
export function repairValue(
	walk: Walk,
	schema: Schema,
	view: View,
	value: unknown,
	at: Place,
	log: Log,
	union: View = view,
): unknown {
	const path = (): string =>
		keysOf(at)
			.filter((key) => typeof key === 'string')
			.join('.');
	const context = {
		view,
		timeZone: walk.timeZone,
		synonyms: () => asObject(getOwn(walk.tool.synonyms, path())) as Record<string, string[]>,
	};
	const readings = new Map<unknown, string>();
	for (const { note, readings: read } of REPAIRS) {
		for (const reading of read(value, context)) {
			// A reading that is not text only needs the right type. "500" becomes 500 even if that is out
			// of range, and validation reports the range later.
			const fits =
				typeof reading === 'string'
					? walk.graph.accepts(schema, reading)
					: hasType(view.types, reading);
			if (fits && !readings.has(reading) && walk.withinLimits(reading)) readings.set(reading, note);
		}
	}
	const mayBeList = readings.size === 0 && !takesAnyJson(walk, union, view);
	const asList = mayBeList ? readAsList(walk, view, value, at) : undefined;
	if (asList) readings.set(asList.list, asList.note);
	const [only] = readings;
	if (!only || readings.size > 1) return value;
	log.notes.add({ at, text: only[1] });
	return only[0];
}
