// Runs the sub-workflow and waits for its end or its first pause.
import { waiting } from '../../core';
import type { Result, Runner } from '../shared/call/pipeline';
import { asIfAwaited, endedWith, fromOutputs, threw } from '../shared/call/sub-workflow-result';
import { park, passedThrough } from '../shared/host/patches/parked-call';
import { asParent, executeSubWorkflow } from '../shared/host/patches/sub-workflow';
import type { ToolContext } from '../shared/host/read/internals';
import { readExecution } from '../shared/host/read/executions/stored-execution';
import { withRetries } from './retries';

/** With `parks`, the calling execution pauses too, and `resumedRunner` answers when both go on. */
export function subWorkflowRunner(
	context: ToolContext,
	workflowId: string,
	parks: boolean,
): Runner {
	return withRetries(context, async ({ input, signal }): Promise<Result> => {
		const parent = { ...asParent(context), shouldResume: parks };
		// After a timeout the caller has its answer, and a later pause must not hold it or wake it.
		if (parks)
			signal?.addEventListener('abort', () => (parent.shouldResume = false), { once: true });
		try {
			const executed = await executeSubWorkflow(context, workflowId, input, parent);
			const { executionId, data, waitTill } = executed;
			const subExecution = { executionId, workflowId };
			// A paused sub-workflow returns its Wait node's input as if it had finished.
			if (!waitTill)
				return { subExecution, ...(await endedWith(context, executionId, data, input)) };
			if (parent.shouldResume) await park(context, executionId);
			return { subExecution, failure: waiting() };
		} catch (error) {
			return threw(error, workflowId);
		}
	});
}

export function resumedRunner(
	context: ToolContext,
	workflowId: string,
	executionId: string,
): Runner {
	return async () => {
		const subExecution = { executionId, workflowId };
		const { state, data } = await readExecution(context, executionId);
		if (state === 'ended' && data) return await asIfAwaited(context, data, subExecution);
		return { subExecution, ...fromOutputs(passedThrough(context)) };
	};
}
