// Finds the words that a misspelt word of a query may stand for.
import { distance } from 'fastest-levenshtein';

const swaps = (word: string): string[] =>
	[...word.slice(1)].map((next, at) => word.slice(0, at) + next + word[at] + word.slice(at + 2));

/** Whether so many edits turn one word into the other. Swapping two neighbouring letters is one edit. */
function isWithin(edits: number, word: string, other: string): boolean {
	const apart = distance(word, other);
	if (apart <= edits || apart > 2 * edits) return apart <= edits;
	return swaps(word).some((swapped) => isWithin(edits - 1, swapped, other));
}

/** The known words that are nearest to `word`, at most two edits away. Short words get fewer edits. */
export function corrections(word: string, known: string[]): string[] {
	const allowed = word.length > 40 ? [] : [1, 2].filter((edits) => word.length >= 3 + edits);
	const near = allowed.map((edits) => known.filter((other) => isWithin(edits, word, other)));
	return near.find(({ length }) => length > 0) ?? [];
}
