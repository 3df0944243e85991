// n8n's output table shows each line break as `\n`, and its JSON view also escapes quotes and backslashes.
import { parseJson } from '../../../json';
import { LIMITS } from '../../../limits';
import { DescriptionError } from '../../error';

const BREAK_BEFORE_KEY = /\\n {0,200}(- )?(\\?")?[\w$]{1,64}(\\?")?:/;
/** One line of JSON or of YAML in brackets, whose `\n` are escapes inside its texts. */
const IS_ONE_LINE_IN_BRACKETS = /^[{[](?!(\\r)?\\n)/;
const QUOTED_VALUE_OR_BREAK =
	/(?<=[:,[-] ?)(?:'(?:[^']|''){0,2000}'|"(?:[^"\\]|\\.){0,2000}")(?=(?:\\r)?\\n|,| *[}\]]|$)|\\\\|(?:\\r)?\\n/g;

/**
 * Restores line breaks in text from n8n's output table. A `\n` inside a quoted value is the
 * author's own, and stays.
 */
function fromTable(text: string): string {
	return text.replace(QUOTED_VALUE_OR_BREAK, (match) => (/^\\[rn]/.test(match) ? '\n' : match));
}

function fromOneLine(line: string): string {
	const whole = parseJson(line);
	if (typeof whole === 'string') return whole;
	const bare = /^(["']).*\1$/s.test(line) ? line.slice(1, -1) : line;
	const unescaped = parseJson(`"${bare}"`);
	if (typeof unescaped !== 'string') return fromTable(bare);
	if (bare.includes('\\"')) return unescaped;
	if (!bare.includes('\\\\')) return fromTable(bare);
	throw new DescriptionError(
		'The description is on one line, with \\n for its line breaks, so \\\\ could be one backslash or two. Copy it from the JSON view, with the quotes around it.',
	);
}

export function withLineBreaks(pasted: string): string {
	if (pasted.length > LIMITS.descriptionBytes || !pasted.includes('\\n')) return pasted;
	const lines = pasted.trim().split(/\r?\n/);
	const [first = ''] = lines;
	if (lines.length > 1) {
		const isMarked = lines.length > 2 && lines.slice(0, -1).every((line) => line.endsWith('\\n'));
		return isMarked ? pasted.replace(/\\n(?=\r?\n|$)/g, '') : pasted;
	}
	return BREAK_BEFORE_KEY.test(first) && !IS_ONE_LINE_IN_BRACKETS.test(first)
		? fromOneLine(first)
		: pasted;
}
