// Finds the line on which each node of an export gets its name.
import { parseJson, type Workflow } from '../core';

const LANDMARK = /\r\n?|\n|"nodes"\s*:\s*\[|"name"\s*:\s*("(?:[^"\\\n]|\\.)*")/g;

export type LineOf = (workflow: Workflow | undefined, node: string | undefined) => number;

type Names = Map<unknown, { line: number; indent: number }>;

/** One map for each list of nodes. A parameter may have a node's name too, further in. */
function namesIn(text: string): Names[] {
	const lists: Names[] = [];
	let [line, lineStart] = [1, 0];
	for (const { 0: landmark, 1: quoted, index } of text.matchAll(LANDMARK)) {
		if (landmark.startsWith('"nodes"')) lists.push(new Map());
		if (quoted !== undefined) {
			const [name, indent] = [parseJson(quoted), index - lineStart];
			const names = lists.at(-1);
			if (indent < (names?.get(name)?.indent ?? Infinity)) names?.set(name, { line, indent });
		}
		const breaks = landmark.match(/\r\n?|\n/g)?.length ?? 0;
		if (breaks > 0) [line, lineStart] = [line + breaks, index + landmark.length];
	}
	return lists;
}

/** Keeps only the lines, so that the text can be let go. */
export function lineFinder(text: string, workflows: Workflow[]): LineOf {
	const lists = workflows.length > 0 ? namesIn(text) : [];
	const positions = new Map(workflows.map((workflow, index) => [workflow, index]));
	const isOneEach = lists.length === workflows.length;
	return (workflow, node) => {
		const own = isOneEach && workflow ? lists[positions.get(workflow) ?? -1] : undefined;
		return (own ?? lists.find((names) => names.has(node)))?.get(node)?.line ?? 1;
	};
}
