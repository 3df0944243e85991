// `getInputConnectionData` asks all connected nodes for their tools and throws at the first that fails.
// Shown one node at a time, it keeps a fault with its node.
import { NodeConnectionTypes, type INode } from 'n8n-workflow';

import { isList, offeredNames, readNode } from '../../../../core';
import { internal, unsupported, withFields, type ToolContext } from '../read/internals';

/** A LangChain tool, or one of this package. */
export interface InnerTool {
	name: string;
	description: string;
	schema?: unknown;
	func?: (...args: unknown[]) => Promise<unknown>;
	invoke(args: unknown): Promise<unknown>;
}

/** The nodes that hang on a node as tools, down to `depth` levels. -1 is all of them. */
export function toolNodes(context: ToolContext, name: string, depth = 1): INode[] {
	const workflow = internal(context, 'workflow');
	return workflow
		.getParentNodes(name, NodeConnectionTypes.AiTool, depth)
		.flatMap((each) => workflow.getNode(each) ?? [])
		.filter(({ disabled }) => !disabled);
}

/** As far as they can be told without running the node. */
export const knownNames = (node: INode): string[] => offeredNames(readNode({ ...node }));

export function hostsOf(context: ToolContext, name: string): string[] {
	return internal(context, 'workflow').getChildNodes(name, NodeConnectionTypes.AiTool, 1);
}

/** `fields` replace those that n8n hands on to the node's own context. */
export async function toolsOf(
	context: ToolContext,
	node: INode,
	fields: object = {},
): Promise<InnerTool[]> {
	if (!('getConnectedNodes' in context)) throw unsupported('a node its tools one by one');
	const alone = withFields(context, { ...fields, getConnectedNodes: () => [node] });
	const [supplied] = (await alone.getInputConnectionData(
		NodeConnectionTypes.AiTool,
		0,
	)) as unknown[];
	const { tools } = supplied as { tools?: unknown };
	return (isList(tools) ? tools : [supplied]) as InnerTool[];
}
