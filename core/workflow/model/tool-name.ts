import { nameInBrokenText, safeToolName } from '../../description/name';
import type { Tool } from '../../description/tool';
import { asObject, asText } from '../../json';
import { traitsOf } from './versions';
import type { SavedNode } from './workflow';

export interface NameSources {
	toolName?: unknown;
	/** The description as read with that name, unless it cannot be read. */
	tool?: Tool;
	source?: unknown;
	nodeName: string;
}

/**
 * The name that ATDF Workflow Tool offers: Tool Name, then the description's id, then the node's name.
 * It is empty when it has no Latin letter or digit. A broken tool takes the first name that it can get,
 * so that it keeps its place in the list.
 */
export function atdfToolName({ toolName, tool, source, nodeName }: NameSources): string {
	if (tool) return safeToolName(tool.name || nodeName);
	const id = typeof source === 'string' ? nameInBrokenText(source) : undefined;
	return (
		[toolName, id, nodeName].map((name) => safeToolName(String(name || ''))).find(Boolean) ?? ''
	);
}

/** The Tool Name of an ATDF Workflow Tool. It is a parameter from version 3, and an option before that. */
export function chosenToolName(node: SavedNode): unknown {
	const { parameters } = node;
	return (traitsOf(node).hasToolName ? parameters : asObject(parameters.options)).toolName;
}

/** The name of the tool that gives a job's result: `export_result` for `export`. It fits in 64 characters. */
export const resultName = (name: string): string => `${name.slice(0, 57)}_result`;

/**
 * The name to use when neither Tool Name nor the description gives one. It is the node's name, except
 * that in version 2 a node that was never renamed takes the name of its sub-workflow.
 */
export function baseName(node: SavedNode): string {
	const { name, parameters } = node;
	if (!traitsOf(node).isNamedAfterWorkflow || !/^ATDF Workflow Tool\d*$/.test(name)) return name;
	const workflow = asText(asObject(parameters.workflowId).cachedResultName) ?? '';
	return safeToolName(workflow.replace(/^SWF_/, '')).toLowerCase() || name;
}

/** Turns a node's name into a tool's name as n8n does: "Get User" becomes `Get_User`. */
export function nameOfNode({ name }: SavedNode): string {
	const joined = name.replace(/[^a-zA-Z0-9_-]+/g, '_');
	return joined.length > 64 ? joined.slice(0, 64).replace(/[_-]+$/, '') : joined;
}
