// JavaScript's patterns on a linear-time engine, so that no argument can stall n8n.
import { visitRegExpAST, type AST } from '@eslint-community/regexpp';
import { RE2JS } from 're2js';

import { PatternError } from './error';
import { parsePattern } from './parse';
import { writeAlternatives, writeText } from './translate';

/** A compiled `pattern`. Testing a text takes time linear in its length. */
export interface Pattern {
	test(text: string): boolean;
}

/** A part of a pattern that must match, or must not. */
interface PatternCheck {
	alternatives: Array<{ elements: AST.Element[] }>;
	wanted: boolean;
}

const isLookahead = (node?: AST.Element): node is AST.LookaheadAssertion =>
	node?.type === 'Assertion' && node.kind === 'lookahead';

/**
 * Splits leading lookaheads into separate checks, which are much faster. `^(?=a)(?!b)c` becomes:
 * matches `^a`, does not match `^b`, and matches `^c`.
 */
function splitLookaheads({ alternatives }: AST.Pattern): PatternCheck[] {
	const [start, ...rest] = alternatives[0]?.elements ?? [];
	if (alternatives.length > 1 || start?.raw !== '^') return [{ alternatives, wanted: true }];
	const checks: PatternCheck[] = [];
	for (let next = rest[0]; isLookahead(next); next = rest[0]) {
		const anchored = next.alternatives.map(({ elements }) => ({ elements: [start, ...elements] }));
		checks.push({ alternatives: anchored, wanted: !next.negate });
		rest.shift();
	}
	return [...checks, { alternatives: [{ elements: [start, ...rest] }], wanted: true }];
}

function assertionsIn({ alternatives }: PatternCheck): Set<string> {
	const kinds = new Set<string>();
	for (const element of alternatives.flatMap(({ elements }) => elements))
		visitRegExpAST(element, { onAssertionEnter: ({ kind }) => kinds.add(kind) });
	return kinds;
}

function compileCheck(check: PatternCheck, unicode: boolean): (text: string) => boolean {
	const kinds = assertionsIn(check);
	const reading = { unicode, reversed: kinds.has('lookahead') };
	const flags = reading.reversed || kinds.has('lookbehind') ? RE2JS.LOOKBEHINDS : 0;
	const regex = RE2JS.compile(writeAlternatives(check.alternatives, reading), flags);
	return (text) => regex.test(writeText(text, reading)) === check.wanted;
}

/** Throws for a pattern that has a `patternProblem`. */
export function compilePattern(source: string): Pattern {
	const { pattern, unicode } = parsePattern(source);
	const checks = splitLookaheads(pattern).map((check) => compileCheck(check, unicode));
	return { test: (text) => checks.every((holds) => holds(text)) };
}

export function patternProblem(source: string): PatternError | undefined {
	if (/^\/\^.*\/[a-z]*$|^\/.*\$\/[a-z]*$/s.test(source))
		return new PatternError('is written between slashes. Remove them, and any flags after them.');
	try {
		compilePattern(source);
		return undefined;
	} catch (error) {
		if (error instanceof PatternError) return error;
		const problem = String(error).includes('repeat count')
			? 'repeats more than 1000 times. Use + or * with minLength and maxLength.'
			: 'is too large to be checked. Write a simpler one.';
		return new PatternError(problem, true);
	}
}
