import { asObject, getOwn, isObject } from '../../json';
import { hasType, type Schema } from '../../schema/keywords';
import type { View } from '../../schema/view';
import { exactJson } from '../exact';
import { keysOf, type Place } from '../faults';
import { nearDeclared } from '../keys';
import { couldBeOneItem, REPAIRS } from '../repairs';
import type { Log, Walk } from './walk';

export const AS_LIST = 'one value read as a list';

/** Not inside a list, where `[1, 2]` could be one row or two. */
function fitsAsOnlyItem(walk: Walk, view: View, value: unknown, at: Place): boolean {
	if (!view.types?.includes('array') || hasType(view.types, value)) return false;
	if (typeof at.key === 'number' || !couldBeOneItem(value)) return false;
	const schema = view.itemAt(0) ?? true;
	const item = walk.attempt(schema, value, { parent: at, key: 0 }).value;
	const itemView = walk.graph.view(schema);
	// `{ "items": [...] }` is not one row: none of its keys would be left.
	const sent = typeof value === 'string' ? exactJson(value) : value;
	const isOtherObject =
		isObject(sent) &&
		!itemView.isFreeForm &&
		!Object.keys(sent).some((key) => nearDeclared(itemView, key).length > 0);
	return hasType(itemView.types, item) && !isOtherObject;
}

/** The one reading of a refused value, or the value itself if it has none or several. */
export function repairValue(
	walk: Walk,
	schema: Schema,
	view: View,
	value: unknown,
	at: Place,
	log: Log,
): unknown {
	const path = (): string =>
		keysOf(at)
			.filter((key) => typeof key === 'string')
			.join('.');
	const context = {
		view,
		synonyms: () => asObject(getOwn(walk.synonyms, path())) as Record<string, string[]>,
	};
	const readings = new Map<unknown, string>();
	for (const { note, readings: read } of REPAIRS) {
		for (const reading of read(value, context)) {
			// A number out of range or a list with a bad item is still the one reading. Its own fault is told later.
			const fits =
				typeof reading === 'string'
					? walk.graph.accepts(schema, reading)
					: hasType(view.types, reading);
			if (fits && !readings.has(reading) && walk.withinLimits(reading)) readings.set(reading, note);
		}
	}
	if (readings.size === 0 && fitsAsOnlyItem(walk, view, value, at)) readings.set([value], AS_LIST);
	const [only] = readings;
	if (!only || readings.size > 1) return value;
	log.notes.add({ at, text: only[1] });
	return only[0];
}
