// After a node has waited for a sub-workflow, n8n does not run it again, but passes the sub-workflow's items
// through it. So we "park" the call: it goes on the engine's stack a second time, and that run replaces those
// items with an envelope.
import * as n8n from 'n8n-workflow';

import { omit } from '../../../../core';
import { internal, internals, runsOf, unsupported, type ToolContext } from '../read/internals';

interface Resumed extends n8n.ITaskMetadata {
	atdfWaitedFor?: string;
}

/**
 * The date to wait for. Newer versions of n8n have a special one, and check on executions that wait for it in
 * case a sub-workflow's end was missed.
 */
const UNTIL_SUB_WORKFLOW_ENDS =
	(n8n as { WAIT_FOR_SUB_EXECUTION?: Date }).WAIT_FOR_SUB_EXECUTION ?? n8n.WAIT_INDEFINITELY;

/** Only a node that the engine runs itself can wait, which is how AI Agent 3 calls its tools. */
export function canPark(context: ToolContext): boolean {
	const run = internals(context).executeData;
	return run !== undefined && run.source !== null && run.node.name === context.getNode().name;
}

/** Pauses the calling execution until the sub-execution ends, and queues this call to run again then. */
export async function park(context: ToolContext, executionId: string): Promise<void> {
	const run = internal(context, 'executeData');
	const metadata: Resumed = {
		...omit({ ...run.metadata }, ['waitingChildExecutionIds']),
		atdfWaitedFor: executionId,
	};
	const stack = internal(context, 'runExecutionData').executionData?.nodeExecutionStack;
	if (!stack) throw unsupported('a tool what its execution runs next', true);
	const again = { ...run, metadata };
	// The node is copied because n8n disables a waiting node's object, which other calls share. `onError`
	// keeps n8n from rethrowing the sub-workflow's error.
	run.node = { ...run.node, onError: 'continueRegularOutput' };
	await (context as n8n.IExecuteFunctions).putExecutionToWait(UNTIL_SUB_WORKFLOW_ENDS);
	if (!isParked(context)) throw unsupported('a tool how to pause its agent', true);
	stack.unshift(again);
}

export const isParked = (context: ToolContext): boolean =>
	Boolean(internals(context).runExecutionData?.waitTill);

/** The ID of the sub-execution that a parked call waited for. It is undefined in the call's first run. */
export function waitedFor(context: ToolContext): string | undefined {
	const { metadata } = internals(context).executeData ?? {};
	return canPark(context) ? (metadata as Resumed | undefined)?.atdfWaitedFor : undefined;
}

/** The sub-workflow's items, which n8n logged as this node's output when the execution resumed. */
export function resumedOutputs(context: ToolContext): n8n.ExecuteWorkflowData['data'] {
	const { node, runIndex = 0 } = internal(context, 'executeData');
	return runsOf(context)[node.name]?.[runIndex]?.data?.ai_tool ?? [];
}
