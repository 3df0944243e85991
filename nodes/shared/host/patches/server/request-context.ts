// A trigger's `webhook` runs before there is an execution, in a context that cannot start a sub-workflow
// and whose `$json` has the client's token. So a request gets a context of n8n's own class for running nodes.
import {
	createRunExecutionData,
	type CloseFunction,
	type IDataObject,
	type IExecuteFunctions,
	type IWebhookFunctions,
} from 'n8n-workflow';

import { hostModule, hostService } from '../../read/host-modules';
import { internal, internals, unsupported } from '../../read/internals';

type ContextClass = new (...parts: unknown[]) => IExecuteFunctions;

/**
 * Runs `work` in a context of the trigger's node that has `json` as its one item, and then closes what
 * the tools have opened. The tool nodes' logs hold the arguments, so only a test in the editor keeps them.
 */
export async function withRequestContext<T>(
	trigger: IWebhookFunctions | IExecuteFunctions,
	json: IDataObject,
	work: (context: IExecuteFunctions) => Promise<T>,
): Promise<T> {
	const { ExecuteContext } = hostModule<{ ExecuteContext: ContextClass }>('n8n-core');
	if (!ExecuteContext) throw unsupported('a trigger how to run its tools');
	const outer = trigger as IExecuteFunctions;
	const running = internals(outer).runExecutionData;
	const runtimeData = running?.executionData?.runtimeData;
	const state =
		running && outer.getMode() === 'manual'
			? running
			: createRunExecutionData({ executionData: { runtimeData } });
	const node = outer.getNode();
	const items = [{ json }];
	const data = { main: [items] };
	const closers: CloseFunction[] = [];
	const context = new ExecuteContext(
		internal(outer, 'workflow'),
		node,
		internal(outer, 'additionalData'),
		outer.getMode(),
		state,
		0,
		items,
		data,
		{ node, data, source: null },
		closers,
		running ? outer.getExecutionCancelSignal() : undefined,
	);
	try {
		return await work(context);
	} finally {
		await Promise.allSettled(closers.map(async (close) => await close()));
	}
}

interface FileStore {
	deleteManyByBinaryDataId?(ids: string[]): Promise<void>;
}

/**
 * n8n deletes a file together with its execution. A node that runs before there is an execution stores its
 * files under the ID "temp", where they would stay for ever. This deletes those of the stored files that belong
 * to no execution. A failure only leaves them where they are.
 */
export async function deleteTemporaryFiles(ids: string[]): Promise<void> {
	const temporary = ids.filter((id) => id.includes('/executions/temp/'));
	if (temporary.length === 0) return;
	const store = hostService<FileStore>('n8n-core', 'BinaryDataService');
	await store?.deleteManyByBinaryDataId?.(temporary).catch(() => undefined);
}
