// Finds integers past 2^53. JSON parsers round them, and a rounded ID points to another record.
import { isList, isObject } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { ROOT, type Fault, type Place, type Tally } from './faults';

/** From here on JSON writes numbers with an exponent. */
const EXPONENT_FROM = 1e21;
/**
 * A number with at most this many significant digits, such as `9.46e17`, is a quantity, not an ID.
 */
const QUANTITY_DIGITS = 6;

/** Whether a number is so large that parsing may have rounded it. */
export const isUnsafe = (value: unknown): value is number =>
	typeof value === 'number' && Number.isFinite(value) && Math.abs(value) > Number.MAX_SAFE_INTEGER;

/**
 * Whether a value has an unsafe number at any depth. This runs on every call, so it allocates
 * nothing.
 */
export function holdsUnsafe(value: unknown): boolean {
	if (typeof value !== 'object' || value === null) return isUnsafe(value);
	if (isList(value)) return value.some(holdsUnsafe);
	for (const key in value) if (holdsUnsafe((value as Record<string, unknown>)[key])) return true;
	return false;
}

function isQuantity(value: number): boolean {
	return Math.abs(value) >= EXPONENT_FROM || Number(value.toPrecision(QUANTITY_DIGITS)) === value;
}

const takes = (views: View[], type: string): boolean =>
	views.some(({ types }) => types?.includes(type));

function isRounded(value: number, views: View[]): boolean {
	// The author's own default is not the caller's fault.
	if (views.some(({ keywords }) => keywords.default === value)) return false;
	const takesFractions = takes(views, 'number') || views.every(({ types }) => !types);
	return !(takesFractions && isQuantity(value));
}

/** Whether a text, such as "12,345,678,901,234,567,890", is an integer too long for a number. */
export function isLongIntegerText(value: unknown): boolean {
	if (typeof value !== 'string' || value.length > 400) return false;
	const digits = value.replace(/[\s,_']/g, '');
	return /^[+-]?\d+(\.0*)?$/.test(digits) && !Number.isSafeInteger(Number(digits));
}

/** Adds a fault for each number in `value` that was probably rounded when the call was parsed. */
export function findLongIntegers(
	graph: SchemaGraph,
	value: unknown,
	faults: Tally<Fault>,
	schemas: Schema[] = [graph.root],
	at: Place = ROOT,
): void {
	if (!holdsUnsafe(value)) return;
	if (isUnsafe(value)) {
		const views = graph.alternatives(schemas);
		const takesText = takes(views, 'string') || views.every(({ types }) => !types);
		if (isRounded(value, views)) faults.add({ kind: 'rounded', at, takesText });
	} else if (isList(value) || isObject(value)) {
		for (const [key, child] of isList(value) ? value.entries() : Object.entries(value))
			findLongIntegers(graph, child, faults, graph.children(schemas, key), { parent: at, key });
	}
}

export const TOO_LONG =
	`A whole number past ${Number.MAX_SAFE_INTEGER} loses digits, so this input cannot take it. ` +
	'Do not round or shorten it. Tell the user that the tool must declare this input as text.';
