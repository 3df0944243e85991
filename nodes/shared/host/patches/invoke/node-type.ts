// n8n makes a node's tool from the type that the workflow gives it, and calls that type's `execute`.
import type {
	IBinaryData,
	IExecuteFunctions,
	INode,
	INodeType,
	ISupplyDataFunctions,
} from 'n8n-workflow';

import { canonical, isList } from '../../../../../core';
import { filesOf } from '../../../items';
import { internal, withFields, type ToolContext } from '../../read/internals';

type Execute = NonNullable<INodeType['execute']>;
type Around = (context: IExecuteFunctions, execute: Execute) => ReturnType<Execute>;

/** The fields for `askForTools` with which n8n gets a changed type of that name. */
function withType(
	context: ToolContext,
	typeName: string,
	change: (type: INodeType) => object,
): object {
	const workflow = internal(context, 'workflow');
	const nodeTypes = withFields(workflow.nodeTypes, {
		getByNameAndVersion(name: string, version?: number): INodeType {
			const type = workflow.nodeTypes.getByNameAndVersion(name, version);
			return name === typeName ? withFields(type, change(type)) : type;
		},
	});
	return { workflow: withFields(workflow, { nodeTypes }) };
}

const executing = ({ execute }: INodeType, around: Around): object | undefined =>
	execute && {
		async execute(this: IExecuteFunctions) {
			return await around(this, execute);
		},
	};

const executedThrough = (context: ToolContext, typeName: string, around: Around): object =>
	withType(context, typeName, (type) => ({ ...executing(type, around) }));

interface Inspection {
	/** Whether n8n has taken the changed type, without which nothing is inspected. */
	isTaken?: boolean;
	fields: object;
}

/** Shows `inspect` each context that n8n gives the node, before the node gets it. It may throw. */
export function inspected(
	scope: ToolContext,
	node: INode,
	inspect: (context: ToolContext, isExecuted: boolean) => void,
): Inspection {
	// A sub-agent may have another of its type as a tool.
	const show = <Context extends ToolContext>(context: Context, isExecuted: boolean): Context => {
		if (context.getNode().name === node.name) inspect(context, isExecuted);
		return context;
	};
	const fields = withType(scope, node.type, (type) => {
		const { supplyData } = type;
		inspection.isTaken = true;
		if (!supplyData)
			return {
				...executing(type, async (context, execute) => await execute.call(show(context, true))),
			};
		return {
			async supplyData(this: ISupplyDataFunctions, itemIndex: number) {
				return await supplyData.call(show(this, false), itemIndex);
			},
		};
	});
	const inspection: Inspection = { fields };
	return inspection;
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
