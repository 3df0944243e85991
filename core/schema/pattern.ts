import { RE2JS } from 're2js';

export interface Pattern {
	test(text: string): boolean;
}

/** JavaScript's `\s` and `.` cover other characters than RE2's. */
const SPACE =
	'\\t-\\r \\xa0\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}\\x{3000}\\x{feff}';
const OUTSIDE_CLASS: Record<string, string> = {
	'\\s': `[${SPACE}]`,
	'\\S': `[^${SPACE}]`,
	'.': '[^\\n\\r\\x{2028}\\x{2029}]',
};
const INSIDE_CLASS: Record<string, string> = { '\\s': SPACE, '\\b': '\\x08' };

/** An escape, a whole character class, or one character. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|./gs;

function toRe2(source: string): RE2JS {
	const plainProperties = source.replace(/(\\[pP]\{)(?:Script|sc|General_Category|gc)=/g, '$1');
	const translated = RE2JS.translateRegExp(plainProperties).replace(TOKEN, (token) =>
		token.startsWith('[')
			? token.replace(/\\./gs, (escape) => INSIDE_CLASS[escape] ?? escape)
			: (OUTSIDE_CLASS[token] ?? token),
	);
	return RE2JS.compile(translated, /\(\?<[=!]/.test(source) ? RE2JS.LOOKBEHINDS : 0);
}

/** Splits `^(?=a)(?!b)c` into checks that each run in linear time: `^a`, not `^b`, and `^c`. */
function splitLookaheads(source: string): Array<{ source: string; wanted: boolean }> {
	const checks: Array<{ source: string; wanted: boolean }> = [];
	let start = 1;
	let depth = 0;
	for (const { 0: token, index } of source.matchAll(TOKEN)) {
		if (token === '(') depth++;
		if (token === '|' && depth === 0) return [{ source, wanted: true }];
		if (token !== ')' || --depth > 0) continue;
		if (source.startsWith('^') && /^\(\?[=!]/.test(source.slice(start, start + 3))) {
			const wanted = source[start + 2] === '=';
			checks.push({ source: `^(?:${source.slice(start + 3, index)})`, wanted });
			start = index + 1;
		}
	}
	return [...checks, { source: source.slice(0, 1) + source.slice(start), wanted: true }];
}

/** Compiles a JavaScript pattern for a linear-time engine. Throws when that cannot be done. */
export function compilePattern(source: string): Pattern {
	const checks = splitLookaheads(source).map((check) => ({ ...check, regex: toRe2(check.source) }));
	return { test: (text) => checks.every(({ regex, wanted }) => regex.test(text) === wanted) };
}

const reason = (error: unknown): string =>
	(error instanceof Error ? error.message : '').split(': ').at(-1)?.toLowerCase() ?? '';

/** Why a pattern cannot be used, or undefined when it can. */
export function patternProblem(source: string): string | undefined {
	try {
		new RegExp(source);
	} catch (error) {
		return `is not a regular expression (${reason(error)}).`;
	}
	if (/^\/\^.*\/[a-z]*$|^\/.*\$\/[a-z]*$/s.test(source)) {
		return 'is written between slashes. Remove them, and any flags after them.';
	}
	if (source.match(TOKEN)?.some((token) => /^\\[1-9k]$/.test(token))) {
		return 'has a backreference, which cannot be checked in linear time. Write it without one.';
	}
	try {
		compilePattern(source);
		return undefined;
	} catch (error) {
		if (/\(\?[=!]/.test(source)) {
			return 'has a lookahead that cannot be checked in linear time. Lookaheads work only directly after a leading ^.';
		}
		return String(error).includes('repeat count')
			? 'repeats more than 1000 times. Use + or * with minLength and maxLength.'
			: `uses ${reason(error)}, which is not supported.`;
	}
}
