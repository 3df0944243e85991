// n8n does not run a node again that waited for a sub-workflow. It passes the sub-workflow's items through it.
// So the call is put on the engine's stack a second time, and that run replaces those items with an envelope.
import * as n8n from 'n8n-workflow';

import { omit } from '../../../../core';
import { internal, internals, runsOf, type ToolContext } from '../read/internals';

interface Resumed extends n8n.ITaskMetadata {
	atdfWaitedFor?: string;
}

/** Newer versions look after executions that wait for this date, in case a sub-workflow's end was missed. */
const UNTIL_SUB_WORKFLOW_ENDS =
	(n8n as { WAIT_FOR_SUB_EXECUTION?: Date }).WAIT_FOR_SUB_EXECUTION ?? n8n.WAIT_INDEFINITELY;

/** Only a node that the engine runs itself can wait, which is how AI Agent 3 calls its tools. */
export function canPark(context: ToolContext): boolean {
	const run = internals(context).executeData;
	return run !== undefined && run.source !== null && run.node.name === context.getNode().name;
}

export async function park(context: ToolContext, executionId: string): Promise<void> {
	const run = internal(context, 'executeData');
	const metadata: Resumed = {
		...omit({ ...run.metadata }, ['waitingChildExecutionIds']),
		atdfWaitedFor: executionId,
	};
	internal(context, 'runExecutionData').executionData?.nodeExecutionStack.unshift({
		...run,
		metadata,
	});
	// n8n disables the waiting node's object, which other calls share, and would rethrow the sub-workflow's error.
	run.node = { ...run.node, onError: 'continueRegularOutput' };
	const { putExecutionToWait } = Object.getPrototypeOf(context) as n8n.IExecuteFunctions;
	await putExecutionToWait.call(context, UNTIL_SUB_WORKFLOW_ENDS);
}

export const isParked = (context: ToolContext): boolean =>
	Boolean(internals(context).runExecutionData?.waitTill);

/** The execution that this run has waited for, if it is that second run. */
export function waitedFor(context: ToolContext): string | undefined {
	const { metadata } = internals(context).executeData ?? {};
	return canPark(context) ? (metadata as Resumed | undefined)?.atdfWaitedFor : undefined;
}

export function passedThrough(context: ToolContext): n8n.ExecuteWorkflowData['data'] {
	const { node, runIndex = 0 } = internal(context, 'executeData');
	return runsOf(context)[node.name]?.[runIndex]?.data?.ai_tool ?? [];
}
