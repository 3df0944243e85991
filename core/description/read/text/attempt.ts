// Tells a description that has gone wrong from prose that happens to have a line like "description: …".
import { KEYWORDS } from '../../../schema/keywords';
import { misspellings } from '../../../words';
import { isBlank, isComment, keyLine, TOP_KEYS } from './lines';

/** No prose has these. */
const OWN_KEYS = ['how_to_use', 'when_to_use', 'inputSchema'];
const INPUT_KEYS = ['inputs', 'parameters', 'params', 'arguments', 'args', 'properties', 'tool_id'];

const keyOf = (line: string): string | undefined =>
	/^ *(?:[-{] *)?["“']?([\w$-]{3,30})["”']? *(?::|$)/.exec(line)?.[1];

function hasKey(lines: string[], keys: string[]): boolean {
	return lines.some((line) => misspellings(keyOf(line) ?? '', keys).length > 0);
}

function opensAsDescription(lines: string[]): boolean {
	const first = lines.find((line) => !isBlank(line) && !isComment(line)) ?? '';
	const key = keyLine(first)?.key ?? '';
	return /^ *[{[]/.test(first) || TOP_KEYS.includes(key) || KEYWORDS.has(key);
}

/** For a section that has no proper key for its inputs. */
export function isAttempt(lines: string[]): boolean {
	if (hasKey(lines, OWN_KEYS)) return true;
	if (!opensAsDescription(lines)) return false;
	const hasInput = lines.some((line) =>
		/^ *- +(\{ *)?name:|^ *how to use:|^ *\{.*properties["”']? *:/i.test(line),
	);
	return hasInput || hasKey(lines, INPUT_KEYS);
}

/** "inputs: the ID of a video" is a sentence, where `inputs:` and `inputs: […]` open a structure. */
export function isSentence(line: string): boolean {
	const entry = keyLine(line);
	return (entry?.key === 'inputs' || entry?.key === 'tools') && /^[\p{L}\d]/u.test(entry.value);
}

/** Keys with values that only a description has. `rules: never call it twice` is prose. */
const PARTIAL_SIGNS = [
	/^ *effect *: *["']?([Rr]eads|[Aa]dds|[Cc]hanges|READS|ADDS|CHANGES)["']? *(#.*)?$/m,
	/(^|[{,]) *["']?output(S|_s)chema["']? *:\s*(\{|(type|properties|required|\$ref) *:)/m,
	/^ *annotations *:\s*(\{ *)?\w+Hint *:/m,
	/^time_zone *: *["']?\w+\/[\w/+-]+["']? *$/m,
	/^ *- +\{ *tool_id *:/m,
	/(^|[{,]) *["']?result[_ ]?fields?["']? *:\s*(\{ *)?["']?(keep|hide)/im,
	/^ *sensitive *: *(\[|\n *- +[\w.-]+ *$)/m,
	/^ *rules *:\s*(\[ *)?(- +)?(\{ *)?(field|at_least_one_of|code|message) *:/m,
	/^ *synonyms *:\s*(\{ *)?[\w.-]+ *:\s*(\{ *)?[^\n:]{1,80}: *\[/m,
	/^ *outputs *:\s*(\{ *)?(success *:.*[\n,]\s*)?failure *:\s*(\[ *)?(- +)?(\{ *)?code *:/m,
];

/** Whether a text without inputs still says something of a tool, such as `effect: reads`. */
export const isPartial = (text: string): boolean => PARTIAL_SIGNS.some((sign) => sign.test(text));
