// AI Agent Tool 3 runs its own tools when it is invoked, and asks the engine to when it is executed.
// n8n 2.41 tells the two apart by a method that both contexts have, so an invoked one always fails.
import type { IExecuteFunctions, INode } from 'n8n-workflow';

import type { ToolContext } from '../../read/internals';
import { executedThrough } from './node-type';

const has = (target: object, key: string | symbol): boolean =>
	key !== 'getExecuteData' && key in target;

/** Fields to pass to `askForTools`. They hide `getExecuteData`, so that the sub-agent runs its own tools. */
export function invokedSubAgents(scope: ToolContext, { type }: INode): object {
	return executedThrough(
		scope,
		type,
		async (context, execute) => await execute.call(new Proxy<IExecuteFunctions>(context, { has })),
	);
}
