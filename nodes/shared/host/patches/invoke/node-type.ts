// n8n makes a node's tool from the type that the workflow gives it, and calls that type's `execute`.
import type { IExecuteFunctions, INodeType } from 'n8n-workflow';

import { internal, type ToolContext } from '../../read/internals';
import { withFields } from '../with-fields';

type Execute = NonNullable<INodeType['execute']>;
type Around = (context: IExecuteFunctions, execute: Execute) => ReturnType<Execute>;

/** Fields for a context in which nodes of this type are executed through `around`. */
export function executedThrough(context: ToolContext, typeName: string, around: Around): object {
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
