import { asObject, getOwn } from '../../json';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { keysOf, type Place } from '../check/faults';
import { readAsList, takesAnyJson } from './list';
import { REPAIRS } from './repairs';
import type { Log, Walk } from './walk';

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
