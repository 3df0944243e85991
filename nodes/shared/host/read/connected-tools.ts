// Only the running workflow knows which nodes are connected to a node as its tools.
import { NodeConnectionTypes, type INode, type INodeType } from 'n8n-workflow';

import { internal, internals, type ToolContext } from './internals';

/** A LangChain tool, or one of this package. */
export interface InnerTool {
	name: string;
	description: string;
	schema?: unknown;
	func?: (...args: unknown[]) => Promise<unknown>;
	/** Runs the tool without the check of `invoke`, which drops the keys that its schema does not name. */
	_call?(args: unknown): Promise<unknown>;
	invoke(args: unknown): Promise<unknown>;
}

/** The enabled nodes that are connected to a node as tools, down to `depth` levels. -1 is all levels. */
export function toolNodes(context: ToolContext, name: string, depth = 1): INode[] {
	const workflow = internal(context, 'workflow');
	return workflow
		.getParentNodes(name, NodeConnectionTypes.AiTool, depth)
		.flatMap((each) => workflow.getNode(each) ?? [])
		.filter(({ disabled }) => !disabled);
}

/** The names of the nodes that a tool node is connected to, such as an agent or an MCP Server Trigger. */
export function hostsOf(context: ToolContext, name: string): string[] {
	return internal(context, 'workflow').getChildNodes(name, NodeConnectionTypes.AiTool, 1);
}

/** Of a node's hosts, the one that now asks it for its tools or calls it. All of them if n8n does not say. */
export function askingHosts(context: ToolContext, name: string): string[] {
	const hosts = hostsOf(context, name);
	const { parentNode } = context as { parentNode?: INode };
	const asking =
		parentNode?.name ?? internals(context).executeData?.source?.main?.[0]?.previousNode;
	return asking !== undefined && hosts.includes(asking) ? [asking] : hosts;
}

/** All sub-nodes of a node, at any depth: its tools, models, embeddings and so on. */
export function subNodes(context: ToolContext, name: string): INode[] {
	const workflow = internal(context, 'workflow');
	return workflow
		.getParentNodes(name, 'ALL_NON_MAIN')
		.flatMap((each) => workflow.getNode(each) ?? []);
}

/** The code of a node's type. */
export const typeOf = (context: ToolContext, { type, typeVersion }: INode): INodeType =>
	internal(context, 'workflow').nodeTypes.getByNameAndVersion(type, typeVersion);
