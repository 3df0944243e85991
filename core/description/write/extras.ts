// What a tool returns, how it fails and how it is called: worth reading, but only where there is room.
import { graphOf } from '../../schema/graph';
import { clip, fold, listSome, sentence } from '../../words';
import { HIDDEN, Secrets } from '../sensitive';
import type { Tool } from '../tool';

/** Claude Code cuts a description here. */
const LONGEST_TEXT = 2048;
const LONGEST_EXAMPLE = 300;
const MOST_EXAMPLES = 2;

/** One line in several lengths, the longest first. */
type Extra = string[];

const brief = (text: string, length: number): string =>
	clip(text.replace(/\s+/g, ' ').trim(), length);

function returns({ success }: Tool): Extra {
	return success ? [300, 100].map((length) => sentence(`Returns: ${brief(success, length)}`)) : [];
}

function errors({ failures }: Tool): Extra {
	if (failures.length === 0) return [];
	const explained = failures.map(({ code, description }) =>
		description ? `${code} (${brief(description, 80).replace(/\.$/, '')})` : code,
	);
	const codes = [...new Set(failures.map(({ code }) => code))];
	const inFull = [...new Set(explained)].join(', ');
	const lists = [
		...(inFull.length <= 500 ? [inFull] : []),
		listSome(codes, 500),
		listSome(codes, 100),
	];
	return lists.map((list) => `Errors: ${list}.`);
}

/** A model would send the placeholder as the value. */
const withoutHidden = (_key: string, value: unknown): unknown =>
	value === HIDDEN ? undefined : value;

/** Only the arguments: an example's goal is prose, which may repeat a hidden value in any form. */
function examples(tool: Tool, hidden: readonly string[]): Extra[] {
	if (tool.examples.length === 0) return [];
	const { known } = graphOf(tool.inputSchema).view(tool.inputSchema);
	const fixed = new Set(hidden.map(fold));
	const isShown = ([key]: [string, unknown]): boolean => known.has(key) && !fixed.has(fold(key));
	const calls = tool.examples.map(({ input }) => {
		const shown = Object.fromEntries(Object.entries(input).filter(isShown));
		return JSON.stringify(new Secrets(tool, input).redact(shown), withoutHidden);
	});
	return [...new Set(calls)]
		.filter((call) => call !== '{}' && call.length <= LONGEST_EXAMPLE)
		.slice(0, MOST_EXAMPLES)
		.map((call) => [`Example: ${call}`]);
}

/** `write` gives the whole text with these lines at its end. */
export function withExtras(
	tool: Tool,
	hidden: readonly string[],
	write: (lines: string[]) => string,
): string {
	const lines: string[] = [];
	for (const extra of [returns(tool), errors(tool), ...examples(tool, hidden)]) {
		const fitting = extra.find((line) => write([...lines, line]).length <= LONGEST_TEXT);
		if (fitting !== undefined) lines.push(fitting);
	}
	return write(lines);
}
