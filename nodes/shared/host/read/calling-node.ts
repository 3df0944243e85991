// A tool node is asked for its tools in the context of the node that is running, which says who will call them.
import type { INode } from 'n8n-workflow';

import { kindOf } from '../../../../core';
import { internal, internals, type ToolContext } from './internals';
import { isTestStep } from './test-step';

/** In a test, n8n has replaced the trigger or the agent. The saved workflow still has it. */
function savedHost(context: ToolContext, name: string): INode | undefined {
	const saved = internals(context).additionalData?.hooks?.workflowData;
	const hostName = saved?.connections[name]?.ai_tool?.[0]?.[0]?.node;
	const host = saved?.nodes.find((node) => node.name === hostName);
	return host && kindOf(host).passesToolsOn ? savedHost(context, host.name) : host;
}

/** The trigger, agent or Toolbox that calls this node's tools. A worker in queue mode shows none. */
export function callingNode(context: ToolContext): INode | undefined {
	if (isTestStep(context)) return savedHost(context, context.getNode().name);
	const { node, source } = internal(context, 'executeData');
	return source === null ? undefined : node;
}
