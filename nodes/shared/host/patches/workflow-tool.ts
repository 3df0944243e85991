// Call n8n Workflow Tool passes on only the first output of the last run, and only the stock sentence of an
// error. It also pauses its caller when the sub-workflow pauses. So we wrap its `executeWorkflow`.
import type {
	ExecuteWorkflowData,
	IWorkflowExecuteAdditionalData,
	RelatedExecution,
} from 'n8n-workflow';

import { internal, withFields, type ToolContext } from '../read/internals';

type ExecuteWorkflow = IWorkflowExecuteAdditionalData['executeWorkflow'];

/** What the last try sent to the sub-workflow, and what it got back. */
export interface Watched {
	last?: { workflowId: string; input: unknown; result?: ExecuteWorkflowData; error?: unknown };
}

type ExecuteOptions = Parameters<ExecuteWorkflow>[2];

/** Changes the options so that the end of the sub-workflow does not resume its caller. */
const unresumed = ({ parentExecution, ...options }: ExecuteOptions): ExecuteOptions => ({
	...options,
	parentExecution: parentExecution && { ...parentExecution, shouldResume: false },
});

function recording(real: IWorkflowExecuteAdditionalData, watched: Watched): ExecuteWorkflow {
	// n8n hands `executeWorkflow` on to the sub-workflow, whose own calls must not be recorded.
	const plain = withFields(real, { executeWorkflow: real.executeWorkflow });
	return async (info, _data, options) => {
		const last: Watched['last'] = {
			workflowId: info.id ?? '',
			input: options.inputData?.[0]?.json,
		};
		watched.last = last;
		try {
			return (last.result = await plain.executeWorkflow(info, plain, {
				...options,
				returnLastRunOnly: false,
			}));
		} catch (error) {
			last.error = error;
			return await Promise.reject(error);
		}
	};
}

/** The fields for `askForTools` that record an invoked tool's sub-workflow, and keep its caller from pausing. */
export function watchInvoked(context: ToolContext, watched: Watched): object {
	const real = internal(context, 'additionalData');
	const record = recording(real, watched);
	const executeWorkflow: ExecuteWorkflow = async (info, data, options) => ({
		...(await record(info, data, unresumed(options))),
		waitTill: undefined,
	});
	return { additionalData: withFields(real, { executeWorkflow }) };
}

const watches = new WeakMap<object, Watched & { original: ExecuteWorkflow }>();

export function startWatch(context: ToolContext): void {
	const real = internal(context, 'additionalData');
	const watched = { original: real.executeWorkflow };
	watches.set(real, watched);
	real.executeWorkflow = recording(real, watched as Watched);
}

/** What was recorded. It is undefined if the execution has paused since `startWatch`. */
export function endWatch(context: ToolContext): Watched | undefined {
	const real = internal(context, 'additionalData');
	const watched = watches.get(real);
	if (watched) real.executeWorkflow = watched.original;
	watches.delete(real);
	return watched;
}

interface Stopper {
	paused?: RelatedExecution;
	/** Pass these to `askForTools` when asking the sub-agent for its tool. */
	fields: object;
}

/**
 * Stops a sub-agent when one of its sub-workflows pauses, for example for an approval. The sub-agent cannot
 * wait, and would go on with its next tool as if the approval had come.
 */
export function stopAtPause(context: ToolContext, signal?: AbortSignal): Stopper {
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
	const signals = [controller.signal, signal ?? []].flat();
	const stopper: Stopper = {
		fields: {
			additionalData: withFields(real, { executeWorkflow }),
			abortSignal: AbortSignal.any(signals),
		},
	};
	return stopper;
}
