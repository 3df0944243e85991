import { toAtdf } from '../description/write/convert';
import { orError, DescriptionError, NotAtdfError } from '../description/error';
import { parseDescription, parseDocument, pickByName } from '../description/read/parse';
import type { Tool } from '../description/tool';
import {
	asObject,
	asText,
	canonical,
	isObject,
	omit,
	remember,
	withoutUndefined,
	type JsonObject,
} from '../json';
import { readWorkflows, rejectBrokenExport } from './export';
import { atdfToolName } from './tool-name';
import { calledWorkflowId, literal, type Workflow, type WorkflowNode } from './workflow';

const FORMATS = ['atdf', 'prose', 'expression', 'unreadable'] as const;

/** A tool of a catalog or of a workflow, whether or not its description can be read. */
export interface Listed {
	/** As an agent calls it. */
	name: string;
	format: (typeof FORMATS)[number];
	/** What the description says the tool does, or all of its text. */
	description: string;
	tool?: Tool;
	error?: DescriptionError;
	line?: number;
	node?: WorkflowNode;
	workflow?: Workflow;
}

const isToolNode = ({ type }: WorkflowNode): boolean =>
	type === 'toolWorkflow' || type === 'atdfTool';

/** Up to these versions, a tool node has a parameter for its name. */
const NAMED_BY_PARAMETER = new Map([
	['toolWorkflow', 2.1],
	['toolCode', 1.1],
	['toolVectorStore', 1],
]);

/** n8n's own way from a node's name to a tool's. */
export function nameOfN8nTool({ name, type, typeVersion, parameters }: WorkflowNode): string {
	const given =
		typeVersion <= (NAMED_BY_PARAMETER.get(type) ?? 0) ? literal(parameters.name) : undefined;
	return given || name.replace(/[^a-zA-Z0-9_-]+/g, '_').slice(0, 64);
}

function listNode(node: WorkflowNode, workflow: Workflow): Listed {
	const text = literal(node.parameters.description ?? '');
	const toolName = literal(asObject(node.parameters.options).toolName);
	const read = text === undefined ? undefined : orError(() => parseDescription(text, { toolName }));
	const tool = read instanceof DescriptionError ? undefined : read;
	const error = read instanceof DescriptionError ? read : undefined;
	const ownName = atdfToolName({ toolName, tool, source: text, nodeName: node.name });
	return {
		name: node.type === 'atdfTool' ? ownName : nameOfN8nTool(node),
		format: tool
			? 'atdf'
			: !error
				? 'expression'
				: error instanceof NotAtdfError
					? 'prose'
					: 'unreadable',
		description: tool?.description ?? text ?? String(node.parameters.description),
		tool,
		error,
		node,
		workflow,
	};
}

/** A tool node counts when it is connected, or when it was copied without anything to connect to. */
export function listWorkflowTools(workflow: Workflow): Listed[] {
	const nodes = workflow.nodes.filter((node) => isToolNode(node) && !node.disabled);
	const isServer = workflow.nodes.some(
		(node) => node.toolOf.length > 0 || ['mcpTrigger', 'agent'].includes(node.type),
	);
	return nodes
		.filter((node) => !isServer || node.toolOf.length > 0)
		.map((node) => listNode(node, workflow));
}

const listings = new WeakMap<object, Listed[]>();

function listDocumentTools(source: unknown): Listed[] {
	const document = parseDocument(source);
	const only = document.isCatalog ? undefined : document.entries[0]?.tool;
	if (only instanceof DescriptionError) throw only;
	return remember(listings, document, () =>
		document.entries.map(({ name, line, tool }): Listed =>
			tool instanceof DescriptionError
				? { name, line, format: 'unreadable', description: '', error: tool }
				: { name, line, format: 'atdf', description: tool.description, tool },
		),
	);
}

const isListItem = (source: unknown): source is JsonObject =>
	isObject(source) &&
	FORMATS.some((format) => format === source.format) &&
	typeof source.name === 'string';

/** Reads back what `describeListed` wrote, so that List can feed Search. */
function fromListItem(item: JsonObject): Listed {
	const listed = {
		name: String(item.name),
		format: item.format as Listed['format'],
		description: asText(item.description) ?? '',
	};
	const definition = omit(item, ['format', 'node', 'workflow', 'sub_workflow_id', 'score']);
	return listed.format === 'atdf' ? { ...listed, tool: parseDescription(definition) } : listed;
}

/** The tools in workflows, in a catalog or in one description. Throws when the source is none of these. */
export function listTools(source: unknown): Listed[] {
	const workflows = readWorkflows(source);
	if (workflows.length === 0 && typeof source === 'string') rejectBrokenExport(source);
	if (workflows.length > 0) return workflows.flatMap(listWorkflowTools);
	return isListItem(source) ? [fromListItem(source)] : listDocumentTools(source);
}

/** A listed tool as an item. */
export function describeListed({
	name,
	format,
	description,
	tool,
	error,
	node,
	workflow,
}: Listed): JsonObject {
	return withoutUndefined({
		name,
		format,
		description,
		when_to_use: tool?.whenToUse,
		inputSchema: tool?.inputSchema,
		version: tool?.version,
		deprecated: tool?.deprecated,
		tags: tool?.tags.length ? tool.tags : undefined,
		localization:
			tool && Object.keys(tool.localization).length > 0 ? toAtdf(tool).localization : undefined,
		error: format === 'unreadable' ? error?.message : undefined,
		node: node?.name,
		workflow: workflow?.name,
		sub_workflow_id: node && calledWorkflowId(node, workflow),
	});
}

/** The description that a server has for the sub-workflow with this id. Throws if there is not exactly one. */
export function toolCalling(tools: Listed[], workflowId: string, toolName?: string): Tool {
	const callers = tools.filter(
		({ node, workflow }) => node && calledWorkflowId(node, workflow) === workflowId,
	);
	if (callers.length === 0)
		throw new Error('No tool node of the server workflow calls this workflow.');
	const aliases = callers.flatMap((caller) => [
		caller,
		{ ...caller, name: caller.tool?.name ?? '' },
	]);
	const chosen = (toolName ? pickByName(aliases, toolName) : callers).map(
		({ name, node, tool, error }) => {
			if (tool) return tool.name ? tool : { ...tool, name };
			throw (
				error ??
				new Error(
					`The Description of "${node?.name}" is an expression, which cannot be read from here.`,
				)
			);
		},
	);
	const checks = new Set(
		chosen.map(({ inputSchema, rules, synonyms, sensitive }) =>
			canonical([inputSchema, rules, synonyms, sensitive]),
		),
	);
	if (chosen[0] && checks.size === 1) return chosen[0];
	const names = callers.map(({ name }) => name).join(', ');
	throw new Error(
		`Several tools call this workflow and their descriptions differ: ${names}. Set the Tool Name option to one of them.`,
	);
}
