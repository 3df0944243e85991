// Only the running workflow knows which nodes are connected to a node as its tools.
import { NodeConnectionTypes, type INode, type INodeType } from 'n8n-workflow';

import { isReview, kindOf, type JsonObject } from '../../../../core';
import { internal, internals, type ToolContext } from './internals';
import { isTestStep } from './test-step';

/** A LangChain tool, or one of this package. */
export interface InnerTool {
	name: string;
	description: string;
	schema?: unknown;
	ownSchema?: unknown;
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

/** The nodes that get this node's tools from it, also through a human review. In a test, those that would. */
export function receivers(context: ToolContext, name = internal(context, 'node').name): INode[] {
	if (isTestStep(context)) return [savedHost(context, name) ?? []].flat();
	const workflow = internal(context, 'workflow');
	return askingHosts(context, name)
		.flatMap((each) => workflow.getNode(each) ?? [])
		.flatMap((node) => (isReview(node) ? receivers(context, node.name) : node));
}

/** n8n's Agents tab runs a tool node by itself, in a workflow that was never saved. */
export function isAgentsTab(context: ToolContext): boolean {
	const { id, nodes } = internal(context, 'workflow');
	return !id && context.getMode() === 'internal' && Object.keys(nodes).length === 1;
}

/** An agent's chat models, with its fallback model and those behind a Model Selector. */
export function modelsOf(context: ToolContext, { name }: INode): INode[] {
	const workflow = internal(context, 'workflow');
	return workflow
		.getParentNodes(name, NodeConnectionTypes.AiLanguageModel)
		.flatMap((each) => workflow.getNode(each) ?? [])
		.filter(({ disabled }) => !disabled);
}

export function subNodes(context: ToolContext, name: string): INode[] {
	const workflow = internal(context, 'workflow');
	return workflow
		.getParentNodes(name, 'ALL_NON_MAIN')
		.flatMap((each) => workflow.getNode(each) ?? []);
}

export const typeOf = (context: ToolContext, { type, typeVersion }: INode): INodeType =>
	internal(context, 'workflow').nodeTypes.getByNameAndVersion(type, typeVersion);

/**
 * The node with the version that really runs. A workflow from a newer n8n keeps its numbers, and its nodes run as
 * the newest version that this n8n has.
 */
export function asItRuns<Node extends Pick<INode, 'type' | 'typeVersion'>>(
	context: ToolContext,
	node: Node,
): Node {
	const { nodeTypes } = internal(context, 'workflow');
	const { description } = nodeTypes.getByNameAndVersion(node.type, node.typeVersion);
	const newest = Math.max(...[description.version].flat());
	return node.typeVersion > newest ? { ...node, typeVersion: newest } : node;
}

/**
 * `$fromAI('limit')` reads `query.limit` before `limit`, so an input named `query` could replace checked
 * values. This gives a form from which each `$fromAI` call reads its own input.
 */
export function forFromAi(tool: InnerTool, input: JsonObject): JsonObject {
	const { query } = input;
	if (typeof query !== 'object' || query === null) return input;
	const names = Object.keys(Object(Object(tool.schema).shape));
	return names.some((name) => Object.hasOwn(query, name)) ? { ...input, query: input } : input;
}

/** In a test, n8n has replaced the trigger or the agent. The saved workflow still has it. */
function savedHost(context: ToolContext, name: string): INode | undefined {
	const saved = internals(context).additionalData?.hooks?.workflowData;
	const hostName = saved?.connections[name]?.ai_tool?.[0]?.[0]?.node;
	const host = saved?.nodes.find((node) => node.name === hostName);
	return host && kindOf(host).passesToolsOn ? savedHost(context, host.name) : host;
}

/**
 * The trigger, agent or Toolbox that calls this node's tools. A tool node is asked for them in the context of
 * that running node. A worker in queue mode shows none.
 */
export function callingNode(context: ToolContext): INode | undefined {
	if (isTestStep(context)) return savedHost(context, context.getNode().name);
	const { node, source } = internal(context, 'executeData');
	return source === null ? undefined : node;
}
