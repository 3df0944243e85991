// A node can learn whether a workflow exists, or is published, only by starting it. n8n loads the workflow
// before it reads the input, so an input that cannot be read ends the attempt before anything has run.
import type { WorkflowExecuteMode } from 'n8n-workflow';

import { internals, type ToolContext } from '../read/internals';
import { setUpFault } from '../read/executions/start-errors';

/** Why the workflow cannot be loaded in this mode. Undefined when it can, or when n8n does not tell. */
export async function loadError(
	context: ToolContext,
	id: string,
	executionMode: WorkflowExecuteMode,
): Promise<string | undefined> {
	const { additionalData } = internals(context);
	const options = {
		executionMode,
		parentWorkflowId: context.getWorkflow().id ?? '',
		get inputData(): never {
			throw new RangeError('The workflow has loaded');
		},
	};
	return await additionalData
		?.executeWorkflow({ id }, additionalData, options)
		.then(() => undefined, setUpFault);
}
