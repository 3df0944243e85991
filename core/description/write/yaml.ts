// YAML that the reader of pasted text takes as it is, with nothing in it to mend.
import { Document, visit } from 'yaml';

/** Characters that the reader would take for damage from pasting. */
const FRAGILE = /[\t\u00a0\u2000-\u200f\u2028\u2029\u202f\u2060\u3000\ufeff]/g;
/** Paragraphs that a `|` block holds without an indicator for their spaces or their last line. */
const PARAGRAPHS = /^\S(?![^]*[ \r]\n)[^]*\S\n?$/;

function needsQuotes(text: string, isKey: boolean): boolean {
	if (text.search(FRAGILE) >= 0 || /[“„‘\r]/.test(text)) return true;
	if (text.includes('\n')) return isKey || !PARAGRAPHS.test(text);
	return text === '<<' || /^(```|~~~|---|\.\.\.)/.test(text);
}

/** Writes a value as YAML that the description reader reads back unchanged. */
export function toYaml(value: unknown): string {
	const document = new Document(value, { aliasDuplicateObjects: false });
	visit(document, {
		Scalar(role, node) {
			if (typeof node.value === 'string' && needsQuotes(node.value, role === 'key'))
				node.type = 'QUOTE_DOUBLE';
		},
	});
	return document
		.toString({ lineWidth: 0, doubleQuotedAsJSON: true })
		.replace(FRAGILE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
