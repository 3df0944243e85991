// What models send for an input that they have no value for.
import { isList, isObject } from '../../json';
import { View } from '../../schema/view';
import { exactJson } from '../../values/exact';

const LONGEST = 1000;
const NOTHING = /^(none|nil|n\/?a|unknown|not (set|provided|specified|applicable)|-+|set\(\))$/i;

const short = (value: unknown): string | undefined =>
	typeof value === 'string' && value.length <= LONGEST ? value.trim() : undefined;

/**
 * Whether a value can only mean "not set": null, "", "null" or "undefined". It is dropped if an
 * optional input refuses it.
 */
export function meansUnset(value: unknown): boolean {
	return value === null || /^(|null|undefined)$/i.test(short(value) ?? 'other');
}

/**
 * Whether a value is Python's "None". It does not count for an enum, where the model may mean a
 * choice called "None".
 */
export function isPythonNone(value: unknown, view: View): boolean {
	return short(value) === 'None' && !view.values;
}

/**
 * Whether a list or an object holds only empty values, such as `[]` or `{ "a": null }`. It may be
 * sent as JSON text.
 */
export function isHollow(value: unknown): boolean {
	const content = typeof value === 'string' ? exactJson(short(value) ?? '') : value;
	if (!isList(content) && !isObject(content)) return false;
	return Object.values(content).every((child) => meansUnset(child) || isHollow(child));
}

/** Whether a value carries no information, such as null, "N/A", "unknown" or `{}`. */
export function saysNothing(value: unknown): boolean {
	return meansUnset(value) || NOTHING.test(short(value) ?? '') || isHollow(value);
}

/** Whether a value is `0` or `-1`, or a list or an object with only those and empty values. */
function isFiller(value: unknown): boolean {
	if (isList(value) || isObject(value))
		return Object.values(value).every((child) => saysNothing(child) || isFiller(child));
	const number = typeof value === 'number' ? String(value) : short(value);
	return number === '0' || number === '-1';
}

/**
 * Whether a value, such as "N/A" or 0, probably stands for "no value". If an optional input refuses
 * it, the model is told to leave the input out, and no other value is suggested.
 */
export function isPlaceholder(value: unknown, view: View): boolean {
	const isFlag = view.types?.includes('boolean') ?? false;
	return saysNothing(value) || (!isFlag && isFiller(value));
}
