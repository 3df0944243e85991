// Walks a block's lines and makes valid YAML of prose and of free-form `outputs`. Lines keep their numbers.
import { LIMITS } from '../../../limits';
import { DescriptionError } from '../../error';
import { parseYaml, type ParsedYaml } from '../yaml/parse';
import { quoteInBrackets, straightenQuotes } from './brackets';
import { endOfValue, indentOf, keyLine, type KeyLine } from './lines';
import { endOfOutputs, findSwallowed, parseOutputs } from './outputs';
import { quotedProse, usedAnchors } from './prose';

type Embedded = Map<number, ParsedYaml | DescriptionError>;

const LIST_KEYS = ['inputs', 'rules', 'tools', 'enum', 'required', 'sensitive'];

/** Word processors turn the hyphen of a list into a dash or a bullet. */
function rejectOddHyphen(line: string, index: number, parents: KeyLine[]): void {
	const sign = /^ *([\u2010-\u2015\u2212•])\s/.exec(line)?.[1];
	const parent = sign && parents.findLast(({ column }) => column <= indentOf(line));
	if (!parent || !LIST_KEYS.includes(parent.key)) return;
	const reason = `This entry starts with "${sign}", and a list needs a plain hyphen. Type "-" in its place.`;
	throw new DescriptionError(reason, { line: index + 1, column: indentOf(line) + 1 });
}

export function parseBlock(block: string[]): ParsedYaml {
	const embedded: Embedded = new Map();
	return { ...parseYaml(mend(block, embedded), { mayBeCatalog: true }), embedded };
}

function outputsAsJson(block: string[], line: number, embedded: Embedded): string {
	const written = block.join('\n');
	const parsed = parseOutputs(written, mend(block), line);
	embedded.set(line, parsed);
	return JSON.stringify(parsed instanceof DescriptionError ? written.trim() : parsed.value);
}

/** Without `embedded`, the block is the inside of `outputs`. */
function mend(block: string[], embedded?: Embedded): string {
	const opening = block.find((line) => line.trim() !== '') ?? '';
	if (/^ *[{[]/.test(opening)) return block.map(quoteInBrackets).join('\n');

	const lines = [...block];
	const anchors = usedAnchors(lines.join('\n'));
	const parents: KeyLine[] = [];
	const outputs: Array<{ below: string[]; firstLine: number }> = [];
	let hasInputs = false;

	/** Mends the value of a key, if that is documentation or prose. Returns the index after it. */
	function mendValue(entry: KeyLine, index: number): number | undefined {
		while ((parents.at(-1)?.column ?? -1) >= entry.column) parents.pop();
		hasInputs ||= /^input(s|_?schema)$/i.test(entry.key);
		const isOutputs =
			embedded !== undefined &&
			entry.key === 'outputs' &&
			(parents.at(-1)?.key ?? 'how_to_use') === 'how_to_use';
		const end = (isOutputs ? endOfOutputs : endOfValue)(lines, index, entry.column);
		const below = lines.slice(index + 1, end);
		if (isOutputs) outputs.push({ below, firstLine: index + 2 });
		const quoted = isOutputs
			? outputsAsJson([entry.value, ...below], index + 1, embedded)
			: quotedProse(entry, below, anchors, embedded === undefined);
		if (quoted === undefined) return undefined;
		lines.fill('', index, end)[index] = `${entry.head} ${quoted}`;
		return end;
	}

	// Past the depth limit the parser refuses the text anyway.
	for (
		let index = 0, end = 0;
		index < lines.length && parents.length <= LIMITS.depth;
		index = end
	) {
		const line = lines[index] ?? '';
		if (embedded) rejectOddHyphen(line, index, parents);
		const entry = keyLine(line);
		const mendedTo = entry && mendValue(entry, index);
		end = mendedTo ?? index + 1;
		if (mendedTo !== undefined) continue;

		const value = entry?.value ?? line.replace(/^ *(- +)?/, '');
		if (entry && /^(&\S+ *)?(#.*)?$/.test(value)) {
			parents.push(entry);
			continue;
		}
		// Under a value, what follows is more of that value.
		const isInBrackets = /^[{[]/.test(value);
		const isBlockOfText = /^[|>][+\-\d]*$/.test(value);
		if (entry || isInBrackets || isBlockOfText)
			end = endOfValue(lines, index, entry?.column ?? indentOf(line));
		if (isInBrackets)
			for (let at = index; at < end; at++) lines[at] = quoteInBrackets(lines[at] ?? '');
		else lines[index] = straightenQuotes(line).replace(/^( *- +)(#[\w-]+) *$/, '$1"$2"');
	}

	for (const { below, firstLine } of outputs) {
		const swallowed = findSwallowed(below, firstLine, hasInputs);
		if (swallowed) throw swallowed;
	}
	return lines.join('\n');
}
