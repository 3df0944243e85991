// Asks the connected nodes for their tools. A node that fails takes only its own with it.
import { nodeNameToToolName, type INode } from 'n8n-workflow';

import { misconfigured, unavailable, type ErrorEnvelope } from '../../core';
import { isAtdfTool } from '../shared/call/atdf-tool';
import { deadlineIn, untilDeadline } from '../shared/call/deadline';
import { isRemoteServer, namesOnServer } from '../shared/host/patches/remote-errors';
import { toolsOf } from '../shared/host/patches/tools-one-by-one';
import { toolScope } from '../shared/host/patches/trusted-items';
import { knownNames, toolNodes } from '../shared/host/read/connected-tools';
import type { ToolContext } from '../shared/host/read/internals';
import type { Inner } from './kinds';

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

/** n8n asks a sub-server for its tools on every request, so one that hangs would hold up all others. */
const SECONDS_TO_LIST = 10;

const hasToolsOfItsOwn = ({ type }: INode): boolean => /(\.agentTool|HitlTool)$/.test(type);

/** n8n can wait for a person only in a node that an agent's engine runs itself. */
const waitsForPerson = ({ type, parameters }: INode): boolean =>
	type.endsWith('HitlTool') || parameters.operation === 'sendAndWait';

function reviewIn(scope: ToolContext, node: INode): INode | undefined {
	const below = hasToolsOfItsOwn(node) ? toolNodes(scope, node.name, -1) : [];
	return [node, ...below].find(waitsForPerson);
}

async function fetchTools(scope: ToolContext, node: INode): Promise<Inner[]> {
	const fetch = async (): ReturnType<typeof toolsOf> => await toolsOf(scope, node);
	const tools = await (isRemoteServer(node)
		? untilDeadline(scope, deadlineIn(SECONDS_TO_LIST), fetch)
		: fetch());
	if (!tools) throw new RangeError(`The connection timed out after ${SECONDS_TO_LIST} seconds.`);
	const served = new Set(tools.filter(isAtdfTool).map(({ goesWith }) => goesWith));
	return tools.map((tool) => ({ tool, node, scope, hasJobs: served.has(tool.name) }));
}

async function contentsOfNode(scope: ToolContext, node: INode): Promise<Supplied> {
	const faulty = (problem: ErrorEnvelope, names = [nodeNameToToolName(node)]): Supplied => ({
		tools: [],
		faults: names.map((name) => ({ node, name, problem })),
	});
	try {
		const review = reviewIn(scope, node);
		if (!review) return { tools: await fetchTools(scope, node), faults: [] };
		const problem = misconfigured(
			`"${review.name}" waits for a person, which it cannot do behind a Toolbox. Connect it to the agent, with the Toolbox behind it.`,
		);
		return faulty(
			problem,
			(await fetchTools(scope, node)).map(({ tool }) => tool.name),
		);
	} catch (error) {
		return faulty(unavailable(node.name, error, isRemoteServer(node)));
	}
}

/** False for a node whose one tool seems to have another name. An expression may yet give it this one. */
function mayOffer(node: INode, name: string): boolean {
	if (isRemoteServer(node)) return namesOnServer(node, name).length > 0;
	return /\.atdfTool(box)?$|HitlTool$/.test(node.type) || knownNames(node).includes(name);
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
