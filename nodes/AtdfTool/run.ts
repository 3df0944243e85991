// Runs the sub-workflow, and names what went wrong if it did not end with items.
import { sleep } from 'n8n-workflow';

import { judge, misconfigured, stopped, waiting } from '../../core';
import type { Run, Runner, RunRequest } from '../shared/call/pipeline';
import type { ToolContext } from '../shared/n8n/internals';
import { executeSubWorkflow } from '../shared/n8n/sub-workflow';
import { endedWith, threw } from '../shared/call/sub-workflow-endings';

async function runOnce(
	context: ToolContext,
	workflowId: string,
	{ input }: RunRequest,
): Promise<Run> {
	try {
		const { executionId, data, waitTill } = await executeSubWorkflow(context, workflowId, input);
		const subExecution = { executionId, workflowId };
		// A paused sub-workflow returns its Wait node's input as if it had finished.
		if (waitTill) return { subExecution, failure: waiting() };
		return { subExecution, ...(await endedWith(context, executionId, data, input)) };
	} catch (error) {
		return threw(error, workflowId);
	}
}

function isWorthRetrying(run: Run): boolean {
	if (run.failure || !run.isThrown) return false;
	return judge(run.results[0] ?? {}).envelope?.data.code !== 'TOOL_MISCONFIGURED';
}

/** n8n cannot stop a sub-workflow from here. A timeout or a cancellation only ends the retries. */
export function subWorkflowRunner(context: ToolContext, workflowId: string): Runner {
	return async (request) => {
		if (!workflowId) return { failure: misconfigured('No sub-workflow is chosen.') };
		for (let tries = 1; !request.signal?.aborted; tries++) {
			const run = await runOnce(context, workflowId, request);
			if (!isWorthRetrying(run)) return run;
			// The bounds are those of n8n's own Retry On Fail.
			const { retryOnFail, maxTries = 3, waitBetweenTries = 1000 } = context.getNode();
			if (!retryOnFail || tries >= Math.min(5, Math.max(2, maxTries))) return run;
			await sleep(Math.min(5000, waitBetweenTries));
		}
		return { failure: stopped() };
	};
}
