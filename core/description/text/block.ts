// Finds the description among fences and prose. What is around it is blanked, so lines keep their numbers.
import { DescriptionError, NotAtdfError } from '../error';
import { indentOf, isBlank, isComment, keyLine, TOP_KEYS } from './lines';

const FENCE = /^ *(```|~~~|--- *(#.*)?$|\.\.\. *$)/;
const OPENS_JSON = /^ *[{[] *($|["“{]|[\w$]+ *:)/;
const HAS_INPUTS =
	/(^ *(- +)?|["“'{,] ?)(how_to_use|inputs|inputSchema|input_schema|tools)["”']? *:/;
const HAS_WORDING = /(^ *(- +)?|["“'{,] ?)(description|when_to_use|tool_id)["”']? *:/;
/** A line that changes what a tool accepts or says, and so may never be taken for prose. */
const MATTERS =
	/^ *(- +(\{ *)?(name|field|at_least_one_of)|how_to_use|when_to_use|description|inputs|(in|out)putSchema|rules|sensitive|synonyms|deprecated|type|required|enum|default|format|pattern|m(in|ax)(imum|Length|Items))( *:| \[)/;

const TOP_KEYS_LOWER = new Set([...TOP_KEYS, 'tools'].map((key) => key.toLowerCase()));

/** "Note: ask billing" is prose; "descripton: …" is a key that deserves its own error. */
function isKey(line: string): boolean {
	const key = keyLine(line)?.key;
	return key !== undefined && (/^[a-z_$]/.test(key) || TOP_KEYS_LOWER.has(key.toLowerCase()));
}

type Range = [start: number, end: number];

function fencedSections(lines: string[]): Range[] {
	const starts = lines.filter((line) => HAS_INPUTS.test(line) || HAS_WORDING.test(line));
	// A fence that is indented further than the keys is inside some value.
	const depth = starts.reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
	const sections: Range[] = [];
	let start = 0;
	lines.forEach((line, index) => {
		if (!FENCE.test(line) || indentOf(line) > depth) return;
		sections.push([start, index]);
		start = index + 1;
	});
	return [...sections, [start, lines.length]];
}

function chooseSection(lines: string[]): Range {
	const sections = fencedSections(lines);
	const having = (pattern: RegExp): Range[] =>
		sections.filter((range) => lines.slice(...range).some((line) => pattern.test(line)));
	const [first, second] = having(HAS_INPUTS);
	if (second) {
		throw new DescriptionError(
			'A second description starts here. Keep one, or list them all under "tools".',
			{ line: second[0] + 1, column: 1 },
		);
	}
	const section = first ?? having(HAS_WORDING)[0];
	if (!section) throw new NotAtdfError();
	return section;
}

function withoutProse(lines: string[], [from, to]: Range): Range {
	const section = lines.slice(from, to);
	const start = section.findIndex(
		(line) => isKey(line) || OPENS_JSON.test(line) || /^ *-$/.test(line),
	);
	const first = section[start];
	if (first === undefined) throw new NotAtdfError();
	if (OPENS_JSON.test(first)) {
		const last = section.findLastIndex((line) => /^ *[}\]]|[}\]] *$/.test(line));
		return [from + start, last < start ? to : from + last + 1];
	}
	const isProse = (line: string): boolean =>
		!isBlank(line) &&
		indentOf(line) <= indentOf(first) &&
		!(isComment(line) || isKey(line) || /^ *(-( |$)|[}\]]|<<:)/.test(line));
	const lastKey = section.findLastIndex((line) => MATTERS.test(line));
	const end = section.findIndex((line, index) => index > Math.max(start, lastKey) && isProse(line));
	return [from + start, end < 0 ? to : from + end];
}

/** Trimming an indented block takes the indent off its first line alone. This puts it back. */
function restoreFirstIndent(lines: string[], [start, end]: Range): void {
	const first = keyLine(lines[start] ?? '');
	const rest = lines.slice(start + 1, end).filter((line) => !isBlank(line) && !isComment(line));
	const indent = rest.reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
	const isTopKey = (line: string): boolean =>
		indentOf(line) === indent && /^ *(how_to_use|inputSchema):/.test(line);
	if (first?.column === 0 && first.value !== '' && rest.some(isTopKey)) {
		lines[start] = ' '.repeat(indent) + lines[start];
	}
}

export function isolateBlock(lines: string[]): string[] {
	const [start, end] = withoutProse(lines, chooseSection(lines));
	const block = lines.map((line, index) => {
		if (index >= start && index < end) return line;
		if (!MATTERS.test(line)) return '';
		throw new DescriptionError(
			'This line is outside the block that holds the description. Move it inside, or remove it.',
			{ line: index + 1, column: indentOf(line) + 1 },
		);
	});
	restoreFirstIndent(block, [start, end]);
	return block;
}
