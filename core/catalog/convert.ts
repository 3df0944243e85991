import { declaredInputs } from '../arguments/keys';
import { toAtdf, toMcp, toYaml } from '../description/write/convert';
import { orError, DescriptionError } from '../description/error';
import { parseDescription } from '../description/read/parse';
import { renderXml } from '../description/write/render';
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

/** Inputs get the names that the sub-workflow reads, or with `asCalled` the keys that the model sends today. */
function draft(
	node: WorkflowNode,
	{ name, description, format }: Listed,
	asCalled: boolean,
): Draft {
	const specified = specifiedSchema(node);
	if (specified === null)
		throw new DescriptionError(`The input schema of "${node.name}" is not a JSON object.`);
	const properties = { ...asObject(specified?.properties) };
	const required = [...requiredOf(specified ?? {})];
	const fixed: JsonObject = {};
	const notes = specified
		? ['Version 1 handed the arguments over under "query". They now arrive as fields of the item.']
		: [];

	if (format === 'expression')
		notes.push('The Description is an expression. Check its text in the draft.');

	for (const mapping of mappingsOf(node).filter(({ isCarrier }) => !isCarrier)) {
		const isExpression = typeof mapping.value === 'string' && mapping.value.startsWith('=');
		if (!isExpression) setOwn(fixed, mapping.name, mapping.value);
		else if (mapping.calls.length === 0)
			notes.push(
				`"${mapping.name}" was ${String(mapping.value).slice(1)}. Add it to Fixed Inputs as an expression.`,
			);
		else if (!mapping.isDirect)
			notes.push(`"${mapping.name}" was built by an expression. Build it in the sub-workflow.`);
		for (const call of mapping.calls) {
			const input = mapping.isDirect && !asCalled ? mapping.name : call.key;
			setOwn(properties, input, schemaOfCall(call));
			if (!call.isOptional && !required.includes(input)) required.push(input);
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
		tool: parseDescription({ name, description: description.replace(/^=/, ''), inputSchema }),
		...(Object.keys(fixed).length > 0 && { fixed_inputs: fixed }),
		...(notes.length > 0 && { notes }),
	};
}

function toolOf(listed: Listed, asCalled: boolean): Draft {
	const { tool, node, format, error } = listed;
	if (node?.type === 'toolWorkflow' && format !== 'unreadable') {
		const drafted = draft(node, listed, asCalled);
		if (!tool) return drafted;
		const renamed = mappingsOf(node).filter(
			({ name, isDirect }) => isDirect && !declaredInputs(tool).has(name),
		);
		const notes = renamed.map(
			({ name }) =>
				`The sub-workflow reads "${name}", which the ATDF does not declare. Rename one of the two.`,
		);
		return {
			...drafted,
			tool,
			...(notes.length > 0 && { notes: [...(drafted.notes ?? []), ...notes] }),
		};
	}
	if (tool) return { tool };
	if (!node) throw error;
	throw new DescriptionError(
		`The Description of "${node.name}" ${error ? `cannot be read. ${error.message}` : 'is an expression.'}`,
	);
}

/** What n8n makes of a Call n8n Workflow Tool node for its callers, whatever the node's ATDF says. */
export function toolAsCalled(listed: Listed): Tool | undefined {
	const { node } = listed;
	const drafted =
		node?.type === 'toolWorkflow' ? orError(() => draft(node, listed, true)) : undefined;
	return drafted instanceof DescriptionError ? undefined : drafted?.tool;
}

/** ATDF becomes MCP, and anything else ATDF. */
export function defaultTarget(tools: Listed[]): Target {
	return tools.every(({ tool, node }) => tool?.whenToUse !== undefined && !node) ? 'mcp' : 'atdf';
}

export function convertListed(listed: Listed, target: Target): Converted {
	const { tool: read, ...extras } = toolOf(listed, target !== 'atdf');
	const tool = { ...read, name: listed.name };
	if (target === 'xml') return { name: tool.name, text: renderXml(tool) };
	const definition = target === 'atdf' ? toAtdf(tool) : toMcp(tool);
	if (target === 'atdf')
		return { name: tool.name, text: toYaml(definition), definition, ...extras };
	return { name: tool.name, text: JSON.stringify(definition, null, 2), definition };
}

/** Converts every tool in a description, a catalog or a workflow. */
export function convert(source: unknown, target?: Target): Converted[] {
	const tools = listTools(source);
	const to = target ?? defaultTarget(tools);
	return tools.map((listed) => convertListed(listed, to));
}
