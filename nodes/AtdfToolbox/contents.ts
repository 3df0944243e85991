// Asks the connected nodes for their tools. A node that fails takes only its own with it.
import { nodeNameToToolName, type INode } from 'n8n-workflow';

import {
	isKind,
	kindOf,
	misconfigured,
	namesOnServer,
	offeredNames,
	unavailable,
	whyItCannotWait,
	type ErrorEnvelope,
} from '../../core';
import { offerBehind } from '../shared/call/atdf-tool';
import { deadlineIn, untilDeadline } from '../shared/call/deadline';
import { toolsOf } from '../shared/host/patches/tools-one-by-one';
import { toolScope } from '../shared/host/patches/trusted-items';
import { toolNodes } from '../shared/host/read/connected-tools';
import type { ToolContext } from '../shared/host/read/internals';
import type { Inner } from './runners';

export interface BrokenNode {
	node: INode;
	/** The name under which the fault is listed. */
	name: string;
	problem: ErrorEnvelope;
}

export interface Supplied {
	tools: Inner[];
	faults: BrokenNode[];
}

/**
 * The time that a remote MCP server gets to list its tools. n8n asks it on every request, so a server that
 * does not answer would hold up all other tools.
 */
const SECONDS_TO_LIST = 10;

async function fetchTools(scope: ToolContext, node: INode): Promise<Inner[]> {
	const fetch = async (): ReturnType<typeof toolsOf> => await toolsOf(scope, node);
	const tools = await (isKind(node, 'remoteServer')
		? untilDeadline(scope, deadlineIn(SECONDS_TO_LIST), fetch)
		: fetch());
	if (!tools) throw new RangeError(`The connection timed out after ${SECONDS_TO_LIST} seconds.`);
	const served = new Set(tools.map((tool) => offerBehind(tool)?.goesWith));
	return tools.map((tool) => ({
		tool,
		node,
		scope,
		offer: offerBehind(tool),
		hasJobs: served.has(tool.name),
	}));
}

async function contentsOfNode(scope: ToolContext, node: INode): Promise<Supplied> {
	const faulty = (problem: ErrorEnvelope, names = [nodeNameToToolName(node)]): Supplied => ({
		tools: [],
		faults: names.map((name) => ({ node, name, problem })),
	});
	try {
		const reason = whyItCannotWait(node, ({ name }) => toolNodes(scope, name, -1));
		if (!reason) return { tools: await fetchTools(scope, node), faults: [] };
		return faulty(
			misconfigured(reason),
			(await fetchTools(scope, node)).map(({ tool }) => tool.name),
		);
	} catch (error) {
		return faulty(unavailable(node.name, error, isKind(node, 'remoteServer')));
	}
}

/** Guesses whether a node offers the tool `name`. A "no" may be wrong if an expression sets the name. */
function mayOffer(node: INode, name: string): boolean {
	if (isKind(node, 'remoteServer')) return namesOnServer(node, name).length > 0;
	return kindOf(node).tools !== undefined || offeredNames(node).includes(name);
}

/** With `wanted`, the nodes that are unlikely to have that tool are left alone. */
export async function contentsOf(context: ToolContext, wanted?: string): Promise<Supplied> {
	const scope = toolScope(context);
	const nodes = toolNodes(context, context.getNode().name).filter(
		(node) => wanted === undefined || mayOffer(node, wanted),
	);
	const all = await Promise.all(nodes.map(async (node) => await contentsOfNode(scope, node)));
	return { tools: all.flatMap(({ tools }) => tools), faults: all.flatMap(({ faults }) => faults) };
}
