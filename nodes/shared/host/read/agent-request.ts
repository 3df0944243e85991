// AI Agent 3 has the engine run a tool, on one item that merges the agent's item, the model's arguments and
// `toolCallId`. Meanwhile the agent waits on the engine's stack, where those parts are still apart.
import type { IDataObject, IExecuteData } from 'n8n-workflow';

import { internal, unsupported, type ToolContext } from './internals';

export interface AgentAction {
	id: string;
	nodeName: string;
	input: IDataObject;
	metadata?: {
		itemIndex?: number;
		toolName?: string;
		/** The human review node that approved the call. */
		parentNodeName?: string;
		/** The format and size that a Toolbox asks of one of this package's nodes. */
		atdfLimits?: object;
	};
}

interface AgentRequest {
	action: AgentAction;
	/** The agent that asked, with its own input items. */
	agent: IExecuteData;
}

export interface NamedCall {
	/** n8n 1 does not say which tool was called. */
	name?: string;
	args: IDataObject;
}

/** Whether AI Agent 3 asked for this run. Its first item then has a `toolCallId`. */
export function isAgentRequest(run: IExecuteData): boolean {
	return 'toolCallId' in (run.data.main?.[0]?.[0]?.json ?? {});
}

export function requestOf(context: ToolContext, run: IExecuteData): AgentRequest {
	const stack = internal(context, 'runExecutionData').executionData?.nodeExecutionStack ?? [];
	for (const agent of stack) {
		const asked = agent.metadata?.subNodeExecutionData?.actions.find(
			({ nodeName, runIndex }) => nodeName === run.node.name && runIndex === run.runIndex,
		);
		if (asked) return { action: asked.action as AgentAction, agent };
	}
	throw unsupported("which of an agent's fields are the model's arguments");
}
