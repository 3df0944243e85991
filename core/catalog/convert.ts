import { toAtdf, toMcp, toYaml } from '../description/convert';
import { DescriptionError } from '../description/error';
import { orError, parseDescription } from '../description/parse';
import { renderXml } from '../description/render';
import type { Tool } from '../description/tool';
import { asObject, setOwn, type JsonObject } from '../json';
import { requiredOf } from '../schema/keywords';
import { listTools, type Listed } from './list';
import { mappingsOf, schemaOfCall, specifiedSchema } from './tool-workflow';
import type { WorkflowNode } from './workflow';

export const TARGETS = ['atdf', 'mcp', 'xml'] as const;
export type Target = (typeof TARGETS)[number];

export interface Converted {
	name: string;
	/** Ready to paste: YAML for ATDF, JSON for MCP. */
	text: string;
	/** The same as an object, except for XML. */
	definition?: JsonObject;
	/** For a draft from a tool node: what to put in Fixed Inputs, and what to check by hand. */
	fixed_inputs?: JsonObject;
	notes?: string[];
}

type Draft = Pick<Converted, 'fixed_inputs' | 'notes'> & { tool: Tool };

/** ATDF for a Call n8n Workflow Tool node. Inputs get the names that its sub-workflow reads. */
function draft(node: WorkflowNode, { name, description, tool }: Listed): Draft {
	const specified = specifiedSchema(node);
	if (specified === null)
		throw new DescriptionError(`The input schema of "${node.name}" is not a JSON object.`);
	const properties = { ...asObject(specified?.properties) };
	const required = [...requiredOf(specified ?? {})];
	const fixed: JsonObject = {};
	const notes = specified
		? ['Version 1 handed the arguments over under "query". They now arrive as fields of the item.']
		: [];

	for (const mapping of mappingsOf(node).filter(({ isCarrier }) => !isCarrier)) {
		if (mapping.calls.length === 0) setOwn(fixed, mapping.name, mapping.value);
		else if (!mapping.isDirect)
			notes.push(`"${mapping.name}" was built by an expression. Build it in the sub-workflow.`);
		for (const call of mapping.calls) {
			const input = mapping.isDirect ? mapping.name : call.key;
			setOwn(properties, input, schemaOfCall(call));
			if (call.default === undefined && !required.includes(input)) required.push(input);
		}
	}
	// Without inputs of its own, the node gives the model one free text.
	if (!specified && Object.keys(properties).length === 0) {
		properties.query = { type: 'string', description: 'The request, in words.' };
		required.push('query');
	}
	const inputSchema = {
		...specified,
		type: 'object',
		properties,
		required: required.length > 0 ? required : undefined,
	};
	return {
		tool: tool ?? parseDescription({ name, description, inputSchema }),
		...(Object.keys(fixed).length > 0 && { fixed_inputs: fixed }),
		...(notes.length > 0 && { notes }),
	};
}

function toolOf(listed: Listed): Draft {
	const { tool, node, format, error } = listed;
	if (node?.type === 'toolWorkflow' && format !== 'unreadable') return draft(node, listed);
	if (tool) return { tool };
	throw error ?? new DescriptionError(`The Description of "${node?.name}" is an expression.`);
}

/** The tool as ATDF describes it, or as its node's mapped inputs do. */
export function convertible(listed: Listed): Tool | undefined {
	const tool = orError(() => toolOf(listed).tool);
	return tool instanceof DescriptionError ? undefined : tool;
}

/** Converts every tool in a description, a catalog or a workflow. By default ATDF becomes MCP, and the rest ATDF. */
export function convert(source: unknown, target?: Target): Converted[] {
	return listTools(source).map((listed) => {
		const { tool: read, ...extras } = toolOf(listed);
		const tool = { ...read, name: listed.name };
		const to = target ?? (tool.whenToUse !== undefined && !listed.node ? 'mcp' : 'atdf');
		if (to === 'xml') return { name: tool.name, text: renderXml(tool) };
		const definition = to === 'mcp' ? toMcp(tool) : toAtdf(tool);
		const text = to === 'mcp' ? JSON.stringify(definition, null, 2) : toYaml(definition);
		return { name: tool.name, text, definition, ...extras };
	});
}
