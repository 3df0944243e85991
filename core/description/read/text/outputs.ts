// Free-form `outputs` need not be valid YAML. It is parsed on its own and becomes one value, so that it cannot disturb the rest.
import { DescriptionError, orError } from '../../error';
import { parseYaml, type ParsedYaml } from '../yaml/parse';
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

/** `mended` has quotes around its prose. Both texts start on the line of the key. */
export function parseOutputs(
	written: string,
	mended: string,
	line: number,
): ParsedYaml | DescriptionError {
	const parsed = orError(() => parseYaml(mended, { firstLine: line }));
	if (!(parsed instanceof DescriptionError)) return parsed;
	const asWritten = orError(() => parseYaml(written, { firstLine: line }));
	return asWritten instanceof DescriptionError ? parsed : asWritten;
}

/**
 * The error for the first line under `outputs` that belongs to the tool but is indented too far.
 * `firstLine` is the line number of `below[0]`.
 */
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
