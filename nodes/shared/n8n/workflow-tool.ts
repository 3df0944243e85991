// Call n8n Workflow Tool passes on only the first output of the last run, of an error only its stock
// sentence, and parks its caller when the sub-workflow pauses. So its `executeWorkflow` is watched.
import type { ExecuteWorkflowData, IWorkflowExecuteAdditionalData } from 'n8n-workflow';

import { internal, type ToolContext } from './internals';

type Execute = IWorkflowExecuteAdditionalData['executeWorkflow'];

export interface Watched {
	/** Of the last try. */
	last?: { workflowId: string; input: unknown; result?: ExecuteWorkflowData; error?: unknown };
	/** For the context that the node is asked for its tool with. */
	fields: object;
}

export function watchSubWorkflows(context: ToolContext): Watched {
	const real = internal(context, 'additionalData');
	const executeWorkflow: Execute = async (info, _data, options) => {
		const last: Watched['last'] = {
			workflowId: info.id ?? '',
			input: options.inputData?.[0]?.json,
		};
		watched.last = last;
		const parentExecution = options.parentExecution && {
			...options.parentExecution,
			shouldResume: false,
		};
		try {
			const changes = { parentExecution, returnLastRunOnly: false };
			last.result = await real.executeWorkflow(info, real, { ...options, ...changes });
			return { ...last.result, waitTill: undefined };
		} catch (error) {
			last.error = error;
			return await Promise.reject(error);
		}
	};
	const additionalData = new Proxy(real, {
		get: (target, key) => (key === 'executeWorkflow' ? executeWorkflow : Reflect.get(target, key)),
	});
	const watched: Watched = { fields: { additionalData } };
	return watched;
}
