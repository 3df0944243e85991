import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import type { Place } from '../check/faults';
import { isHollow, isPythonNone, meansUnset } from '../keys/placeholders';
import type { Log, Walk } from './walk';

/**
 * Whether this is a fixed input with text and a `minLength`. If its value is empty, such as a
 * tenant ID from a blank header, the call must fail rather than fall back to the default.
 */
function isFixedTooShort(
	walk: Walk,
	schema: Schema,
	value: unknown,
	{ parent, key }: Place,
): boolean {
	const isFixed = parent?.parent === undefined && Object.hasOwn(walk.fixedInputs, key ?? '');
	return isFixed && typeof value === 'string' && 'minLength' in walk.graph.view(schema).keywords;
}

function isBeyondRepair(walk: Walk, schema: Schema, value: unknown, at: Place): boolean {
	const { graph } = walk;
	return (
		!graph.accepts(schema, value) && !graph.accepts(schema, walk.attempt(schema, value, at).value)
	);
}

/**
 * Repairs one property's value. Returns undefined to leave out an optional one that means "not
 * set".
 */
export function visitProperty(
	walk: Walk,
	view: View,
	key: string,
	value: unknown,
	at: Place,
	log: Log,
	isValid: boolean,
): unknown {
	const schema = view.properties.get(key) ?? true;
	const place = { parent: at, key };
	const mayBeLeftOut = walk.repair && !isValid && !view.required.has(key);
	if (mayBeLeftOut && !isFixedTooShort(walk, schema, value, place)) {
		const isUnset = meansUnset(value) || isPythonNone(value, walk.graph.view(schema));
		if (isUnset && isBeyondRepair(walk, schema, value, place)) {
			log.notes.add({ at: place, text: 'empty value left out' });
			return undefined;
		}
		// An empty object stays as sent. With defaults filled in, it would no longer be reported as a
		// placeholder.
		if (isHollow(value) && isBeyondRepair(walk, schema, value, place)) return value;
	}
	return walk.visit(schema, value, place, log, isValid);
}
