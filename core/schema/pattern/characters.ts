// The characters that JavaScript means by a class or an escape. RE2's `\s`, `.` and `\p` mean others.
import type { AST } from '@eslint-community/regexpp';

import { remember } from '../../json';

export type Range = [first: number, last: number];
type OneCharacter =
	| AST.Character
	| AST.CharacterSet
	| AST.CharacterClass
	| AST.CharacterClassElement
	| AST.ExpressionCharacterClass;

const LAST = 0x10ffff;
/** `09az` is 0 to 9 and a to z. */
const pairs = (ends: string): Range[] =>
	(ends.match(/../gs) ?? []).map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]);
const LINE_ENDS = pairs('\n\n\r\r\u2028\u2029');
const ESCAPES = {
	digit: pairs('09'),
	word: pairs('09AZ__az'),
	space: pairs(
		'\t\r  \xa0\xa0\u1680\u1680\u2000\u200a\u2028\u2029\u202f\u202f\u205f\u205f\u3000\u3000\ufeff\ufeff',
	),
};

function complement(ranges: Range[]): Range[] {
	const gaps: Range[] = [];
	let next = 0;
	for (const [first, last] of ranges.toSorted(([a], [b]) => a - b)) {
		if (first > next) gaps.push([next, first - 1]);
		next = Math.max(next, last + 1);
	}
	return next > LAST ? gaps : [...gaps, [next, LAST]];
}

const properties = new Map<string, Range[]>();

/** Uses JavaScript's own RegExp, so that property names and the Unicode version match it. */
function propertyRanges(name: string): Range[] {
	return remember(properties, name, () => {
		const property = new RegExp(`\\p{${name}}`, 'u');
		const ranges: Range[] = [];
		for (let point = 0; point <= LAST; point++) {
			if (!property.test(String.fromCodePoint(point))) continue;
			const open = ranges.at(-1);
			if (open?.[1] === point - 1) open[1] = point;
			else ranges.push([point, point]);
		}
		return ranges;
	});
}

function setRanges(set: AST.CharacterSet): Range[] {
	if (set.kind === 'any') return complement(LINE_ENDS);
	const ranges = set.kind === 'property' ? propertyRanges(set.raw.slice(3, -1)) : ESCAPES[set.kind];
	return set.negate ? complement(ranges) : ranges;
}

export function rangesOf(node: OneCharacter): Range[] {
	switch (node.type) {
		case 'Character':
			return [[node.value, node.value]];
		case 'CharacterClassRange':
			return [[node.min.value, node.max.value]];
		case 'CharacterSet':
			return setRanges(node);
		case 'CharacterClass': {
			const ranges = node.elements.flatMap(rangesOf);
			return node.negate ? complement(ranges) : ranges;
		}
		default:
			throw new Error(`${node.type} needs the v flag, which no pattern has`);
	}
}
