import { distance } from 'fastest-levenshtein';

/** The same text for one name in any style: `dry_run`, `dryRun`, `Dry-Run`. */
export function fold(name: string): string {
	return name.toLowerCase().replace(/[\s_-]+/g, '');
}

/** `getUserByID` and `get_user_by_id` both give get, user, by, id. */
export function splitWords(text: string): string[] {
	const spaced = text.replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2');
	return spaced.toLowerCase().match(/[\p{L}\p{M}\d]+/gu) ?? [];
}

const LONGEST_COMPARED = 200;
const letters = (word: string): string => [...word].sort().join('');

/**
 * The number of typos between two words that went through `fold`. Two swapped letters count as one.
 */
function slips(a: string, b: string): number {
	const edits = distance(a, b);
	return edits === 2 && a.length === b.length && letters(a) === letters(b) ? 1 : edits;
}

/**
 * Whether two words that went through `fold` differ by at most one typo, or two from 8 letters on.
 */
export function isSlip(a: string, b: string): boolean {
	const length = Math.max(a.length, b.length);
	if (length <= 2) return a === b;
	const allowed = length >= 8 ? 2 : 1;
	if (length > LONGEST_COMPARED || Math.abs(a.length - b.length) > allowed) return false;
	return slips(a, b) <= allowed;
}

export function byLikeness(word: string, candidates: Iterable<string>): string[] {
	const folded = fold(word.slice(0, LONGEST_COMPARED));
	return [...candidates]
		.map((candidate) => ({ candidate, score: slips(folded, fold(candidate)) }))
		.sort((a, b) => a.score - b.score)
		.map(({ candidate }) => candidate);
}

/** The candidates that `word` could be a misspelling of, best first. */
export function misspellings(word: string, candidates: Iterable<string>): string[] {
	const folded = fold(word);
	const near = [...candidates].filter((candidate) => isSlip(folded, fold(candidate)));
	return near.length > 1 ? byLikeness(word, near) : near;
}

const NEGATIONS = ['de', 'un', 'in', 'no'];
/** Opposites whose spellings are so close that they would pass for typos of each other. */
const OPPOSITES = [
	['min', 'max'],
	['includ', 'exclud'],
	['import', 'export'],
	['internal', 'external'],
	['increase', 'decrease'],
	['encrypt', 'decrypt'],
	['encode', 'decode'],
] as const;

/** "no" counts only at the start of a name, because in `order_no` it means "number". */
const REVERSING =
	/^no\b|\b(not|non|never|without|except|unless|(exclud|ignor|disabl)(e|ed|es|ing)|skip|omit)\b/;

/** Whether a name, such as `exclude_labels`, is about what is not wanted. */
export const isReversing = (name: string): boolean => REVERSING.test(splitWords(name).join(' '));

/** Whether two names mean opposite things, such as `min_price` and `max_price`. */
export function areOpposites(one: string, other: string): boolean {
	if (isReversing(one) !== isReversing(other) && !isSlip(fold(one), fold(other))) return true;
	const negates = (a: string, b: string): boolean =>
		NEGATIONS.some((prefix) => prefix + a === b) ||
		OPPOSITES.some(([word, opposite]) => a.includes(word) && a.replace(word, opposite) === b);
	return negates(fold(one), fold(other)) || negates(fold(other), fold(one));
}

/** The one candidate that `word` most likely means: a misspelling of it, or a part of it. */
export function likelyMeant(word: string, candidates: readonly string[]): string | undefined {
	const folded = fold(word);
	const [best, second] = misspellings(word, candidates).filter((each) => !areOpposites(word, each));
	if (best !== undefined) {
		const tie = second !== undefined && slips(folded, fold(best)) === slips(folded, fold(second));
		return tie ? undefined : best;
	}
	const partial = candidates.filter(
		(candidate) =>
			fold(candidate).startsWith(folded) ||
			(fold(candidate).length >= 3 && folded.startsWith(fold(candidate))),
	);
	return folded.length >= 3 && partial.length === 1 ? partial[0] : undefined;
}

/**
 * A sentence to append to a message, such as ` Did you mean "limit"?`. It is empty if no candidate
 * is close.
 */
export function didYouMean(word: string, candidates: readonly string[]): string {
	const meant = likelyMeant(word, candidates) ?? misspellings(word, candidates)[0];
	return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** Shortens a text to at most `length` characters, ending in "…" if it was cut. */
export function clip(text: string, length: number): string {
	if (text.length <= length) return text;
	return `${text.slice(0, Math.max(0, length - 1)).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Joins as many names as fit in `length` characters and counts the rest. */
export function listSome(names: readonly string[], length = 300): string {
	const shown: string[] = [];
	let used = 0;
	for (const name of names) {
		used += name.length + 2;
		if (used > length && shown.length > 0) break;
		shown.push(clip(name, length));
	}
	const rest = names.length - shown.length;
	return shown.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function count(amount: number, noun: string): string {
	return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function show(value: unknown): string {
	return typeof value === 'string' ? value : JSON.stringify(value);
}

export function sentence(text: string): string {
	return /[.!?。…]$/.test(text.trim()) ? text.trim() : `${text.trim()}.`;
}
