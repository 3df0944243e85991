// Puts quotes around text that YAML would take for syntax. Lines keep their numbers.
import { KEYWORDS } from '../../schema/keywords';
import { isComment, TOP_KEYS, type KeyLine } from './lines';

const PROSE_KEYS = new Set(
	'description when_to_use message deprecated title goal expected_result'.split(' '),
);
const STRUCTURE_KEYS = new Set([...KEYWORDS.keys(), ...TOP_KEYS].map((key) => key.toLowerCase()));
const WHOLE_QUOTATION = /^("([^"\\]|\\.)*"|'([^']|'')*')( +#.*)?$/s;
const SYNTAX_IN_PROSE = /^([[\]{}*&!|>%@`"',]|[-?] |#\S)|: |:$| #\S/;
/** Longer lines are machine-written, and the expressions for brackets are not linear. */
const LONGEST_FLOW_LINE = 2000;

/** A line under a prose key that is more likely a badly indented key than more prose. */
function looksLikeKey(line: string): boolean {
	const key = /^ *(?:- +\{? *)?([\w$]+) *:( |$)/.exec(line)?.[1];
	if (key === undefined || /^(examples?|note)$/i.test(key)) return false;
	return /^[a-z$_]/.test(key) || STRUCTURE_KEYS.has(key.toLowerCase());
}

function isMeantAsYaml(text: string, anchors: ReadonlySet<string>): boolean {
	const anchor = /^[&*]([\w-]+)/.exec(text)?.[1];
	return (
		WHOLE_QUOTATION.test(text) ||
		/^\{ *(\}|["']?[\w$]+["']? *:)/.test(text) ||
		/^\[ *["'].*\]$/s.test(text) ||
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
): string | undefined {
	if (key === 'pattern' && /^\[\S/.test(value) && below.length === 0) return JSON.stringify(value);
	if (!PROSE_KEYS.has(key) || /^[|>][+\-\d]*( +#.*)?$/.test(value)) return undefined;
	const more = below.filter((line) => !isComment(line)).map((line) => line.trim());
	if (more.some(looksLikeKey) || (value === '' && /^-( |$)/.test(more[0] ?? ''))) return undefined;
	if (isMeantAsYaml([value, ...more].join(' ').trim(), anchors)) return undefined;
	const text = [value, ...more]
		.map((line) => line.replace(/(^| )#( .*)?$/, '').trim())
		.filter((line) => line !== '')
		.join(' ');
	const isUnclosedQuotation = /^"[^"]*$/.test(text);
	return SYNTAX_IN_PROSE.test(text) && !isUnclosedQuotation ? JSON.stringify(text) : undefined;
}

const QUOTED = /"(?:[^"\\]|\\.)*"|(?<=[\s[{,])'[^']*'/.source;
const CURLY_QUOTED = new RegExp(
	`${QUOTED}|(?<=(?:^|[[{,:]|^ *-) *)(?:[“„]([^“”"]*)[”“]|‘([^‘’]*)’)(?= *(?:[,:\\]}]|$))`,
	'g',
);
const FLOW_PROSE = new RegExp(
	`${QUOTED}|(?<=(?:^|[{,]) *(?:description|message|when_to_use): +)([^\\s"'{[|>][^{}]*?)(?=, *[\\w$]+: |,? *\\}|,$)`,
	'g',
);
const LIST_TYPE = new RegExp(`${QUOTED}|(?<=: +)(\\w+(?:\\[\\])+)(?= *[,}])`, 'g');

/** "…, required false" is a key that lost its colon or its comma, not the end of a sentence. */
function hidesKey(text: string): boolean {
	const words = [...text.matchAll(/, *([\w$]+)(?: +\S+)?(?=,|$)| ([a-z$]\w*):/g)];
	return words.some(([, bare, keyed]) => KEYWORDS.has(bare ?? keyed ?? ''));
}

export function straightenQuotes(line: string): string {
	if (line.length > LONGEST_FLOW_LINE || !/[“„‘]/.test(line)) return line;
	return line.replace(CURLY_QUOTED, (match, double?: string, single?: string) => {
		if (double !== undefined) return `"${double}"`;
		return single === undefined ? match : `'${single}'`;
	});
}

/** Mends a line that is inside `{ }` or `[ ]`. */
export function quoteInBrackets(line: string): string {
	if (line.length > LONGEST_FLOW_LINE) return line;
	return straightenQuotes(line)
		.replace(LIST_TYPE, (match, type?: string) => (type === undefined ? match : `"${type}"`))
		.replace(FLOW_PROSE, (match, text?: string) =>
			text !== undefined && /^[@`%]|[,[\]]|: | #/.test(text) && !hidesKey(text)
				? JSON.stringify(text)
				: match,
		);
}
