// Questions about a tool's inputs, for code that sorts out a call's keys before it is validated.
import type { Tool } from '../../description/tool';
import { isObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { hasType } from '../../schema/keywords';
import type { View } from '../../schema/view';
import { declaredSpelling, nearDeclared } from './undeclared';

const rootOf = ({ inputSchema }: Tool): View => graphOf(inputSchema).view(inputSchema);

/** The inputs that an undeclared key misspells, or that it wraps. */
export function inputsLike(tool: Tool, key: string, value: unknown): string[] {
	const keys = [key, ...Object.keys(isObject(value) ? value : {})];
	return keys.flatMap((each) => nearDeclared(rootOf(tool), each));
}

export function takesObject(tool: Tool, name: string): boolean {
	const graph = graphOf(tool.inputSchema);
	const view = graph.view(graph.input(name) ?? true);
	const options = view.branches?.map((branch) => graph.view(branch)) ?? [view];
	return options.some(({ types }) => hasType(types, {}));
}

/** Whether the description itself allows more keys than it declares. */
export function keepsUndeclared(tool: Tool): boolean {
	const { additional, patterns } = rootOf(tool);
	return Boolean(additional) || patterns.length > 0;
}

/** `lines` for `lines[1].qty`. */
export const inputOfPath = (path: string): string => path.split(/[.[]/)[0] ?? '';

/** The input that a fixed key is meant for but would not replace: `tenantId` for `tenant_id`, or `filter.tenant`. */
export function inputMissedBy(tool: Tool, key: string): string | undefined {
	const root = rootOf(tool);
	if (root.known.has(key)) return undefined;
	return declaredSpelling(root, key) ?? declaredSpelling(root, inputOfPath(key));
}
