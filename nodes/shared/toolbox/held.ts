// Tells `core` what the running nodes declare, and gets back what each tool is held to.
import { NodeHelpers, type INode } from 'n8n-workflow';

import {
	guardsOf,
	isKind,
	isToolbox,
	kindOf,
	readPick,
	toolOfSchema,
	toolsDeclaredBy,
	type Declared,
	type Guards,
	type Rows,
} from '../../../core';
import { toolNodes, typeOf } from '../host/read/connected-tools';
import type { ToolContext } from '../host/read/internals';
import type { Supplied } from './contents';
import type { Inner } from './run/inner';
import type { Settings } from './settings';

/** LangChain's simplest tool takes one optional text, with a schema that turns `{ input }` into it. */
function takesOneText(schema: unknown): boolean {
	const { _def } = Object(schema) as { _def?: { effect?: unknown; schema?: { shape?: object } } };
	return Boolean(_def?.effect) && Object.keys(_def?.schema?.shape ?? {}).join() === 'input';
}

export function declaredOf({ tool, node, scope, offer, hasJobs }: Inner): Declared {
	const origin = offer?.origin ?? node;
	// n8n's own sentence stands in when the node's Description has rules but no text.
	const proseOf = (hasAtdf: boolean): string =>
		hasAtdf
			? NodeHelpers.makeDescription(node.parameters, typeOf(scope, node).description)
			: tool.description;
	return {
		name: tool.name,
		node: origin,
		isCompanion: offer?.goesWith !== undefined || isToolbox(origin),
		goesWith: offer?.goesWith,
		hasJobs,
		// The owner did not write a remote MCP server's text, and an ATDF node has read its own already.
		text: () => (offer || isKind(node, 'remoteServer') ? undefined : tool.description),
		// A broken tool lists no inputs, though its node has some.
		tool: (hasAtdf) =>
			offer?.problem ? undefined : toolOfSchema(tool.name, tool.schema, proseOf(hasAtdf)),
		takesOneText: () => takesOneText(tool.schema),
	};
}

/** The tool nodes that a Toolbox reaches by name, through review nodes and other Toolboxes. */
function nodesBehind(context: ToolContext, host: string): INode[] {
	return toolNodes(context, host).flatMap((node) =>
		kindOf(node).passesToolsOn?.(node) ? nodesBehind(context, node.name) : node,
	);
}

/**
 * Every connected tool. A node that is down, or that an inner Toolbox hides from this caller, is not gone, so its
 * parameters speak for it. They cannot speak for a remote MCP server that has not been asked at all.
 */
export function connectedTools(
	context: ToolContext,
	{ tools, faults, isPartial }: Supplied,
): Declared[] {
	const listed = new Set(tools.map(({ node }) => node.name));
	const isAsked = ({ name }: INode): boolean =>
		!isPartial || faults.some(({ node }) => node.name === name);
	const others = nodesBehind(context, context.getNode().name).filter(
		(node) => !listed.has(node.name) && (isAsked(node) || !isKind(node, 'remoteServer', 'other')),
	);
	return [...tools.map(declaredOf), ...others.flatMap(toolsDeclaredBy)];
}

export function guardsFor(context: ToolContext, { rows }: Settings, supplied: Supplied): Guards {
	if (!supplied.isPartial || rows.rules.length === 0)
		return guardsOf(rows, () => connectedTools(context, supplied));
	// A rule for `find` of a remote MCP server that was not asked must not pass to another tool of that name.
	const connected = connectedTools(context, supplied);
	const unasked = new Set<unknown>(
		nodesBehind(context, context.getNode().name).map(({ id }) => id),
	);
	for (const { node } of connected) unasked.delete(node.id);
	const rules = rows.rules.map(([parameter, row]): Rows['rules'][0] => [
		parameter,
		unasked.has(readPick(row.tool).id ?? '') ? { ...row, tool: '' } : row,
	]);
	return guardsOf({ ...rows, rules }, () => connected);
}
