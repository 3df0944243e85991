import { getOwn, isObject, omit, setOwn, type JsonObject } from '../../json';
import type { Schema } from '../../schema/keywords';
import type { View } from '../../schema/view';
import type { Place } from '../faults';
import { areSame, declaredSpelling, findWrapper, isAddedByN8n, nearDeclared } from '../keys';
import { isHollow, isPythonNone, meansUnset } from '../placeholders';
import { applyDefaults } from './defaults';
import { isContainer, type Log, type Walk } from './walk';

const WRAPPER_NAME =
	/^(value|data|inputs?|params|parameters|arg(ument)?s|properties|payload|json)$/;

/** The arguments out of their wrapper, if they are in one. */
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
	// Further in, `{ manager: { name } }` is more likely another thing than the same thing wrapped.
	if (at.parent && wrapper.key !== at.key && !WRAPPER_NAME.test(wrapper.key)) return object;
	log.notes.add({ at: { parent: at, key: wrapper.key }, text: 'wrapper removed' });
	return { ...omit(object, [wrapper.key]), ...wrapper.inner };
}

function isBeyondRepair(walk: Walk, schema: Schema, value: unknown, at: Place): boolean {
	const { graph } = walk;
	return (
		!graph.accepts(schema, value) && !graph.accepts(schema, walk.attempt(schema, value, at).value)
	);
}

/** The prepared value, or undefined when it only says "not set". */
function visitProperty(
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
	if (mayBeLeftOut) {
		const isUnset = meansUnset(value) || isPythonNone(value, walk.graph.view(schema));
		if (isUnset && isBeyondRepair(walk, schema, value, place)) {
			log.notes.add({ at: place, text: 'empty value left out' });
			return undefined;
		}
		// With its defaults filled in, the fault could no longer say that it was empty.
		if (isHollow(value) && isBeyondRepair(walk, schema, value, place)) return value;
	}
	return walk.visit(schema, value, place, log, isValid);
}

/** Where a key belongs that is declared one level down, whether it was sent as `dry_run` or as `options.dry_run`. */
function misplaced(walk: Walk, view: View, key: string): string[] {
	const name = key.slice(key.indexOf('.') + 1);
	const holders = [...view.properties].filter(([, schema]) =>
		walk.graph.view(schema).known.has(name),
	);
	return holders.map(([holder]) => `${holder}: { ${name} }`);
}

function visitUndeclared(
	walk: Walk,
	view: View,
	union: View,
	key: string,
	value: unknown,
	result: JsonObject,
	parent: Place,
	log: Log,
	isFreeForm: boolean,
): void {
	const at = { parent, key };
	const extra = walk.graph.extraSchema(view, key);
	if (
		isFreeForm ||
		(isObject(extra) && Object.keys(extra).length > 0) ||
		(extra && view.patterns.length > 0)
	) {
		return setOwn(result, key, walk.visit(extra ?? true, value, at, log, false));
	}
	const name = walk.repair ? declaredSpelling(union, key) : undefined;
	if (name !== undefined) {
		const prepared = visitProperty(walk, view, name, value, parent, log, false);
		const earlier = getOwn(result, name);
		if (prepared === undefined) return;
		const isTaken =
			earlier !== undefined &&
			!(meansUnset(earlier) && !walk.graph.accepts(view.properties.get(name) ?? true, earlier));
		if (isTaken && !areSame(earlier, prepared))
			return log.faults.add({ kind: 'conflict', at, name });
		log.notes.add({ at, text: `read as ${name}` });
		return setOwn(result, name, prepared);
	}
	const meant = walk.repair ? nearDeclared(union, key) : [];
	const isDropped = !extra && walk.unknownFields === 'drop';
	if (walk.repair && isDropped && meant.length === 0) meant.push(...misplaced(walk, union, key));
	if (meant.length > 0 || extra === false || (!extra && walk.unknownFields === 'reject')) {
		log.faults.add({ kind: 'undeclared', at, declared: union.known, meant });
	} else if (!isDropped || !('properties' in view.keywords || union.known.size > 0))
		setOwn(result, key, value);
	else if (walk.repair) log.notes.add({ at, text: 'ignored' });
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
	const object = unwrap(walk, union, sent, at, log);
	const isValid = wasValid && object === sent;
	const result: JsonObject = {};
	let strangers: string[] | undefined;

	for (const key of Object.keys(object)) {
		const value = object[key];
		const schema = view.properties.get(key);
		if (value === undefined) continue;
		if (schema === undefined && !union.known.has(key)) (strangers ??= []).push(key);
		else if (schema === undefined || (isValid && !isContainer(value))) setOwn(result, key, value);
		else {
			const prepared = visitProperty(walk, view, key, value, at, log, isValid);
			if (prepared !== undefined) setOwn(result, key, prepared);
		}
	}
	for (const key of strangers ?? []) {
		if (walk.repair && !at.parent && isAddedByN8n(key, object))
			log.notes.add({ at: { parent: at, key }, text: 'ignored' });
		else visitUndeclared(walk, view, union, key, object[key], result, at, log, isFreeForm);
	}
	applyDefaults(walk, view, result);
	return result;
}
