// `getInputConnectionData` asks all connected nodes for their tools and throws at the first that fails. We
// show it one node at a time, so that a broken node does not take the others' tools with it.
import { NodeConnectionTypes, type INode } from 'n8n-workflow';

import { isList, remember } from '../../../../core';
import type { InnerTool } from '../read/connected-tools';
import { unsupported, withFields, type ToolContext } from '../read/internals';

const askers = new WeakMap<object, ToolContext>();

/** For each node that is asked, n8n would copy the asking node twice and work out its inputs again. */
function askerOf(context: ToolContext): ToolContext {
	return remember(askers, context, () => {
		const node = context.getNode();
		return withFields(context, {
			getNode: () => node,
			nodeInputs: Reflect.get(context, 'nodeInputs'),
		});
	});
}

/** Asks one connected node for its tools. `fields` replace fields of the context that the node gets. */
export async function askForTools(
	context: ToolContext,
	node: INode,
	fields: object = {},
): Promise<InnerTool[]> {
	let isAlone = false;
	const getConnectedNodes = (): INode[] => {
		isAlone = true;
		return [node];
	};
	const alone = withFields(askerOf(context), { ...fields, getConnectedNodes });
	const [supplied] = (await alone.getInputConnectionData(
		NodeConnectionTypes.AiTool,
		0,
	)) as unknown[];
	// Otherwise the first node's tool would stand in for every node's.
	if (!isAlone) throw unsupported('a node its tools one by one');
	const { tools } = supplied as { tools?: unknown };
	return (isList(tools) ? tools : [supplied]) as InnerTool[];
}
