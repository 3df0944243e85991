// A node can read the data of any execution of the instance, but not its status.
import type { IExecuteFunctions, IRunExecutionData } from 'n8n-workflow';

import type { ToolContext } from './internals';

export const canReadExecutions = (context: ToolContext): boolean =>
	'getExecutionDataById' in context;

/** Undefined for one that was not saved or has been deleted, and on an n8n that cannot read them. */
export async function storedExecution(
	context: ToolContext,
	id: string,
): Promise<IRunExecutionData | undefined> {
	if (!canReadExecutions(context)) return undefined;
	return await (context as IExecuteFunctions).getExecutionDataById(id);
}
