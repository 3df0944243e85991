// Questions about a tool's inputs, for code that sorts out a call's keys before it is validated.
import type { Tool } from '../../description/tool';
import { isObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { hasType } from '../../schema/keywords';
import { View } from '../../schema/view';
import { declaredSpelling, nearDeclared } from './undeclared';

const rootOf = ({ inputSchema }: Tool): View => graphOf(inputSchema).view(inputSchema);

/** The inputs whose names resemble an undeclared key, or resemble a key inside its value. */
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

export function keepsUndeclared(tool: Tool): boolean {
	const { additional, patterns } = rootOf(tool);
	return Boolean(additional) || patterns.length > 0;
}

/** The input that a path starts with: `lines` for `lines[1].qty`. */
export const inputOfPath = (path: string): string => path.split(/[.[]/)[0] ?? '';

/**
 * The input that a fixed input's name was probably meant for but does not match exactly:
 * `tenant_id` for the name `tenantId`, or `filter` for `filter.tenant`.
 */
export function inputMissedBy(tool: Tool, key: string): string | undefined {
	const root = rootOf(tool);
	if (root.known.has(key)) return undefined;
	return declaredSpelling(root, key) ?? declaredSpelling(root, inputOfPath(key));
}
