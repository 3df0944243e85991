// n8n makes a node's tool from the type that the workflow gives it, and calls that type's `execute`.
import type { IBinaryData, IExecuteFunctions, INode, INodeType } from 'n8n-workflow';

import { canonical, isList } from '../../../../../core';
import { filesOf } from '../../../items';
import { internal, withFields, type ToolContext } from '../../read/internals';

type Execute = NonNullable<INodeType['execute']>;
type Around = (context: IExecuteFunctions, execute: Execute) => ReturnType<Execute>;

function executedThrough(context: ToolContext, typeName: string, around: Around): object {
	const workflow = internal(context, 'workflow');
	const nodeTypes = withFields(workflow.nodeTypes, {
		getByNameAndVersion(name: string, version?: number): INodeType {
			const type = workflow.nodeTypes.getByNameAndVersion(name, version);
			const { execute } = type;
			if (name !== typeName || !execute) return type;
			return withFields(type, {
				async execute(this: IExecuteFunctions) {
					return await around(this, execute);
				},
			});
		},
	});
	return { workflow: withFields(workflow, { nodeTypes }) };
}

const has = (target: object, key: string | symbol): boolean =>
	key !== 'getExecuteData' && key in target;

/**
 * AI Agent Tool 3 runs its own tools when it is invoked, and asks the engine to when it is executed. n8n
 * 2.41 tells the two apart by a method that both contexts have, so an invoked one always fails. Fields to
 * pass to `askForTools`. They hide `getExecuteData`, so that the sub-agent runs its own tools.
 */
export function invokedSubAgents(scope: ToolContext, { type }: INode): object {
	return executedThrough(
		scope,
		type,
		async (context, execute) => await execute.call(new Proxy<IExecuteFunctions>(context, { has })),
	);
}

interface WatchedFiles {
	files?: IBinaryData[];
	/** Pass these to `askForTools` when asking the node for its tool. */
	fields: object;
}

/**
 * n8n drops the files of a node that is used as a tool without a word. HTTP Request leaves the model's own
 * arguments in such an item, which would then pass for the result. This keeps the files that a tool node gives.
 * If there are any, items that only echo its input are emptied.
 */
export function watchFiles(scope: ToolContext, { type }: INode): WatchedFiles {
	const fields = executedThrough(scope, type, async (context, execute) => {
		const outputs = await execute.call(context);
		const [items = []] = isList(outputs) ? outputs : [];
		watched.files = filesOf(items);
		if (watched.files.length === 0) return outputs;
		const sent = canonical(context.getInputData()[0]?.json);
		return [items.map(({ json }) => ({ json: canonical(json) === sent ? {} : json }))];
	});
	const watched: WatchedFiles = { fields };
	return watched;
}
