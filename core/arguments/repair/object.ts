import { isObject, omit, setOwn, type JsonObject } from '../../json';
import { View } from '../../schema/view';
import { fold, isReversing } from '../../words';
import type { Place } from '../check/faults';
import { findWrapper, WRAPPER_NAME } from '../keys/undeclared';
import { leaveOutBlanks } from './blanks';
import { applyDefaults } from './defaults';
import { visitProperty } from './property';
import { visitUndeclared } from './undeclared';
import { isFinal } from './value';
import type { Log, Walk } from './walk';

export function unwrap(
	walk: Walk,
	view: View,
	object: JsonObject,
	at: Place,
	log: Log,
): JsonObject {
	const mayBeWrapped = walk.repair && !view.additional && view.patterns.length === 0;
	const wrapper = mayBeWrapped ? findWrapper(view, object) : undefined;
	if (!wrapper || !walk.withinLimits(wrapper.inner)) return object;
	if (isReversing(wrapper.key) && fold(wrapper.key) !== fold(walk.tool.name)) return object;
	// Below the root, only the input's own name or a usual wrapper name is removed. `{ manager: {
	// name } }` probably describes someone else.
	if (at.parent && wrapper.key !== at.key && !WRAPPER_NAME.test(wrapper.key)) return object;
	log.notes.add({ at: { parent: at, key: wrapper.key }, text: 'wrapper removed' });
	return { ...omit(object, [wrapper.key]), ...wrapper.inner };
}

export function visitObject(
	walk: Walk,
	view: View,
	union: View,
	sent: JsonObject,
	at: Place,
	log: Log,
	wasValid: boolean,
): JsonObject {
	const isFreeForm = union.isFreeForm && view.isFreeForm && at.parent !== undefined;
	if (isFreeForm && !isObject(view.additional) && view.patterns.length === 0) return sent;
	// With fixed inputs, the root is already unwrapped. Unwrapping it again could overwrite a fixed
	// input whose value is empty.
	const hasFixed = at.parent === undefined && Object.keys(walk.fixedInputs).length > 0;
	const object = hasFixed ? sent : unwrap(walk, union, sent, at, log);
	const isValid = wasValid && object === sent;
	const result: JsonObject = {};
	let strangers: string[] | undefined;

	for (const key of Object.keys(object)) {
		const value = object[key];
		const schema = view.properties.get(key);
		if (value === undefined) continue;
		if (schema === undefined && !union.known.has(key)) (strangers ??= []).push(key);
		else if (schema === undefined || (isValid && isFinal(value))) setOwn(result, key, value);
		else {
			const prepared = visitProperty(walk, view, key, value, at, log, isValid);
			if (prepared !== undefined) setOwn(result, key, prepared);
		}
	}
	if (strangers)
		visitUndeclared({ walk, view, union, object, result, at, log, isFreeForm }, strangers);
	if (walk.blankIsUnset) leaveOutBlanks(walk, view, result, at, log);
	applyDefaults(walk, view, result);
	return result;
}
