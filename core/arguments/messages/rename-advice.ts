// What to do about an undeclared key. A model renames it as told and keeps its value, so that must be safe.
import { areOpposites, splitWords } from '../../words';

const UNIT =
	/^(m?s|secs?|(milli)?seconds?|mins|minutes?|hours?|days?|weeks?|months?|years?|cents?|usd|eur|gbp|percent|pct|bytes?|[kmg]b|[kcm]m|meters?|miles?|kg|grams?|lbs?)$/;

const unitsIn = (name: string): string =>
	splitWords(name)
		.filter((word) => UNIT.test(word))
		.map((word) => word.replace(/(?<=..)s$/, ''))
		.join();

/** Models put the inputs for a tool such as `call_tool` beside its `arguments`. */
const strayAdvice = (declared: ReadonlySet<string>): string =>
	declared.has('arguments') ? 'Put it inside "arguments", or remove it.' : 'Remove it.';

/** `meant` has the inputs that the key is like. */
export function renameAdvice(
	key: string,
	declared: ReadonlySet<string>,
	meant: string[] = [],
): string {
	const names = meant.filter((name) => !areOpposites(key, name)).slice(0, 2);
	if (names.length === 0) return strayAdvice(declared);
	const isOtherUnit = names.some((name) => unitsIn(name) !== unitsIn(key));
	const converted = isOtherUnit ? " with the value in that input's unit" : '';
	return `Rename it to ${names.map((name) => `"${name}"`).join(' or ')}${converted}, or remove it.`;
}
