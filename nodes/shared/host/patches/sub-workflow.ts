// What `executeWorkflow` needs so that it passes the caller's identity on and leaves the caller running.
import type { ExecuteWorkflowData, IRunExecutionData, RelatedExecution } from 'n8n-workflow';

import type { JsonObject } from '../../../../core';
import { asItemJson } from '../../items';
import { internals, unsupported, withFields, type ToolContext } from '../read/internals';

/** n8n stores this object with the sub-execution, added keys and all, and keeps it through a Wait. */
export type Parent = RelatedExecution & { atdfJob?: string };

/**
 * Describes this execution as a sub-workflow's parent. Outside queue mode an MCP call has no execution ID
 * yet, and n8n passes the caller's context on only under the placeholder in `$execution.id`.
 */
export function asParent(context: ToolContext): Parent {
	return {
		executionId: context.getExecutionId() ?? String(context.getWorkflowDataProxy(0).$execution.id),
		workflowId: context.getWorkflow().id ?? '',
		shouldResume: false,
	};
}

export const jobNoteIn = (data?: IRunExecutionData): unknown =>
	(data?.parentExecution as Parent | undefined)?.atdfJob;

/**
 * When a sub-workflow pauses, n8n parks the calling execution too, and has no option against it. An agent would
 * then never read TOOL_WAITING, and an MCP call would lose its log entry. So its method for that does nothing here.
 */
export async function executeSubWorkflow(
	context: ToolContext,
	workflowId: string,
	input: JsonObject,
	parentExecution = asParent(context),
): Promise<ExecuteWorkflowData> {
	let isAsked = false;
	const awake = withFields(context, { putExecutionToWait: async () => void (isAsked = true) });
	const doNotWaitToFinish = parentExecution.atdfJob !== undefined;
	const options = { parentExecution, executionMode: context.getMode(), doNotWaitToFinish };
	const items = [{ json: asItemJson(input) }];
	const executed = await awake.executeWorkflow({ id: workflowId }, items, undefined, options);
	const state = internals(context).runExecutionData;
	if (!executed.waitTill || isAsked || !state?.waitTill) return executed;
	state.waitTill = undefined;
	throw unsupported('a tool how to answer while its sub-workflow waits', true);
}
