// Puts quotes around text that YAML would take for syntax. Lines keep their numbers.
import { KEYWORDS } from '../../../schema/keywords';
import { isTypeName } from '../inputs/type';
import { isComment, TOP_KEYS, type KeyLine } from './lines';

const PROSE_KEYS = new Set(
	'description when_to_use message deprecated title goal expected_result solution'.split(' '),
);
/** Under `outputs`, these are prose if they start on the key's own line. */
const OUTPUT_PROSE_KEYS = new Set(['success', 'when']);
const STRUCTURE_KEYS = new Set([...KEYWORDS.keys(), ...TOP_KEYS].map((key) => key.toLowerCase()));
const WHOLE_QUOTATION = /^("([^"\\]|\\.)*"|'([^']|'')*')( +#.*)?$/s;
const SYNTAX_IN_PROSE = /^([[\]{}*&!|>%@`"',]|[-?] |#\S)|: |:$| #/;
/** "The # of guests" is prose, where "The guests # a note" has a comment. */
const COMMENT = /(^| )#( (?!(of|to|or|and|in|for|is|sign|symbol)\b).*)?$/;

/** A line under a prose key that is more likely a badly indented key than more prose. */
function looksLikeKey(line: string): boolean {
	const [, key, value = ''] = /^ *(?:- +\{? *)?([\w$]+) *:(?: +(.*)|$)/.exec(line) ?? [];
	if (key === undefined || /^(examples?|note)$/i.test(key)) return false;
	const isSentence = /^[^[{].* /.test(value);
	return STRUCTURE_KEYS.has(key.toLowerCase()) || (/^[a-z$_]/.test(key) && !isSentence);
}

/** In a map of inputs, one may be named like a prose key: `solution: [string, null]`. */
function isTypeList(text: string): boolean {
	const names = /^\[(.*,.*)\]$/.exec(text.slice(0, 200))?.[1]?.split(',');
	return names?.every((name) => isTypeName(name.trim())) ?? false;
}

function isMeantAsYaml(text: string, anchors: ReadonlySet<string>): boolean {
	const anchor = /^[&*]([\w-]+)/.exec(text)?.[1];
	return (
		WHOLE_QUOTATION.test(text) ||
		/^[“„‘][^“”‘’]*[”“’]$/.test(text) ||
		(/^\{ *(\}|["']?[\w$]+["']? *:)/.test(text) && !/^[^{]*\{[^{}]*\} *\w/.test(text)) ||
		/^\[ *["'][^\]]*\]$/s.test(text) ||
		text === '[]' ||
		isTypeList(text) ||
		(anchor !== undefined && anchors.has(anchor))
	);
}

/** Names that are both set (`&a`) and used (`*a`). Any other `*word` or `&word` is prose. */
export function usedAnchors(text: string): Set<string> {
	const names = (pattern: RegExp): string[] =>
		[...text.matchAll(pattern)].map(([, name = '']) => name);
	const aliases = new Set(names(/\*([\w-]+)/g));
	return new Set(names(/&([\w-]+)/g).filter((name) => aliases.has(name)));
}

/** The value of a key and of the lines under it as one quoted text, if it is prose that needs that. */
export function quotedProse(
	{ key, value }: KeyLine,
	below: string[],
	anchors: ReadonlySet<string>,
	isInOutputs: boolean,
): string | undefined {
	if (below.length === 0) {
		const isPattern = key === 'pattern' && /^\[\S/.test(value) && value !== '[]';
		// A colour or a channel, which YAML would drop as a comment.
		const isTag = ['default', 'const', 'example'].includes(key) && /^#\S/.test(value);
		if (isPattern || isTag) return JSON.stringify(value.replace(/ #( .*)?$/, '').trim());
	}
	const isOutputProse = isInOutputs && OUTPUT_PROSE_KEYS.has(key) && /^[^#[{]/.test(value);
	if (!(PROSE_KEYS.has(key) || isOutputProse) || /^[|>][+\-\d]*( +#.*)?$/.test(value))
		return undefined;
	const more = below.filter((line) => !isComment(line)).map((line) => line.trim());
	if (more.some(looksLikeKey) || (value === '' && /^-( |$)/.test(more[0] ?? ''))) return undefined;
	if (isMeantAsYaml([value, ...more].join(' ').trim(), anchors)) return undefined;
	const text = [value, ...more]
		.map((line) => line.replace(COMMENT, '').trim())
		.filter((line) => line !== '')
		.join(' ');
	const isUnclosedQuotation = /^"[^"]*$/.test(text);
	return SYNTAX_IN_PROSE.test(text) && !isUnclosedQuotation ? JSON.stringify(text) : undefined;
}
