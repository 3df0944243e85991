export const TOP_KEYS = (
	'description when_to_use how_to_use tool_id id name title schema_version version metadata ' +
	'localization prerequisites feedback examples tags annotations inputs outputs inputSchema ' +
	'input_schema outputSchema output_schema synonyms sensitive deprecated rules $defs definitions ' +
	'result_fields'
).split(' ');

export function indentOf(line: string): number {
	return Math.max(0, line.search(/[^ ]/));
}

export function isBlank(line: string): boolean {
	return line.trim() === '';
}

export function isComment(line: string): boolean {
	return line.trimStart().startsWith('#');
}

export interface KeyLine {
	/** The line up to and including the colon. */
	head: string;
	column: number;
	key: string;
	value: string;
}

export function keyLine(line: string): KeyLine | undefined {
	const match = /^( *(?:- +)?)(["']?)([\w$][\w$.-]*)\2 *:(?= |$)/.exec(line);
	if (!match) return undefined;
	const [head, lead = '', , key = ''] = match;
	return { head, column: lead.length, key, value: line.slice(head.length).trim() };
}

/** The index after the last line that is indented under `column`, starting below `index`. */
export function endOfValue(lines: string[], index: number, column: number): number {
	let end = index + 1;
	for (let next = end; next < lines.length; next++) {
		const line = lines[next] ?? '';
		if (isBlank(line) || (isComment(line) && indentOf(line) <= column)) continue;
		if (indentOf(line) <= column) break;
		end = next + 1;
	}
	return end;
}
