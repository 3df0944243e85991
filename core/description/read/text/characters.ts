// Undoes what web pages, chats, terminals and Windows do to characters. Lines keep their numbers.

const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/g;
const QUOTED_OR_ODD_SPACE = new RegExp(
	`(?<=^|[\\s:,[{])(?:"(?:[^"\\\\\\n]|\\\\.)*"|'[^'\\n]*')|${ODD_SPACE.source}`,
	'g',
);

const TERMINAL_COLOUR = new RegExp(`${String.fromCharCode(0x1b)}\\[[\\d;]*m`, 'g');

function plainSpaces(text: string): string {
	if (text.search(ODD_SPACE) < 0) return text;
	// Between quotes an odd space may be meant, unless the page has turned every space into one.
	if (!text.includes(' ')) return text.replace(ODD_SPACE, ' ');
	return text.replace(QUOTED_OR_ODD_SPACE, (match) => (match.length === 1 ? ' ' : match));
}

export function cleanCharacters(text: string): string {
	const unixText = text.replace(/\r\r\n|\r\n?/g, '\n').replace(TERMINAL_COLOUR, '');
	const cleaned = plainSpaces(unixText.replace(/[\ufeff\u200b\u200e\u200f\u2060]/g, ''));
	const isQuotation = cleaned.split('\n').every((line) => line.startsWith('>') || !line.trim());
	return isQuotation ? cleaned.replace(/^>/gm, ' ') : cleaned;
}

/** The text with indenting tabs as spaces: one reading, or several when tabs and spaces are mixed. */
export function tabReadings(text: string): string[] {
	const indents = text.match(/^[ \t]+/gm) ?? [];
	const isMixed = indents.some((i) => i.includes('\t')) && indents.some((i) => i.includes(' '));
	return (isMixed ? [2, 4, 8] : [2]).map((width) =>
		text.replace(/^([ \t]*)(-\t|[\w$]+:\t)?/gm, (_match, indent: string, opener?: string) => {
			let column = 0;
			for (const char of indent) column += char === '\t' ? width - (column % width) : 1;
			return ' '.repeat(column) + (opener?.replace('\t', ' ') ?? '');
		}),
	);
}
