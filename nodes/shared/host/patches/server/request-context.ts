// A trigger's own context has the client's token in `$json`, or in an execution only the item that started it.
// So a request gets a context of n8n's own class for running nodes.
import {
	createRunExecutionData,
	type CloseFunction,
	type IDataObject,
	type IExecuteFunctions,
	type IWebhookFunctions,
	type IWorkflowExecuteAdditionalData,
} from 'n8n-workflow';

import { hostModule } from '../../read/host-modules';
import { internal, internals, unsupported, withFields } from '../../read/internals';

type ContextClass = new (...parts: unknown[]) => IExecuteFunctions;

type Hooks = { runHook(name: string, values: unknown[]): Promise<void> };

/** With "Save execution progress", n8n stores the runs that it is shown after each node. */
function withoutNodeHooks(data: IWorkflowExecuteAdditionalData & { hooks?: object }): object {
	const hooks = data.hooks as Hooks | undefined;
	if (!hooks) return data;
	const runHook: Hooks['runHook'] = async (name, values) =>
		name.startsWith('nodeExecute') ? undefined : await hooks.runHook(name, values);
	return { ...data, hooks: withFields(hooks, { runHook }) };
}

/**
 * Runs `work` in a context of the trigger's node that has `json` as its one item, and then closes what
 * the tools have opened. The tool nodes' runs hold the arguments, and are stored only with `savesRuns`.
 */
export async function withRequestContext<T>(
	trigger: IWebhookFunctions | IExecuteFunctions,
	json: IDataObject,
	work: (context: IExecuteFunctions) => Promise<T>,
	savesRuns = false,
): Promise<T> {
	const { ExecuteContext } = hostModule<{ ExecuteContext: ContextClass }>('n8n-core');
	if (!ExecuteContext) throw unsupported('a trigger how to run its tools');
	const outer = trigger as IExecuteFunctions;
	const running = internals(outer).runExecutionData;
	const runtimeData = running?.executionData?.runtimeData;
	const state = savesRuns ? running : createRunExecutionData({ executionData: { runtimeData } });
	const additionalData = internal(outer, 'additionalData');
	const node = outer.getNode();
	const items = [{ json }];
	const data = { main: [items] };
	const closers: CloseFunction[] = [];
	const context = new ExecuteContext(
		internal(outer, 'workflow'),
		node,
		savesRuns ? additionalData : withoutNodeHooks(additionalData),
		outer.getMode(),
		state,
		0,
		items,
		data,
		{ node, data, source: null },
		closers,
		running ? outer.getExecutionCancelSignal() : undefined,
	);
	// The class takes its parts by their order. In another order, `$json` might have the client's token.
	const own = internals(context);
	if (
		context.getWorkflowDataProxy(0).$input.all()[0]?.json !== json ||
		own.runExecutionData !== state ||
		own.executeData?.node !== node
	)
		throw unsupported('a trigger how to run its tools');
	try {
		return await work(context);
	} finally {
		await Promise.allSettled(closers.map(async (close) => await close()));
	}
}
