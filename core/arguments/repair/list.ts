// Ways to make a list of a value that is not one. They are tried only if no other repair fits, and
// the first that succeeds is used.
import { isList, isObject } from '../../json';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { exactJson } from '../../values/exact';
import type { Place } from '../check/faults';
import { meansUnset, saysNothing } from '../keys/placeholders';
import { nearDeclared } from '../keys/undeclared';
import type { Walk } from './walk';

export const AS_LIST = 'one value read as a list';

interface Wanted {
	name: string;
	item: View;
	/** The branches of the item's schema if that is a union, or else the schema itself. */
	kinds: View[];
	repaired(value: unknown): unknown;
	accepts(value: unknown): boolean;
}

interface ListReading {
	note: string;
	read(value: unknown, wanted: Wanted): unknown[] | undefined;
}

const WRAPPER_NAME = /^(items?|elements?|values?|list|array|data)$/;
const NO_COMMAS = ['email', 'uuid', 'date', 'date-time', 'ipv4', 'ipv6', 'hostname'];
const THOUSANDS = /^[+-]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d+)?$/;
const DECIMAL_COMMA = /^[+-]?\d+(\.\d{3})*,\d+$/;
const LONGEST_SPLIT = 100_000;

/**
 * Takes a list out of a wrapper such as `{ "item": […] }`, which models write in the style of XML.
 */
function unwrapped(value: unknown, { name, item, kinds }: Wanted): unknown[] | undefined {
	const [only, second] = isObject(value) ? Object.entries(value) : [];
	if (!only || second) return undefined;
	const [key, inner] = only;
	if (key !== name && !WRAPPER_NAME.test(key)) return undefined;
	if (nearDeclared(item, key).length > 0) return undefined;
	const couldBeRow = kinds.some((kind) => hasType(kind.types, value) && kind.isFreeForm);
	if (isList(inner)) return couldBeRow && !/^items?$/.test(key) ? undefined : inner;
	const isOnlyItem = key === 'item' && !couldBeRow && !saysNothing(inner);
	return isOnlyItem ? [inner] : undefined;
}

function neverHasComma({ values, types, keywords }: View): boolean {
	if (values) return values.every((value) => !JSON.stringify(value).includes(','));
	const isCommaFree = (type: string): boolean =>
		type === 'string'
			? NO_COMMAS.includes(String(keywords.format))
			: !['array', 'object'].includes(type);
	return types?.every(isCommaFree) ?? false;
}

function couldBeOneNumber(text: string, kinds: View[]): boolean {
	const takes = (type: string): boolean => kinds.some(({ types }) => types?.includes(type));
	if (takes('number') && DECIMAL_COMMA.test(text)) return true;
	return (takes('number') || takes('integer')) && THOUSANDS.test(text);
}

/** Splits a text such as "1,2" or "red, blue", but only if no valid item can contain a comma. */
function split(value: unknown, wanted: Wanted): unknown[] | undefined {
	if (typeof value !== 'string' || value.length > LONGEST_SPLIT || !value.includes(','))
		return undefined;
	const { item, kinds } = wanted;
	if (!kinds.every(neverHasComma) || couldBeOneNumber(value.trim(), kinds)) return undefined;
	const parts = value.split(',').map((part) => part.trim());
	const isItem = (part: string): boolean => {
		const repaired = wanted.repaired(part);
		// A number that is out of range still counts as an item. Validation reports the range later.
		return typeof repaired === 'string' ? wanted.accepts(repaired) : hasType(item.types, repaired);
	};
	return parts.every(isItem) ? parts : undefined;
}

const LIST_GONE_WRONG = [
	/^["'`]*[[{]/,
	/^\(.*\)$/s,
	/^["'].*["'] *(:|[}\]]+$)/s,
	/^(```|~~~)/,
	/^(['"`]).*\1$/s,
	/^<\w+>.*<\/\w+>$/s,
	/^\w+\s*=\s*\[/,
];

/** Whether a text is clearly one item. "a, b" could be two, and "[a" or "{a" is broken JSON. */
const isPlainWord = (text: string): boolean =>
	!/[,\n]/.test(text) && !LIST_GONE_WRONG.some((shape) => shape.test(text.trim()));

/**
 * Whether an object can be one item of the list. `{ "rows": [...] }` cannot if the item declares
 * other keys only.
 */
function isRow(value: unknown, item: View): boolean {
	if (!isObject(value) || saysNothing(value)) return false;
	return item.isFreeForm || Object.keys(value).some((key) => nearDeclared(item, key).length > 0);
}

function asOnlyItem(value: unknown, wanted: Wanted): unknown[] | undefined {
	if (meansUnset(value)) return undefined;
	const repaired = wanted.repaired(value);
	if (!hasType(wanted.item.types, repaired)) return undefined;
	if (isObject(repaired)) return isRow(fromText(value), wanted.item) ? [value] : undefined;
	const isAllowedValue = wanted.item.values !== undefined && wanted.accepts(repaired);
	const isUnclear = typeof value === 'string' && (saysNothing(value) || !isPlainWord(value));
	const isAllowedWord = isAllowedValue && !String(value).includes(',');
	return isUnclear && !isAllowedWord ? undefined : [value];
}

const fromText = (value: unknown): unknown =>
	typeof value === 'string' ? exactJson(value) : value;

const READINGS: readonly ListReading[] = [
	{ note: 'wrapper removed', read: (value, wanted) => unwrapped(fromText(value), wanted) },
	{ note: 'text split at its commas', read: split },
	{ note: AS_LIST, read: asOnlyItem },
];

/** Whether an input takes any JSON, as `$fromAI`'s type `json` does. Nothing says that it wants a list. */
export function takesAnyJson({ graph }: Walk, whole: View, list: View): boolean {
	const kinds = [whole, ...graph.alternatives(whole.branches ?? [])];
	const takesObject = kinds.some(({ types }) => types?.includes('object'));
	const item = graph.view(list.itemAt(0) ?? true);
	return takesObject && !item.types && !item.branches;
}

export function readAsList(
	walk: Walk,
	view: View,
	value: unknown,
	at: Place,
): { list: unknown[]; note: string } | undefined {
	if (!view.types?.includes('array') || hasType(view.types, value)) return undefined;
	// An item is never made into a list: for a list of lists, `[1, 2]` could mean `[[1, 2]]` or
	// `[[1], [2]]`.
	if (typeof at.key === 'number') return undefined;
	const schema: Schema = view.itemAt(0) ?? true;
	const wanted: Wanted = {
		name: at.key ?? '',
		item: walk.graph.view(schema),
		kinds: walk.graph.alternatives([schema]).filter(({ branches }) => !branches),
		repaired: (item) => walk.attempt(schema, item, { parent: at, key: 0 }).value,
		accepts: (item) => walk.graph.accepts(schema, item),
	};
	for (const { note, read } of READINGS) {
		const list = read(value, wanted);
		if (list && walk.withinLimits(list)) return { list, note };
	}
	return undefined;
}
