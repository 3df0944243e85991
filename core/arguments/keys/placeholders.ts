// What models send for an input that they have no value for.
import { isList, isObject } from '../../json';
import type { View } from '../../schema/view';
import { exactJson } from '../../values/exact';

const LONGEST = 1000;
const NOTHING = /^(none|nil|n\/?a|unknown|not (set|provided|specified|applicable)|-+|set\(\))$/i;

const short = (value: unknown): string | undefined =>
	typeof value === 'string' && value.length <= LONGEST ? value.trim() : undefined;

/** Has no other reading, so an optional input that refuses it is left out. */
export function meansUnset(value: unknown): boolean {
	return value === null || /^(|null|undefined)$/i.test(short(value) ?? 'other');
}

/** Python's null. Among allowed values, "None" could as well be a choice that is not offered. */
export function isPythonNone(value: unknown, view: View): boolean {
	return short(value) === 'None' && !view.values;
}

/** A list or an object with nothing in it but more of nothing, also as text. */
export function isHollow(value: unknown): boolean {
	const content = typeof value === 'string' ? exactJson(short(value) ?? '') : value;
	if (!isList(content) && !isObject(content)) return false;
	return Object.values(content).every((child) => meansUnset(child) || isHollow(child));
}

export function saysNothing(value: unknown): boolean {
	return meansUnset(value) || NOTHING.test(short(value) ?? '') || isHollow(value);
}

/** `0`, `-1`, or a list or an object with nothing else in it. */
function isFiller(value: unknown): boolean {
	if (isList(value) || isObject(value))
		return Object.values(value).every((child) => saysNothing(child) || isFiller(child));
	const number = typeof value === 'number' ? String(value) : short(value);
	return number === '0' || number === '-1';
}

/** Probably stands for "no value", but could be meant. It is refused, and never corrected to a real value. */
export function isPlaceholder(value: unknown, view: View): boolean {
	const isFlag = view.types?.includes('boolean') ?? false;
	return saysNothing(value) || (!isFlag && isFiller(value));
}
