// After an approval n8n calls the tool with `{ tool, ...arguments }`, where a `tool` of the model's own
// replaces the tool's name. The review node's log has both apart, as the person saw them.
import { UserError, type ITaskData } from 'n8n-workflow';

import { asObject, asText, canonical } from '../../../../core';
import { asItemJson } from '../../items';
import type { AgentAction, NamedCall } from './agent-request';
import { runsOf, type ToolContext } from './internals';

/** What the person answered to a review node. Some nodes put it under `data`. */
export function reviewIn({ data }: ITaskData): { isApproved: boolean; feedback?: string } {
	const json = asObject(data?.ai_tool?.[0]?.[0]?.json);
	const { approved, chatInput } = { ...asObject(json.data), ...json };
	return { isApproved: approved === true, feedback: asText(chatInput) };
}

function reviewedCall({ inputOverride }: ITaskData): NamedCall {
	const { tool, toolParameters } = inputOverride?.ai_tool?.[0]?.[0]?.json ?? {};
	return { name: String(tool), args: asItemJson(asObject(toolParameters)) };
}

/** What was approved, or undefined for a call that had no review. */
export function approvedCall(context: ToolContext, action: AgentAction): NamedCall | undefined {
	const review = action.metadata?.parentNodeName;
	if (review === undefined) return undefined;
	// A call without arguments arrives with an `input` that is undefined.
	const sent = canonical(JSON.parse(JSON.stringify(action.input)));
	const call = (runsOf(context)[review] ?? [])
		.filter((run) => reviewIn(run).isApproved)
		.map(reviewedCall)
		.findLast(({ name, args }) => canonical({ tool: name, ...args }) === sent);
	if (call) return call;
	throw new UserError(`The call is not one that was approved in "${review}".`);
}
