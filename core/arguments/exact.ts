// Reads numbers and JSON from text only where nothing is lost on the way.
import { isList, isObject } from '../json';
import { exceededLimit } from '../limits';

const NUMBER = /^[+-]?(?:0|[1-9]\d*|(?=\.))(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 400;

const digits = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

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

/** The list or object in a JSON text, unless parsing would round a number or drop a repeated key. */
export function exactJson(text: string): unknown {
	if (!/^\s*"?[[{]/.test(text)) return undefined;
	try {
		const value: unknown = JSON.parse(text);
		if (typeof value === 'string') return exactJson(value);
		if (exceededLimit(value)) return value;
		let keys = 0;
		for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|:|-?\d[\d.eE+-]*/g)) {
			if (token === ':') keys++;
			else if (!token.startsWith('"') && exactNumber(token) === undefined) return undefined;
		}
		return keys === countKeys(value) ? value : undefined;
	} catch {
		return undefined;
	}
}
