// AI Agent Tool 3 runs its own tools when it is invoked, and asks the engine to when it is executed.
// n8n 2.41 tells the two apart by a method that both contexts have, so an invoked one always fails.
import type { IExecuteFunctions, INodeType } from 'n8n-workflow';

import { internal, withFields, type ToolContext } from './internals';

function asInvoked(type: INodeType): INodeType {
	const { execute } = type;
	if (!execute) return type;
	return withFields(type, {
		async execute(this: IExecuteFunctions) {
			const has = (target: object, key: string | symbol): boolean =>
				key !== 'getExecuteData' && key in target;
			return await execute.call(new Proxy<IExecuteFunctions>(this, { has }));
		},
	});
}

/** Fields for the context that a sub-agent is asked for its tool with. */
export function invokedSubAgents(context: ToolContext): object {
	const workflow = internal(context, 'workflow');
	const nodeTypes = withFields(workflow.nodeTypes, {
		getByNameAndVersion(name: string, version?: number): INodeType {
			const type = workflow.nodeTypes.getByNameAndVersion(name, version);
			return name.endsWith('.agentTool') ? asInvoked(type) : type;
		},
	});
	return { workflow: withFields(workflow, { nodeTypes }) };
}
