// An item on a node's error output looks like a row with an `error` column, and a node that fails as a whole
// under "Continue" passes its input on unmarked. Only the workflow and the log tell.
import {
	NodeHelpers,
	type IExecuteFunctions,
	type INode,
	type INodeExecutionData,
	type ISourceData,
	type Workflow,
} from 'n8n-workflow';

import { internals } from '../internals';
import { runAt } from './run-log';

function isErrorOutput(
	workflow: Workflow,
	{ previousNode, previousNodeOutput }: ISourceData,
): boolean {
	const node = workflow.getNode(previousNode);
	if (node?.onError !== 'continueErrorOutput') return false;
	const { description } = workflow.nodeTypes.getByNameAndVersion(node.type, node.typeVersion);
	return previousNodeOutput === NodeHelpers.getNodeOutputs(workflow, node, description).length - 1;
}

/** Returns a function that gives an input item's error, or undefined if the item is ordinary data. */
export function inputErrors(context: IExecuteFunctions): (item: INodeExecutionData) => unknown {
	const { workflow, runExecutionData } = internals(context);
	const source = context.getExecuteData().source?.main?.[0];
	if (!workflow || !runExecutionData || !source) return ({ error }) => error;
	const ofWholeNode = runAt(runExecutionData.resultData.runData, source)?.error;
	const isError = isErrorOutput(workflow, source);
	return ({ error, json }) => ofWholeNode ?? error ?? (isError ? (json.error ?? '') : undefined);
}

/** Whether an output of this node leads anywhere. Undefined when n8n does not show the workflow. */
export function isConnected(context: IExecuteFunctions, output: number): boolean | undefined {
	const connections = internals(context).workflow?.connectionsBySourceNode;
	return connections && Boolean(connections[context.getNode().name]?.main?.[output]?.length);
}

/** The node that gave this node its input. */
export function nodeBefore(context: IExecuteFunctions): INode | undefined {
	const source = context.getExecuteData().source?.main?.[0];
	return (source && internals(context).workflow?.getNode(source.previousNode)) ?? undefined;
}
