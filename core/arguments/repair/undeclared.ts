// Renames, keeps, drops or refuses the keys that an object's schema does not declare.
import { getOwn, isObject, setOwn } from '../../json';
import type { Schema } from '../../schema/keywords';
import { isAddedByHost } from '../keys/added-keys';
import { isHollow, meansUnset } from '../keys/placeholders';
import { areSame, declaredSpelling } from '../keys/undeclared';
import {
	isUnreadArguments,
	meantNames,
	openInputsOf,
	type Fate,
	type Holder,
	type OpenInputs,
} from './meant';
import { visitProperty } from './property';
import type { Log, UnknownFields } from './walk';

interface Visit extends Holder {
	log: Log;
	isFreeForm: boolean;
}

const FATES: Record<UnknownFields, Fate> = { keep: 'kept', drop: 'dropped', reject: 'refused' };

/**
 * Whether the key's value is checked like a declared one: the object is free-form, or
 * `additionalProperties` or `patternProperties` describes the value.
 */
function isDescribed({ view, isFreeForm }: Visit, extra?: Schema): boolean {
	if (isFreeForm || (isObject(extra) && Object.keys(extra).length > 0)) return true;
	return Boolean(extra) && view.patterns.length > 0;
}

function isNoise({ walk, object, at }: Visit, key: string, extra?: Schema): boolean {
	if (!walk.repair || at.parent || !isAddedByHost(key, object)) return false;
	// If the schema accepts the extra key, it is kept: `action` could be a real argument.
	return !walk.graph.accepts(extra ?? false, object[key]);
}

function rename({ walk, view, object, result, at, log }: Visit, key: string, name: string): void {
	const prepared = visitProperty(walk, view, name, object[key], at, log, false);
	if (prepared === undefined) return;
	const earlier = getOwn(result, name);
	const isVacant =
		earlier === undefined ||
		(meansUnset(earlier) && !walk.graph.accepts(view.properties.get(name) ?? true, earlier));
	const place = { parent: at, key };
	if (!isVacant && !areSame(earlier, prepared))
		return log.faults.add({ kind: 'conflict', at: place, name });
	log.notes.add({ at: place, text: `read as ${name}` });
	setOwn(result, name, prepared);
}

function fateOf({ walk, view, union }: Visit, extra?: Schema): Fate {
	if (extra !== undefined) return extra === false ? 'refused' : 'allowed';
	const declaresKeys = 'properties' in view.keywords || union.known.size > 0;
	return walk.unknownFields === 'drop' && !declaresKeys ? 'kept' : FATES[walk.unknownFields];
}

/** Some clients cannot call a tool without an argument, and send one such as `{ "input": "" }`. */
function isStandIn({ walk, at, declared }: Visit & OpenInputs, value: unknown): boolean {
	return walk.repair && !at.parent && declared.size === 0 && (meansUnset(value) || isHollow(value));
}

function visitStranger(visit: Visit & OpenInputs, key: string, extra?: Schema): void {
	const { walk, object, result, log, declared } = visit;
	const at = { parent: visit.at, key };
	const fate = fateOf(visit, extra);
	if (fate === 'refused' && isStandIn(visit, object[key]))
		return log.notes.add({ at, text: 'ignored' });
	if (walk.repair && isUnreadArguments(visit, key, fate))
		return log.faults.add({ kind: 'unread', at, declared });
	const meant = walk.repair ? meantNames(visit, key, fate) : [];
	if (meant.length > 0 || fate === 'refused')
		return log.faults.add({ kind: 'undeclared', at, declared, meant });

	log.strangers.add(at);
	if (fate !== 'dropped') setOwn(result, key, object[key]);
	else if (walk.repair) log.notes.add({ at, text: 'ignored' });
}

export function visitUndeclared(visit: Visit, keys: string[]): void {
	const { walk, view, union, object, result, log } = visit;
	const strangers: Array<[key: string, extra?: Schema]> = [];
	for (const key of keys) {
		const at = { parent: visit.at, key };
		const extra = walk.graph.extraSchema(view, key);
		const name = walk.repair ? declaredSpelling(union, key) : undefined;
		if (isNoise(visit, key, extra)) log.notes.add({ at, text: 'ignored' });
		else if (isDescribed(visit, extra))
			setOwn(result, key, walk.visit(extra ?? true, object[key], at, log, false));
		else if (name !== undefined) rename(visit, key, name);
		else strangers.push([key, extra]);
	}
	(walk.stripped ??= new WeakSet()).add(result);
	// The remaining keys come last, because the renames above change which inputs count as sent.
	const offered = { ...visit, ...openInputsOf(visit) };
	for (const [key, extra] of strangers) visitStranger(offered, key, extra);
}
