// A node's tool notes its next run number when it is made, and `$fromAI` reads the arguments of that run.
// Of two tools that are made before either is called, the second would run with the arguments of the first.
import type { INode } from 'n8n-workflow';

import { remember } from '../../../../../core';
import { typeOf, type InnerTool } from '../../read/connected-tools';
import { runsOf, unsupported, type ToolContext } from '../../read/internals';
import { askForTools } from '../tools-one-by-one';

/** For each execution and node, the call that came last. */
const queues = new WeakMap<object, Map<string, Promise<unknown>>>();

/**
 * Makes the node's tool and uses it, once the node's earlier calls in this execution have ended. If `signal`
 * is aborted by then, the call never starts. If it is aborted later, Retry On Fail makes no further try.
 */
export async function withFreshTool<T>(
	context: ToolContext,
	node: INode,
	{
		fields,
		signal,
		progress = {},
	}: { fields?: object; signal?: AbortSignal; progress?: { isQueued?: boolean } },
	use: (tool: InnerTool) => Promise<T>,
): Promise<T> {
	const run = async (): Promise<T> => {
		// A tool that n8n does not make itself, such as a vector store's, reads the run that its context names.
		const numbered = 'supplyData' in typeOf(context, node) && {
			runIndex: runsOf(context)[node.name]?.length ?? 0,
		};
		const [tool] = await askForTools(context, node, {
			...(signal && { abortSignal: signal }),
			...numbered,
			...fields,
		});
		if (!tool) throw unsupported(`the tool of "${node.name}"`);
		signal?.throwIfAborted();
		progress.isQueued = false;
		return await use(tool);
	};
	progress.isQueued = true;
	const queue = remember(queues, runsOf(context), () => new Map());
	const call = (queue.get(node.name) ?? Promise.resolve()).then(run, run) as Promise<T>;
	queue.set(node.name, call);
	return await call;
}
