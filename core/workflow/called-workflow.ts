// Which sub-workflow a tool node calls.
import { isObject, type JsonObject } from '../json';
import { kindOf } from './kinds';
import { literal, type SavedNode, type Workflow } from './model/workflow';

export const runsWorkflow = (node: SavedNode): boolean => kindOf(node).callsWorkflow === true;

/** The id in a workflow selector, or in the plain text that older nodes have. Empty when none is chosen. */
export function calledWorkflowId(node: SavedNode, home?: Workflow): string | undefined {
	return runsWorkflow(node) ? selectedWorkflowId(node, home) : undefined;
}

export function selectedWorkflowId(node: SavedNode, home?: Workflow): string | undefined {
	const { workflowId, source = 'database' } = node.parameters;
	if (source !== 'database') return undefined;
	if (callsItsOwnWorkflow(node.parameters)) return home?.id;
	return literal((isObject(workflowId) ? workflowId.value : workflowId) ?? '');
}

export function callsItsOwnWorkflow({ workflowId }: JsonObject): boolean {
	const value = isObject(workflowId) ? workflowId.value : workflowId;
	return typeof value === 'string' && /^=\{\{\s*\$workflow\.id\s*\}\}$/.test(value);
}
