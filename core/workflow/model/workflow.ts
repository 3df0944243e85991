// A workflow in one plain shape, whatever the age of its export.
import { asText, type JsonObject } from '../../json';
import { hasRole } from './roles';

/** What a node of an export and a node of a running n8n have in common. */
export interface SavedNode {
	/** It stays when the node is renamed. An old export has none. */
	id?: string;
	name: string;
	type: string;
	typeVersion: number;
	parameters: JsonObject;
}

export interface WorkflowNode extends SavedNode {
	onError?: string;
	/** Its setting Retry On Fail is on. */
	retries: boolean;
	/** Its setting Always Output Data is on. */
	alwaysOutputs: boolean;
	hasCredentials: boolean;
	disabled: boolean;
	/** For each main output, the names of the nodes that it leads to. */
	outputs: string[][];
	/** The triggers and agents that have this node as a tool. */
	toolOf: string[];
}

/** A workflow as read from an export. `nodes` includes disabled nodes, but no sticky notes. */
export interface Workflow {
	id?: string;
	name: string;
	description?: string;
	archived: boolean;
	/** Undefined when the export does not say. */
	published?: boolean;
	/** `nodes` are those of the published version, and the draft's differ. */
	hasOtherDraft?: boolean;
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

const STARTING_ROLES = ['subWorkflowTrigger', 'oldStart', 'manualTrigger'] as const;

export function triggerOf(workflow: Workflow): WorkflowNode | undefined {
	const enabled = workflow.nodes.filter(({ disabled }) => !disabled);
	return STARTING_ROLES.flatMap((role) => enabled.filter((node) => hasRole(node, role)))[0];
}

export function reachableNodes(workflow: Workflow): WorkflowNode[] {
	const byName = new Map(workflow.nodes.map((node) => [node.name, node]));
	const reached = new Set([triggerOf(workflow)]);
	for (const node of reached)
		for (const name of node?.outputs.flat() ?? []) reached.add(byName.get(name));
	return [...reached].filter((node) => node !== undefined);
}
