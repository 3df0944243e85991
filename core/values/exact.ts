// Reads numbers and JSON from text, but only if no digit and no key is lost.
import { isList, isObject, parseJson } from '../json';
import { exceededLimit } from '../limits';
import { pythonAsJson } from './python';

const NUMBER = /^[+-]?(?:0|[1-9]\d*|(?=\.))(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 400;

const digits = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

/**
 * The number in a text such as "1.5". Undefined if it is none, would be rounded, or has leading
 * zeros ("007").
 */
export function exactNumber(text: string): number | undefined {
	if (text.length > LONGEST_NUMBER || !NUMBER.test(text)) return undefined;
	const number = Number(text);
	const isExact = Number.isFinite(number) && digits(String(number)) === digits(text);
	const isRoundedId = /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(number);
	return isExact && !isRoundedId ? number + 0 : undefined;
}

function countKeys(value: unknown): number {
	if (!isList(value) && !isObject(value)) return 0;
	const children = Object.values(value);
	return children.reduce<number>(
		(sum, child) => sum + countKeys(child),
		isList(value) ? 0 : children.length,
	);
}

function hasLoss(json: string, value: unknown): boolean {
	let keys = 0;
	for (const [token] of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|:|-?\d[\d.eE+-]*/g)) {
		if (token === ':') keys++;
		else if (!token.startsWith('"') && exactNumber(token) === undefined) return true;
	}
	return keys !== countKeys(value);
}

/** `(1,500)` is also how accountants write minus 1500. */
const AMOUNT_IN_BRACKETS = /^\s*\([\d.]+(,[\d.]+)+\)\s*$/;
/**
 * Longer texts are not read as Python: no model writes that much, and the tokens would take much
 * memory.
 */
const LONGEST_PYTHON = 1_000_000;

function readContainer(text: string): unknown {
	let json = text;
	let value = parseJson(json);
	if (value === undefined && text.length <= LONGEST_PYTHON && !AMOUNT_IN_BRACKETS.test(text)) {
		json = pythonAsJson(text) ?? '';
		value = parseJson(json);
	}
	if (typeof value === 'string') return exactJson(value);
	if (value === undefined || exceededLimit(value)) return value;
	return hasLoss(json, value) ? undefined : value;
}

/**
 * Parses a list or an object that is written as JSON or as Python prints it. Returns undefined if
 * it is neither, if a number would be rounded, or if a key is repeated.
 */
export function exactJson(text: string): unknown {
	if (!/^\s*"?[[{(]/.test(text)) return undefined;
	try {
		return readContainer(text);
	} catch {
		// Millions of escapes in one string overflow the stack of a regular expression.
		return undefined;
	}
}
