// Reads exported workflows of any age into one plain shape. Nothing in an export is trusted to be there.
import { DescriptionError } from '../description/error';
import {
	asList,
	asObject,
	asText,
	getOwn,
	isList,
	isObject,
	parseJson,
	withoutBom,
	type JsonObject,
} from '../json';

export interface WorkflowNode {
	name: string;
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
	/** Undefined when the export does not say. */
	published?: boolean;
	nodes: WorkflowNode[];
}

const idText = (id: unknown): string | undefined =>
	typeof id === 'number' ? String(id) : asText(id);

function readNode(node: JsonObject, connections: JsonObject): WorkflowNode {
	const name = asText(node.name) ?? '';
	const targets = (kind: string): string[][] =>
		asList(asObject(getOwn(connections, name))[kind]).map((output) =>
			asList(output).flatMap((connection) => asText(asObject(connection).node) ?? []),
		);
	return {
		name,
		type: asText(node.type)?.split('.').at(-1) ?? '',
		typeVersion: typeof node.typeVersion === 'number' ? node.typeVersion : 1,
		parameters: asObject(node.parameters),
		onError:
			asText(node.onError) ?? (node.continueOnFail === true ? 'continueRegularOutput' : undefined),
		hasCredentials: Object.keys(asObject(node.credentials)).length > 0,
		disabled: node.disabled === true,
		outputs: targets('main'),
		toolOf: targets('ai_tool').flat(),
	};
}

function readWorkflow(workflow: JsonObject): Workflow {
	// n8n's API gives the draft, with the published version inside it.
	const version = isList(asObject(workflow.activeVersion).nodes)
		? asObject(workflow.activeVersion)
		: workflow;
	const active =
		'activeVersionId' in workflow ? workflow.activeVersionId !== null : workflow.active;
	return {
		id: idText(workflow.id),
		name: asText(workflow.name) ?? 'Unnamed workflow',
		published:
			workflow.isArchived === true ? false : typeof active === 'boolean' ? active : undefined,
		nodes: asList(version.nodes)
			.filter(isObject)
			.map((node) => readNode(node, asObject(version.connections))),
	};
}

function findWorkflows(value: unknown, depth: number): Workflow[] {
	if (depth > 4) return [];
	if (typeof value === 'string') return findWorkflows(parseJson(withoutBom(value)), depth + 1);
	if (isList(value)) return value.flatMap((item) => findWorkflows(item, depth + 1));
	if (!isObject(value)) return [];
	const inner = findWorkflows(value.workflow ?? value.workflows ?? value.data, depth + 1);
	if (inner.length > 0) return inner;
	if (isList(value.nodes)) return [readWorkflow(value)];
	const isNode = isObject(value.parameters) && asText(value.type)?.includes('.');
	return isNode ? [readWorkflow({ nodes: [value] })] : [];
}

/** The workflows in an export, a list, a page of the API, a template or nodes copied from the canvas. */
export function readWorkflows(source: unknown): Workflow[] {
	return findWorkflows(source, 0);
}

/** Throws for text that was an exported workflow before it was cut off or edited into bad JSON. */
export function rejectBrokenExport(text: string): void {
	if (!/"nodes"\s*:\s*\[\s*\{/.test(text)) return;
	try {
		JSON.parse(withoutBom(text));
	} catch (error) {
		const [reason = '', offset] = (error as Error).message.split(
			/ (?:in JSON )?at position |, (?:\.\.\.)?"/,
		);
		const line = text.slice(0, parseInt(offset ?? '') || text.length).split('\n').length;
		throw new DescriptionError(`This workflow is not valid JSON: ${reason}.`, { line, column: 1 });
	}
}

/** A text parameter as it will be used, or undefined when an expression decides that. */
export function literal(value: unknown): string | undefined {
	if (typeof value !== 'string') return idText(value);
	if (!value.startsWith('=')) return value;
	return value.includes('{{') ? undefined : value.slice(1);
}

/** The id in a workflow selector, or in the plain text that older nodes have. Empty when none is chosen. */
export function calledWorkflowId(
	{ parameters }: WorkflowNode,
	home?: Workflow,
): string | undefined {
	const { workflowId, source = 'database' } = parameters;
	if (source !== 'database') return undefined;
	return callsItsOwnWorkflow(parameters)
		? home?.id
		: literal((isObject(workflowId) ? workflowId.value : workflowId) ?? '');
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
