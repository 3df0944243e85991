// Finds the description among fences and prose. What is around it is blanked, so lines keep their numbers.
import { fold, misspellings } from '../../../words';
import { DescriptionError, NotAtdfError } from '../../error';
import { SECOND_DOCUMENT } from '../yaml/advice';
import { isAttempt, isPartial, isSentence } from './attempt';
import { indentOf, isBlank, isComment, keyLine, TOP_KEYS } from './lines';

const FENCE = /^ *((```|~~~)[^:]*$|--- *(#.*)?$|\.\.\. *$)/;
const OPENS_JSON = /^ *[{[] *($|\/[/*]|["“{]|[\w$]+ *:)/;
const hasKey = (keys: string): RegExp =>
	new RegExp(`^ *(- +)?(${keys}) *:|["“'](${keys})["”'] *:|^ *(- +)?[{[].*\\b(${keys}):`);
const HAS_INPUTS = hasKey('how_to_use|inputs|inputSchema|input_schema|tools');
const HAS_WORDING = hasKey('description|when_to_use|tool_id');
const HAS_SCHEMA = hasKey('properties');

const TOP_KEYS_FOLDED = new Set([...TOP_KEYS, 'tools'].map(fold));
const DECISIVE =
	'description when_to_use how_to_use inputs inputSchema outputSchema rules sensitive synonyms deprecated result_fields'.split(
		' ',
	);

/** The start of a line, if that is a decisive key in any spelling. */
function decisiveKey(line: string): string | undefined {
	const key = /^ *([A-Za-z][\w ]{3,20}?)( *:| \[)/.exec(line)?.[1];
	return key !== undefined && misspellings(key, DECISIVE).length > 0 ? key : undefined;
}

/** A line that changes what a tool accepts or says, and so may never be taken for prose. */
function matters(line: string): boolean {
	// "Description: this tool…" is a heading in prose; "Sensitive: [pin]" is not.
	if (/^[a-z]/.test(decisiveKey(line) ?? '') || (/: *[[{]/.test(line) && decisiveKey(line)))
		return true;
	return /^ *- +(\{ *(name|field|at_least_one_of):|(name|field): *\S+ *$|at_least_one_of:)/.test(
		line,
	);
}

/** "Note: ask billing" is prose; "descripton: …" is a key that deserves its own error. */
function isKey(line: string): boolean {
	const key = keyLine(line)?.key;
	if (key !== undefined && (/^[a-z_$]/.test(key) || TOP_KEYS_FOLDED.has(fold(key)))) return true;
	return decisiveKey(line) !== undefined;
}

type LineRange = [start: number, end: number];

function fencedSections(lines: string[]): LineRange[] {
	const starts = lines.filter((line) => HAS_INPUTS.test(line) || HAS_WORDING.test(line));
	// A fence that is indented further than the keys is inside some value.
	const depth = starts.reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
	const sections: LineRange[] = [];
	let start = 0;
	lines.forEach((line, index) => {
		if (!FENCE.test(line) || indentOf(line) > depth) return;
		sections.push([start, index]);
		start = index + 1;
	});
	return [...sections, [start, lines.length]];
}

function isProseAboutInputs(section: string[]): boolean {
	return section.filter((line) => HAS_INPUTS.test(line)).every(isSentence) && !isAttempt(section);
}

function chooseSection(lines: string[], mayBePartial: boolean): LineRange {
	const sections = fencedSections(lines);
	const having = (pattern: RegExp): LineRange[] =>
		sections.filter((range) => lines.slice(...range).some((line) => pattern.test(line)));
	const [first, second] = having(HAS_INPUTS);
	if (second) {
		throw new DescriptionError(SECOND_DOCUMENT, { line: second[0] + 1, column: 1 });
	}
	if (first && !isProseAboutInputs(lines.slice(...first))) return first;
	const isMeant = (range: LineRange): boolean => isAttempt(lines.slice(...range));
	const section =
		having(HAS_WORDING).find(isMeant) ??
		sections.find((range) => mayBePartial && isPartial(lines.slice(...range).join('\n'))) ??
		having(HAS_SCHEMA).find(isMeant);
	if (!section) throw new NotAtdfError();
	return section;
}

function withoutProse(lines: string[], [from, to]: LineRange): LineRange {
	const section = lines.slice(from, to);
	const start = section.findIndex(
		(line) => isKey(line) || OPENS_JSON.test(line) || /^ *-( +\{.*)?$/.test(line),
	);
	const first = section[start];
	if (first === undefined) throw new NotAtdfError();
	if (OPENS_JSON.test(first)) {
		const last = section.findLastIndex((line) =>
			/^ *[}\]]|^ *["“{[].*[}\]] *$|[}\]]{2} *$/.test(line),
		);
		return [from + start, last < start ? to : from + last + 1];
	}
	const isCatalog = /^ *-/.test(first);
	const isProse = (line: string, index: number): boolean => {
		if (isBlank(line) || indentOf(line) > indentOf(first) || isComment(line) || isKey(line))
			return false;
		// A list under a key may stand at the key's own indentation. After a gap it is a list in prose.
		if (/^ *-( |$)/.test(line))
			return (
				!isCatalog &&
				isBlank(section[index - 1] ?? '') &&
				/^ *- \S+ \S+ \S/.test(line) &&
				!keyLine(line)
			);
		return !/^ *([}\]]|<<:)/.test(line);
	};
	const isIndentedKey = (line: string): boolean =>
		indentOf(line) > indentOf(first) && /^ *[a-z_$][\w$]*:( |$)/.test(line);
	const lastKey = section.findLastIndex((line) => matters(line) || isIndentedKey(line));
	const end = section.findIndex(
		(line, index) => index > Math.max(start, lastKey) && isProse(line, index),
	);
	return [from + start, end < 0 ? to : from + end];
}

/** Trimming an indented block takes the indent off its first line alone. This puts it back. */
function restoreFirstIndent(lines: string[], [start, end]: LineRange): void {
	const first = keyLine(lines[start] ?? '');
	const rest = lines.slice(start + 1, end).filter((line) => !isBlank(line) && !isComment(line));
	const indent = rest.reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
	const isTopKey = (line: string): boolean =>
		indentOf(line) === indent && /^ *(how_to_use|inputSchema):/.test(line);
	if (first?.column === 0 && first.value !== '' && rest.some(isTopKey)) {
		lines[start] = ' '.repeat(indent) + lines[start];
	}
}

export function isolateBlock(
	lines: string[],
	mayBePartial: boolean,
): { block: string[]; prose: string } {
	const [start, end] = withoutProse(lines, chooseSection(lines, mayBePartial));
	const block = lines.map((line, index) => {
		if (index >= start && index < end) return line;
		if (!matters(line)) return '';
		throw new DescriptionError(
			'This line is outside the block that holds the description. Move it inside, or remove it.',
			{ line: index + 1, column: indentOf(line) + 1 },
		);
	});
	restoreFirstIndent(block, [start, end]);
	const around = lines
		.toSpliced(start, end - start)
		.filter((line) => !FENCE.test(line) && !isComment(line));
	return { block, prose: around.join('\n').trim() };
}
