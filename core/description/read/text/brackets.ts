// Mends lines inside `{ }` and `[ ]`, and curly quotes.
import { KEYWORDS } from '../../../schema/keywords';

/** Longer lines are machine-written, and these expressions are not linear. */
const LONGEST_FLOW_LINE = 2000;

const QUOTED = /"(?:[^"\\]|\\.)*"|(?<=[\s[{,])'[^']*'/.source;
const CURLY_QUOTED = new RegExp(
	`${QUOTED}|(?<=(?:^|[[{,:]|^ *-) *)(?:[“„]([^“”"]*)[”“]|‘([^‘’]*)’)(?= *(?:[,:\\]}]|$))`,
	'g',
);
const FLOW_PROSE = new RegExp(
	`${QUOTED}|(?<=(?:^|[{,]) *(?:description|message|when_to_use|solution|success): +)([^\\s"'{[|>][^{}]*?)(?=, *[\\w$]+: |,? *\\}|,$)`,
	'g',
);
const SCRIPT_COMMENT = new RegExp(`${QUOTED}|(?<=^|[\\s,{[])(//.*|/\\*.*?\\*/)`, 'g');
const LIST_TYPE = new RegExp(`${QUOTED}|(?<=: +)(\\w+(?:\\[\\])+)(?= *[,}])`, 'g');

/** "…, then retry" and "…, not both" are prose, although they start with a keyword. */
const isBareKeyword = (word: string): boolean =>
	KEYWORDS.has(word) && !['if', 'then', 'else', 'not'].includes(word);

/** "…, required false" is a key that lost its colon or its comma, not the end of a sentence. */
function hidesKey(text: string): boolean {
	const words = [...text.matchAll(/, *([\w$]+)(?: +\S+)?(?=,|$)| ([a-z$]\w*):/g)];
	return words.some(([, bare, keyed]) => KEYWORDS.has(keyed ?? '') || isBareKeyword(bare ?? ''));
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
		.replace(SCRIPT_COMMENT, (match, comment?: string) => (comment === undefined ? match : ''))
		.replace(LIST_TYPE, (match, type?: string) => (type === undefined ? match : `"${type}"`))
		.replace(FLOW_PROSE, (match, text?: string) =>
			text !== undefined && /^[@`%]|[,[\]]|: | #/.test(text) && !hidesKey(text)
				? JSON.stringify(text)
				: match,
		);
}
