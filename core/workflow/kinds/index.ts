// Questions about a tool node, each answered from the table of kinds.
import { remember } from '../../json';
import { nameOfNode } from '../model/tool-name';
import type { SavedNode } from '../model/workflow';
import type { NodeTool, ToolKind } from './kind';
import { KINDS } from './table';

type KindName = keyof typeof KINDS;

const ENTRIES = Object.values<ToolKind>(KINDS);
const byType = new Map<string, ToolKind[]>();

/** The node's entry in the table. A node that is not known as a tool has the entry `other`. */
export function kindOf(node: SavedNode): ToolKind {
	const entries = remember(byType, node.type, () =>
		ENTRIES.filter(({ type }) => type.test(node.type)),
	);
	return entries.find(({ when }) => when?.(node) ?? true) ?? KINDS.other;
}

export const isKind = (node: SavedNode | undefined, ...names: KindName[]): boolean =>
	node !== undefined && names.some((name) => kindOf(node) === KINDS[name]);

/** Whether n8n makes the tool out of an ordinary node, such as Gmail, HTTP Request or AI Agent Tool. */
export const isMadeByN8n = (node: SavedNode): boolean =>
	kindOf(node).runs === 'node' || isKind(node, 'subAgent');

export function toolsOfNode(node: SavedNode): NodeTool[] {
	const { tools, name = nameOfNode, describe } = kindOf(node);
	return tools?.(node) ?? [{ name: name(node), ...describe?.(node) }];
}

/** The names of those tools. Names that only a remote MCP server knows are missing. */
export function offeredNames(node: SavedNode): string[] {
	const { names, tools, name = nameOfNode } = kindOf(node);
	if (!tools) return [name(node)];
	return (
		names?.(node) ?? tools(node).flatMap((tool) => (tool.prefix === undefined ? tool.name : []))
	);
}

export const definitionNames = (node: SavedNode, name: string): string[] => [
	name,
	...(kindOf(node).aliases?.(node, name) ?? []),
];
