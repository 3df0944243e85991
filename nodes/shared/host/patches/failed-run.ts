// A node's run is either an answer or an error. To give the caller its envelope and the owner a red
// execution, the error is written into the log beside the answer.
import { NodeOperationError } from 'n8n-workflow';

import { internals, type ToolContext } from '../read/internals';

export function markAsFailed(
	context: ToolContext,
	runIndex: number | undefined,
	message: string,
): void {
	const { runExecutionData, executeData } = internals(context);
	const node = context.getNode();
	const run = runExecutionData?.resultData.runData[node.name]?.[runIndex ?? 0];
	if (!runExecutionData || !run) return;
	const error = new NodeOperationError(node, message);
	Object.assign(run, { error, executionStatus: 'error' });
	// An MCP call is its whole execution, so that fails too. An agent's execution may still succeed.
	if (executeData?.source === null) runExecutionData.resultData.error = error;
}

/** Marks the whole execution as failed. The nodes after this one still run. */
export function markExecutionAsFailed(context: ToolContext, message: string): void {
	const result = internals(context).runExecutionData?.resultData;
	// n8n swaps a message for a stock one when it holds a word such as ECONNREFUSED.
	const error = Object.assign(new NodeOperationError(context.getNode(), message), { message });
	if (result) result.error = error;
}
