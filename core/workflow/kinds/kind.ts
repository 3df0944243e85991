import { withoutUndefined, type JsonObject } from '../../json';
import type { WorkflowNode } from '../workflow';

/** What a node asks the model for. */
export interface Inputs {
	inputSchema?: JsonObject;
	/** Why n8n refuses the node, and with it every tool beside it. */
	fault?: string;
	/** What an export does not tell. */
	skipped?: string;
}

export interface Wildcard {
	/** It stands for all tools whose names start like this. */
	prefix?: string;
	/** Those of them that the node leaves out. */
	except?: string[];
}

/** A tool as its node offers it, before any ATDF is read. */
export interface NodeTool extends Inputs, Wildcard {
	name: string;
	/** The Description parameter, if the node has one and n8n uses it. */
	written?: unknown;
	/** What the tool does, where nobody wrote that. */
	summary?: string;
	/** Picks the tool from a catalog in the Description. */
	toolName?: string;
	/** A tool of this package that serves the others, such as `call_tool`. */
	isCompanion?: boolean;
}

export interface ToolKind {
	matches(node: WorkflowNode): boolean;
	offers(node: WorkflowNode): NodeTool[];
	/** The names of the offers, for a kind whose inputs take time to read. A Toolbox asks on every request. */
	names?(node: WorkflowNode): string[];
}

/** Community packages have nodes with the same short names. */
export const isLangchain =
	(type: string) =>
	(node: WorkflowNode): boolean =>
		node.type === type && node.package.endsWith('n8n-nodes-langchain');

/** n8n's own way from a node's name to a tool's. */
export function nameOfNode({ name }: WorkflowNode): string {
	const joined = name.replace(/[^a-zA-Z0-9_-]+/g, '_');
	return joined.length > 64 ? joined.slice(0, 64).replace(/[_-]+$/, '') : joined;
}

export interface Input {
	name: string;
	schema: JsonObject;
	isRequired: boolean;
}

/** Of two inputs with one name the later counts, as in n8n. */
export function schemaOfInputs(inputs: Input[]): JsonObject {
	const distinct = [...new Map(inputs.map((input) => [input.name, input])).values()];
	const required = distinct.filter(({ isRequired }) => isRequired).map(({ name }) => name);
	return withoutUndefined({
		type: 'object',
		properties: Object.fromEntries(distinct.map(({ name, schema }) => [name, schema])),
		required: required.length > 0 ? required : undefined,
	});
}

/** What LangChain asks for when a tool has no schema. */
export const FREE_TEXT: Inputs = {
	inputSchema: { type: 'object', properties: { input: { type: 'string' } } },
};
