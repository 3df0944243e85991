// Call n8n Workflow Tool passes on only the first output of the last run, and only the stock sentence of an
// error. It also pauses its caller when the sub-workflow pauses. So we wrap its `executeWorkflow`.
import type {
	ExecuteWorkflowData,
	IWorkflowExecuteAdditionalData,
	RelatedExecution,
} from 'n8n-workflow';

import { internal, type ToolContext } from '../read/internals';
import { withFields } from './with-fields';

type ExecuteWorkflow = IWorkflowExecuteAdditionalData['executeWorkflow'];

export interface Watched {
	/** What the last try sent to the sub-workflow, and what it got back. */
	last?: { workflowId: string; input: unknown; result?: ExecuteWorkflowData; error?: unknown };
	/** Pass these to `toolsOf` when asking the node for its tool. */
	fields: object;
}

type ExecuteOptions = Parameters<ExecuteWorkflow>[2];

/** Changes the options so that the end of the sub-workflow does not resume its caller. */
const unresumed = ({ parentExecution, ...options }: ExecuteOptions): ExecuteOptions => ({
	...options,
	parentExecution: parentExecution && { ...parentExecution, shouldResume: false },
});

/** Records what a Call n8n Workflow Tool's sub-workflow gave or threw, and keeps its caller from pausing. */
export function watchSubWorkflows(context: ToolContext): Watched {
	const real = internal(context, 'additionalData');
	const executeWorkflow: ExecuteWorkflow = async (info, _data, options) => {
		const last: Watched['last'] = {
			workflowId: info.id ?? '',
			input: options.inputData?.[0]?.json,
		};
		watched.last = last;
		try {
			last.result = await real.executeWorkflow(info, real, {
				...unresumed(options),
				returnLastRunOnly: false,
			});
			return { ...last.result, waitTill: undefined };
		} catch (error) {
			last.error = error;
			return await Promise.reject(error);
		}
	};
	const watched: Watched = { fields: { additionalData: withFields(real, { executeWorkflow }) } };
	return watched;
}

export interface Stopper {
	paused?: RelatedExecution;
	/** Pass these to `toolsOf` when asking the sub-agent for its tool. */
	fields: object;
}

/**
 * Stops a sub-agent when one of its sub-workflows pauses, for example for an approval. The sub-agent cannot
 * wait, and would go on with its next tool as if the approval had come.
 */
export function stopAtPause(context: ToolContext): Stopper {
	const real = internal(context, 'additionalData');
	const controller = new AbortController();
	const executeWorkflow: ExecuteWorkflow = async (info, _data, options) => {
		const result = await real.executeWorkflow(info, real, unresumed(options));
		// This package's nodes do not wait, and tell the sub-agent so themselves.
		if (!result.waitTill || options.parentExecution?.shouldResume === false) return result;
		stopper.paused = { executionId: result.executionId, workflowId: info.id ?? '' };
		controller.abort();
		return { ...result, waitTill: undefined };
	};
	const signals = [controller.signal, context.getExecutionCancelSignal() ?? []].flat();
	const stopper: Stopper = {
		fields: {
			additionalData: withFields(real, { executeWorkflow }),
			abortSignal: AbortSignal.any(signals),
		},
	};
	return stopper;
}
