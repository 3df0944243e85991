import { HTTP_PLACEHOLDERS } from '../inputs/http-placeholders';
import type { WorkflowNode } from '../model/workflow';
import { isReview } from '../wiring';
import { APP_NODE } from './app-node';
import { nameOfNode, type NodeTool, type ToolKind } from './kind';
import { LANGCHAIN_KINDS } from './langchain';
import { ATDF_TOOL, TOOLBOX } from './own';

/** The first that matches counts. Many names end in "Tool", so app nodes come last. */
const KINDS: ToolKind[] = [
	ATDF_TOOL,
	TOOLBOX,
	{ matches: isReview, offers: () => [] },
	...LANGCHAIN_KINDS,
	HTTP_PLACEHOLDERS,
	APP_NODE,
];

export const kindOf = (node: WorkflowNode): ToolKind | undefined =>
	KINDS.find(({ matches }) => matches(node));

export function toolsOfNode(node: WorkflowNode): NodeTool[] {
	const skipped = `A node of the type "${node.type}" makes its tools only when it runs.`;
	return kindOf(node)?.offers(node) ?? [{ name: nameOfNode(node), skipped }];
}

/** The names that a node is known to offer. Those that only a sub-server knows are missing. */
export function offeredNames(node: WorkflowNode): string[] {
	return (
		kindOf(node)?.names?.(node) ??
		toolsOfNode(node).flatMap(({ name, prefix }) => (prefix === undefined ? name : []))
	);
}
