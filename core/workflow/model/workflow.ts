// A workflow in one plain shape, whatever the age of its export.
import { asText, isObject, type JsonObject } from '../../json';

export interface WorkflowNode {
	name: string;
	package: string;
	/** Without its package: `toolWorkflow`, `atdfValidate`. */
	type: string;
	typeVersion: number;
	parameters: JsonObject;
	onError?: string;
	hasCredentials: boolean;
	disabled: boolean;
	/** For each main output, the names of the nodes that it leads to. */
	outputs: string[][];
	/** The triggers and agents that have this node as a tool. */
	toolOf: string[];
}

export interface Workflow {
	id?: string;
	name: string;
	description?: string;
	archived: boolean;
	/** Undefined when the export does not say. */
	published?: boolean;
	nodes: WorkflowNode[];
}

export const idText = (id: unknown): string | undefined =>
	typeof id === 'number' ? String(id) : asText(id);

/** A text parameter as it will be used, or undefined when an expression decides that. */
export function literal(value: unknown): string | undefined {
	if (typeof value !== 'string') return idText(value);
	if (!value.startsWith('=')) return value;
	return value.includes('{{') ? undefined : value.slice(1);
}

export const runsWorkflow = ({ type }: WorkflowNode): boolean =>
	type === 'toolWorkflow' || type === 'atdfTool';

/** The id in a workflow selector, or in the plain text that older nodes have. Empty when none is chosen. */
export function calledWorkflowId(node: WorkflowNode, home?: Workflow): string | undefined {
	const { workflowId, source = 'database' } = node.parameters;
	if (!runsWorkflow(node) || source !== 'database') return undefined;
	if (callsItsOwnWorkflow(node.parameters)) return home?.id;
	return literal((isObject(workflowId) ? workflowId.value : workflowId) ?? '');
}

export function callsItsOwnWorkflow({ workflowId }: JsonObject): boolean {
	const value = isObject(workflowId) ? workflowId.value : workflowId;
	return typeof value === 'string' && /^=\{\{\s*\$workflow\.id\s*\}\}$/.test(value);
}

export function triggerOf(workflow: Workflow): WorkflowNode | undefined {
	const ofType = (type: string): WorkflowNode | undefined =>
		workflow.nodes.find((node) => node.type === type && !node.disabled);
	return ofType('executeWorkflowTrigger') ?? ofType('start') ?? ofType('manualTrigger');
}

/** The nodes that a call can reach. */
export function reachableNodes(workflow: Workflow): WorkflowNode[] {
	const byName = new Map(workflow.nodes.map((node) => [node.name, node]));
	const reached = new Set([triggerOf(workflow)]);
	for (const node of reached)
		for (const name of node?.outputs.flat() ?? []) reached.add(byName.get(name));
	return [...reached].filter((node) => node !== undefined);
}
