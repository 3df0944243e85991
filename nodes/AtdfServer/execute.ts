// The trigger's run in the execution that a call starts.
import { NodeOperationError, type IExecuteFunctions, type INodeExecutionData } from 'n8n-workflow';

import { withRequestContext } from '../shared/host/patches/server/request-context';
import { markExecutionAsFailed } from '../shared/host/patches/failed-run';
import { asItemJson } from '../shared/items';
import type { HandedOver } from './hand-over';
import type { ExecutionTask } from './receive';
import { serve } from './serve';
import { checkSetUp } from './test-check';
import type { ServedCall } from './tools/call';

async function serveHere(
	trigger: IExecuteFunctions,
	{ request, until }: HandedOver,
): Promise<ServedCall[]> {
	if (until !== undefined && Date.now() >= until)
		throw new NodeOperationError(trigger.getNode(), 'The call was not run', {
			description: 'No worker took it in time, and the client has been told so.',
		});
	return await withRequestContext(trigger, asItemJson(request), async (context) => {
		const { response, calls } = await serve(context, request, until);
		await trigger.sendResponse({ ...response });
		if (trigger.getMode() === 'manual') await checkSetUp(trigger, context);
		return calls;
	});
}

/** One item for each call. The client has its answer before the next node starts. */
export async function execute(trigger: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const task = trigger.getInputData()[0]?.json as unknown as ExecutionTask;
	const calls = 'request' in task ? await serveHere(trigger, task) : (task.calls ?? []);
	const fault = calls.find((call) => call.fault)?.fault;
	if (fault) markExecutionAsFailed(trigger, fault);
	const link = calls.find((call) => call.metadata)?.metadata;
	if (link) trigger.setMetadata(link);
	return calls.map(({ record }) => ({ json: asItemJson(record), pairedItem: { item: 0 } }));
}
