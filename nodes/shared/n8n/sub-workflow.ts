// What `executeWorkflow` needs so that it passes the caller's identity on and leaves the caller running.
import type { ExecuteWorkflowData } from 'n8n-workflow';

import type { JsonObject } from '../../../core';
import { asItemJson } from '../items';
import type { ToolContext } from './internals';

/** In a single process an MCP call has no execution yet. n8n passes its context on only under this placeholder. */
function executionIdOf(context: ToolContext): string {
	return context.getExecutionId() ?? String(context.getWorkflowDataProxy(0).$execution.id);
}

/**
 * When a sub-workflow pauses, n8n parks the calling execution too, and has no option against it.
 * An agent would then never read TOOL_WAITING, and an MCP call would lose its log entry.
 */
function neverPark(context: ToolContext): void {
	Reflect.set(context, 'putExecutionToWait', async () => undefined);
}

export async function executeSubWorkflow(
	context: ToolContext,
	workflowId: string,
	input: JsonObject,
): Promise<ExecuteWorkflowData> {
	neverPark(context);
	const parentExecution = {
		executionId: executionIdOf(context),
		workflowId: context.getWorkflow().id ?? '',
		shouldResume: false,
	};
	return await context.executeWorkflow(
		{ id: workflowId },
		[{ json: asItemJson(input) }],
		undefined,
		{
			parentExecution,
			executionMode: context.getMode(),
		},
	);
}
