// A node's tool notes its next run number when it is made, and `$fromAI` reads the arguments of that run.
// Of two tools that are made before either is called, the second would run with the arguments of the first.
import type { INode } from 'n8n-workflow';

import { fromAiCalls, remember, type JsonObject } from '../../../../../core';
import { typeOf, type InnerTool } from '../../read/connected-tools';
import { runsOf, unsupported, withFields, type ToolContext } from '../../read/internals';
import { askForTools } from '../tools-one-by-one';
import { inspected } from './node-type';

/** For each execution and node, the call that came last. */
const queues = new WeakMap<object, Map<string, Promise<unknown>>>();

interface FreshCall {
	input: JsonObject;
	/** They replace fields of the context that the node gets. */
	fields?: object;
	signal?: AbortSignal;
	progress?: { isQueued?: boolean };
}

/** Whether `$fromAI` reads this call's arguments. n8n may rebuild a list or an object, so those are not compared. */
function readsArguments(context: ToolContext, node: INode, input: JsonObject): boolean {
	const { $fromAI } = context.getWorkflowDataProxy(0);
	return fromAiCalls(node.parameters)
		.filter(({ key }) => ['string', 'number', 'boolean'].includes(typeof input[key]))
		.every(({ key }) => $fromAI(key) === input[key]);
}

const hasFields = (context: ToolContext, fields: object): boolean =>
	Object.entries(fields).every(
		([name, value]) => name === 'workflow' || Reflect.get(context, name) === value,
	);

async function callFresh<T>(
	context: ToolContext,
	node: INode,
	{ input, fields: own, signal, progress = {} }: FreshCall,
	use: (tool: InnerTool) => Promise<T>,
): Promise<T> {
	// A tool that n8n does not make itself, such as a vector store's, reads the run that its context names.
	const numbered = 'supplyData' in typeOf(context, node) && {
		runIndex: runsOf(context)[node.name]?.length ?? 0,
	};
	const fields = { ...(signal && { abortSignal: signal }), ...numbered, ...own };
	// n8n would report what is thrown here as a failure of the node, so it is also kept.
	let fault: Error | undefined;
	const inspection = inspected(withFields(context, fields), node, (given, isExecuted) => {
		if (!hasFields(given, fields))
			fault = unsupported(`"${node.name}" the context that was made for it`);
		else if (isExecuted && !readsArguments(given, node, input))
			fault = unsupported(`"${node.name}" the arguments of its own call`);
		if (fault) throw fault;
	});
	const [tool] = await askForTools(context, node, { ...fields, ...inspection.fields }).catch(
		async (error: unknown) => await Promise.reject(fault ?? error),
	);
	if (!tool || !inspection.isTaken) throw unsupported(`the tool of "${node.name}"`);
	signal?.throwIfAborted();
	progress.isQueued = false;
	const result = await use(tool);
	if (fault) throw fault;
	return result;
}

/**
 * Makes the node's tool and uses it, once the node's earlier calls in this execution have ended. If `signal`
 * is aborted by then, the call never starts. If it is aborted later, Retry On Fail makes no further try.
 */
export async function withFreshTool<T>(
	context: ToolContext,
	node: INode,
	fresh: FreshCall,
	use: (tool: InnerTool) => Promise<T>,
): Promise<T> {
	const run = async (): Promise<T> => await callFresh(context, node, fresh, use);
	if (fresh.progress) fresh.progress.isQueued = true;
	const queue = remember(queues, runsOf(context), () => new Map());
	const call = (queue.get(node.name) ?? Promise.resolve()).then(run, run) as Promise<T>;
	queue.set(node.name, call);
	return await call;
}
