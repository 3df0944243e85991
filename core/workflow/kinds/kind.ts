import type { Inputs } from '../inputs/input';
import type { WorkflowNode } from '../model/workflow';

export interface Wildcard {
	/** It stands for all tools whose names start like this. */
	prefix?: string;
	/** Those of them that the node leaves out. */
	except?: string[];
}

/** A tool as its node offers it, before any ATDF is read. */
export interface NodeTool extends Inputs, Wildcard {
	name: string;
	/** The Description parameter, if the node has one and n8n uses it. */
	written?: unknown;
	/** What the tool does, where nobody wrote that. */
	summary?: string;
	/** Picks the tool from a catalog in the Description. */
	toolName?: string;
	/** A tool of this package that serves the others, such as `call_tool`. */
	isCompanion?: boolean;
}

export interface ToolKind {
	matches(node: WorkflowNode): boolean;
	offers(node: WorkflowNode): NodeTool[];
	/** The names of the offers, for a kind whose inputs take time to read. A Toolbox asks on every request. */
	names?(node: WorkflowNode): string[];
}

/** Community packages have nodes with the same short names. */
export const isLangchain =
	(type: string) =>
	(node: WorkflowNode): boolean =>
		node.type === type && node.package.endsWith('n8n-nodes-langchain');

/** n8n's own way from a node's name to a tool's. */
export function nameOfNode({ name }: WorkflowNode): string {
	const joined = name.replace(/[^a-zA-Z0-9_-]+/g, '_');
	return joined.length > 64 ? joined.slice(0, 64).replace(/[_-]+$/, '') : joined;
}
