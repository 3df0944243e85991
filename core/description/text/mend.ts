// Walks a block's lines and makes valid YAML of prose and of free-form `outputs`.
import { DescriptionError } from '../error';
import { parseYaml } from '../yaml';
import { endOfValue, indentOf, keyLine, type KeyLine } from './lines';
import { quotedProse, quoteInBrackets, straightenQuotes, usedAnchors } from './prose';

/** `outputs` is documentation: what YAML cannot read is kept as text. */
function outputsAsJson({ value }: KeyLine, below: string[], firstLine: number): string {
	const indent = indentOf(below[0] ?? '');
	const misplaced = below.findIndex(
		(line) => /^ *inputs: *$/.test(line) && indentOf(line) <= indent,
	);
	const text = [value, ...below].join('\n');
	if (misplaced >= 0 && /^ *- +(\{ *)?name:/.test(below[misplaced + 1] ?? '')) {
		const position = { line: firstLine + misplaced + 1, column: indent + 1 };
		throw new DescriptionError('"inputs" is indented under "outputs". Line the two up.', position);
	}
	try {
		return JSON.stringify(parseYaml(text).value);
	} catch {
		return JSON.stringify(text.trim());
	}
}

/** A list may stand at its key's own indentation, and so may a closing bracket. */
function endOfOutputs(lines: string[], index: number, column: number): number {
	let end = endOfValue(lines, index, column);
	while (indentOf(lines[end] ?? '') === column && /^ *(- |[}\]])/.test(lines[end] ?? '')) {
		end = endOfValue(lines, end, column);
	}
	return end;
}

export function mendBlock(block: string[]): string {
	const lines = [...block];
	const anchors = usedAnchors(lines.join('\n'));
	const parents: KeyLine[] = [];
	const opening = lines.find((line) => line.trim() !== '') ?? '';
	if (/^ *[{[]/.test(opening)) return lines.map(quoteInBrackets).join('\n');

	for (let index = 0; index < lines.length; index++) {
		const line = lines[index] ?? '';
		const entry = keyLine(line);
		let end = index + 1;
		const replaceValue = (value: string): void => {
			lines.fill('', index, end)[index] = `${entry?.head} ${value}`;
		};

		if (entry) {
			while ((parents.at(-1)?.column ?? -1) >= entry.column) parents.pop();
			const isOutputs =
				entry.key === 'outputs' && (parents.at(-1)?.key ?? 'how_to_use') === 'how_to_use';
			end = (isOutputs ? endOfOutputs : endOfValue)(lines, index, entry.column);
			const below = lines.slice(index + 1, end);
			const quoted = isOutputs
				? outputsAsJson(entry, below, index + 1)
				: /^[“„‘][^“”‘’]*[”“’]$/.test(entry.value)
					? undefined
					: quotedProse(entry, below, anchors);
			if (quoted !== undefined) {
				replaceValue(quoted);
				index = end - 1;
				continue;
			}
		}

		const value = entry?.value ?? line.replace(/^ *(- +)?/, '');
		if (/^[{[]/.test(value)) {
			if (!entry) end = endOfValue(lines, index, indentOf(line));
			for (let at = index; at < end; at++) lines[at] = quoteInBrackets(lines[at] ?? '');
		} else if (/^[“„‘]/.test(value)) lines[index] = straightenQuotes(line);
		else if (entry && /^(&\S+ *)?(#.*)?$/.test(value)) {
			// Keys follow. Under any other value, what follows is more of that value.
			if (parents.push(entry) > 200) break;
			continue;
		}
		index = end - 1;
	}
	return lines.join('\n');
}
