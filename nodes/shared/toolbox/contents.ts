// Asks the connected nodes for their tools. A node that fails takes only its own with it.
import { nodeNameToToolName, type INode } from 'n8n-workflow';

import {
	isKind,
	isReview,
	kindOf,
	namesOnServer,
	obstacleUnder,
	offeredNames,
	unavailable,
	waitingNode,
	type ErrorEnvelope,
} from '../../../core';
import { offerBehind } from '../call/atdf-tool';
import { deadlineIn, untilDeadline } from '../call/deadline';
import { askForTools } from '../host/patches/tools-one-by-one';
import { toolScope } from '../host/patches/trusted-items';
import { asItRuns, callingNode, toolNodes, type InnerTool } from '../host/read/connected-tools';
import type { ToolContext } from '../host/read/internals';
import type { Inner } from './run/inner';

export interface BrokenNode {
	node: INode;
	/** The name under which the fault is listed. */
	name: string;
	problem: ErrorEnvelope;
}

export interface Supplied {
	tools: Inner[];
	faults: BrokenNode[];
	/** Only the nodes that may have one wanted tool were asked. */
	isPartial?: boolean;
}

/**
 * The time that a remote MCP server gets to list its tools. n8n asks it on every request, so a server that
 * does not answer would hold up all other tools.
 */
const SECONDS_TO_LIST = 10;

/** n8n closes the connection when the signal of the node's context is aborted, so it is aborted only on a timeout. */
async function remoteTools(scope: ToolContext, node: INode): Promise<InnerTool[]> {
	const controller = new AbortController();
	const abortSignal = AbortSignal.any(
		[controller.signal, scope.getExecutionCancelSignal() ?? []].flat(),
	);
	const list = async (): Promise<InnerTool[]> => await askForTools(scope, node, { abortSignal });
	const tools = await untilDeadline(scope, deadlineIn(SECONDS_TO_LIST), list);
	if (tools) return tools;
	controller.abort();
	throw new RangeError(`The connection timed out after ${SECONDS_TO_LIST} seconds.`);
}

type Surroundings = Pick<Inner, 'scope' | 'reviews' | 'obstacle'>;

async function contentsOfNode(
	around: Surroundings,
	node: INode,
	wanted?: string,
): Promise<Supplied> {
	const { scope, reviews } = around;
	if (isReview(node))
		return await contentsBelow({ ...around, reviews: [node, ...reviews] }, node, wanted);
	const isRemote = isKind(node, 'remoteServer');
	try {
		const tools = await (isRemote ? remoteTools(scope, node) : askForTools(scope, node));
		const served = new Set(tools.map((tool) => offerBehind(tool)?.goesWith));
		const waiting = reviews[0] ?? waitingNode(node, ({ name }) => toolNodes(scope, name, -1));
		const running = asItRuns(scope, node);
		const inner = (tool: InnerTool): Inner => ({
			...around,
			tool: tool.ownSchema ? { ...tool, schema: tool.ownSchema } : tool,
			node: running,
			waiting,
			offer: offerBehind(tool),
			hasJobs: served.has(tool.name),
		});
		return { tools: tools.map(inner), faults: [] };
	} catch (error) {
		const problem = unavailable(node.name, error, isRemote);
		return { tools: [], faults: [{ node, name: nodeNameToToolName(node), problem }] };
	}
}

/** Guesses whether a node offers the tool `name`. A "no" may be wrong if an expression sets the name. */
function mayOffer(node: INode, name: string): boolean {
	if (isKind(node, 'remoteServer')) return namesOnServer(node, name).length > 0;
	return kindOf(node).tools !== undefined || offeredNames(node).includes(name);
}

async function contentsBelow(
	around: Surroundings,
	host: INode,
	wanted?: string,
): Promise<Supplied> {
	const nodes = toolNodes(around.scope, host.name).filter(
		(node) => wanted === undefined || mayOffer(node, wanted),
	);
	const all = await Promise.all(
		nodes.map(async (node) => await contentsOfNode(around, node, wanted)),
	);
	return { tools: all.flatMap(({ tools }) => tools), faults: all.flatMap(({ faults }) => faults) };
}

/** With `wanted`, the nodes that are unlikely to have that tool are left alone. */
export async function contentsOf(context: ToolContext, wanted?: string): Promise<Supplied> {
	const around = {
		scope: toolScope(context),
		reviews: [],
		obstacle: obstacleUnder(callingNode(context)),
	};
	const supplied = await contentsBelow(around, context.getNode(), wanted);
	return { ...supplied, isPartial: wanted !== undefined };
}
