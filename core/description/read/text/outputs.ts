// Free-form `outputs` is documentation. Whatever it holds becomes one value, so that it cannot disturb the rest.
import { DescriptionError } from '../../error';
import { parseYaml } from '../yaml';
import { endOfValue, indentOf, keyLine } from './lines';

/** Up to the next key. A list, a bracket or prose may stand as far left as `outputs` itself. */
export function endOfOutputs(lines: string[], index: number, column: number): number {
	let end = endOfValue(lines, index, column);
	for (let line = lines[end]; line !== undefined; line = lines[end]) {
		const isListItem = /^ *- /.test(line);
		if (isListItem ? indentOf(line) < column : /^ *["']?[\w$.-]+["']? *:/.test(line)) break;
		end = endOfValue(lines, end, column);
	}
	return end;
}

export function outputsAsJson(lines: string[]): string {
	const text = lines.join('\n');
	try {
		return JSON.stringify(parseYaml(text).value);
	} catch {
		return JSON.stringify(text.trim());
	}
}

/** The first line that is a part of the tool and only indented too far. `firstLine` is that of `below[0]`. */
export function findSwallowed(
	below: string[],
	firstLine: number,
	hasInputs: boolean,
): DescriptionError | undefined {
	for (const [index, line] of below.entries()) {
		const entry = keyLine(line);
		const content = `${entry?.value} ${below[index + 1]}`;
		const isSwallowed =
			(entry?.key === 'inputs' && !hasInputs) ||
			(entry?.key === 'rules' && /[-{] *(field|at_least_one_of):/.test(content)) ||
			(entry?.key === 'sensitive' && /^(\[| +- )/.test(content));
		if (!isSwallowed) continue;
		const position = { line: firstLine + index, column: indentOf(line) + 1 };
		return new DescriptionError(
			`"${entry?.key}" is indented under "outputs", where it has no effect. Move it left.`,
			position,
		);
	}
	return undefined;
}
