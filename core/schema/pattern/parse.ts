import { RegExpParser, visitRegExpAST, type AST } from '@eslint-community/regexpp';

import { PatternError } from './error';

export interface Parsed {
	pattern: AST.Pattern;
	/** Read as with the `u` flag. */
	unicode: boolean;
}

const parser = new RegExpParser({ ecmaVersion: 2024 });

function parseAs(source: string, unicode: boolean): Parsed | Error {
	try {
		// JavaScript's own RegExp decides what is valid, such as the property names in `\p{…}`.
		new RegExp(source, unicode ? 'u' : '');
		return { pattern: parser.parsePattern(source, 0, source.length, { unicode }), unicode };
	} catch (error) {
		return error as Error;
	}
}

function parseOrThrow(source: string, unicode: boolean): Parsed {
	const parsed = parseAs(source, unicode);
	if ('pattern' in parsed) return parsed;
	const reason = parsed.message.split(': ').at(-1)?.toLowerCase();
	throw new PatternError(`is not a regular expression (${reason}).`);
}

/** The `u` flag forbids `\'` and the dash in `[\w-.]`, which people write beside `\p{L}` all the same. */
function withStrictEscapes(source: string): string {
	return source.replace(
		/(\\[dws]|\\p\{[^}]*\})-(?!\])|\\([ -/:-@[-`{-~])|\\./gis,
		(match, set?: string, sign?: string) => {
			if (set !== undefined) return `${set}\\x2d`;
			return sign === undefined ? match : `\\x${sign.charCodeAt(0).toString(16)}`;
		},
	);
}

/** Other languages' syntax that JavaScript would take for plain letters. */
function rejectForeignSyntax(pattern: AST.Pattern): void {
	visitRegExpAST(pattern, {
		onCharacterEnter({ raw, value }) {
			const letter = String.fromCodePoint(value);
			if (raw === `\\${letter}` && /[a-z]/i.test(letter))
				throw new PatternError(
					`has ${raw}, which JavaScript reads as the letter ${letter}. Use ^ and $ for the ends, and \\p{L} for letters.`,
				);
		},
		onCharacterClassEnter({ raw }) {
			if (/\[:[a-z]+:\]$/.test(raw.slice(1)))
				throw new PatternError(
					'has a POSIX class, which JavaScript lacks. Write a range such as [a-z].',
				);
		},
	});
}

/** With the `u` flag, as JSON Schema asks. A pattern that is only valid without it is read without it. */
export function parsePattern(source: string): Parsed {
	// n8n lists a pattern through a RegExp without flags, so it must always be valid as one.
	const plain = parseOrThrow(source, false);
	const strict = parseAs(source, true);
	if ('pattern' in strict) return strict;
	if (/\\[pPu]\{/.test(source)) return parseOrThrow(withStrictEscapes(source), true);
	rejectForeignSyntax(plain.pattern);
	return plain;
}
