// The advice for an undeclared key. A model that is told to rename a key keeps its value, so the
// advice never names an opposite (`min` for `max`) and warns of a different unit.
import { areOpposites, splitWords } from '../../words';

const UNIT =
	/^(m?s|secs?|(milli)?seconds?|mins|minutes?|hours?|days?|weeks?|months?|years?|cents?|usd|eur|gbp|percent|pct|bytes?|[kmg]b|[kcm]m|meters?|miles?|kg|grams?|lbs?)$/;

const unitsIn = (name: string): string =>
	splitWords(name)
		.filter((word) => UNIT.test(word))
		.map((word) => word.replace(/(?<=..)s$/, ''))
		.join();

/**
 * With a tool such as `call_tool`, models often put keys beside `arguments` that belong inside it.
 */
const strayAdvice = (declared: ReadonlySet<string>): string =>
	declared.has('arguments') ? 'Put it inside "arguments", or remove it.' : 'Remove it.';

/** `meant` lists the inputs that the key resembles. */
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
