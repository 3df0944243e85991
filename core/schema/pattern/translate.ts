// Writes a parsed JavaScript pattern in RE2's syntax, and texts as that pattern must see them.
import type { AST } from '@eslint-community/regexpp';

import { rangesOf, type Range } from './characters';
import { PatternError } from './error';

interface PatternMode {
	unicode: boolean;
	/** RE2 has no lookahead, but in a reversed text a lookahead is a lookbehind. */
	reversed: boolean;
}

const SURROGATES: Range = [0xd800, 0xdfff];
/** Without the `u` flag, each half of a surrogate pair is a character. RE2 gets a stand-in for it. */
const STAND_IN = 0x10000;

function withStandIns(ranges: Range[]): Range[] {
	const parts = ranges.flatMap(([first, last]): Range[] => [
		[first, Math.min(last, 0xffff)],
		[Math.max(first, SURROGATES[0]) + STAND_IN, Math.min(last, SURROGATES[1]) + STAND_IN],
	]);
	return parts.filter(([first, last]) => first <= last);
}

function writeClass(ranges: Range[]): string {
	const point = (value: number): string => `\\x{${value.toString(16)}}`;
	if (ranges.length === 0) return '[^\\x{0}-\\x{10ffff}]';
	return `[${ranges.map(([first, last]) => `${point(first)}-${point(last)}`).join('')}]`;
}

function writeAssertion(node: AST.Assertion, reading: PatternMode): string {
	switch (node.kind) {
		case 'start':
		case 'end':
			return (node.kind === 'start') === reading.reversed ? '$' : '^';
		case 'word':
			return node.raw;
		default:
			if ((node.kind === 'lookahead') !== reading.reversed) {
				throw new PatternError(
					'mixes lookaheads and lookbehinds, which cannot be checked in linear time. Use one kind, or put the lookaheads directly after a leading ^.',
					true,
				);
			}
			return `(?<${node.negate ? '!' : '='}${writeAlternatives(node.alternatives, reading)})`;
	}
}

function writeElement(node: AST.Element, reading: PatternMode): string {
	switch (node.type) {
		case 'Assertion':
			return writeAssertion(node, reading);
		case 'Group':
		case 'CapturingGroup':
			return `(?:${writeAlternatives(node.alternatives, reading)})`;
		case 'Quantifier': {
			const most = node.max === Infinity ? '' : node.max;
			return `(?:${writeElement(node.element, reading)}){${node.min},${most}}`;
		}
		case 'Backreference':
			throw new PatternError(
				'has a backreference, which cannot be checked in linear time. Write it without one.',
				true,
			);
		default:
			return writeClass(reading.unicode ? rangesOf(node) : withStandIns(rangesOf(node)));
	}
}

export function writeAlternatives(
	alternatives: Array<{ elements: AST.Element[] }>,
	reading: PatternMode,
): string {
	const write = (elements: AST.Element[]): string =>
		(reading.reversed ? elements.toReversed() : elements)
			.map((element) => writeElement(element, reading))
			.join('');
	return alternatives.map(({ elements }) => write(elements)).join('|');
}

function reverse(text: string): string {
	// A lone low surrogate could pair up with the lone high one that followed it.
	return [...text.replace(/[\udc00-\udfff]/gu, '\ud800')].reverse().join('');
}

export function writeText(text: string, { unicode, reversed }: PatternMode): string {
	const characters = unicode
		? text
		: text.replace(/[\ud800-\udfff]/g, (half) =>
				String.fromCodePoint(half.charCodeAt(0) + STAND_IN),
			);
	return reversed ? reverse(characters) : characters;
}
