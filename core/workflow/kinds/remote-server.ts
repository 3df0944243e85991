// MCP Client Tool offers the tools of a remote MCP server, each with the node's name before its own.
import { asList, asText } from '../../json';
import type { SavedNode } from '../model/workflow';
import type { NodeTool } from './kind';

/** What the names of the node's tools start with, such as `Git_Hub_`. */
export const prefixOf = ({ name }: SavedNode): string => `${name.replace(/[^a-zA-Z0-9]/g, '_')}_`;

/** n8n shortens the prefix to keep a name within this length, and drops it if that is not enough. */
const LONGEST_NAME = 64;

/** What the node's server may call the tool that n8n lists as `name`, the likeliest first. */
export function namesOnServer(node: SavedNode, name: string): string[] {
	const prefix = prefixOf(node);
	const names = name.startsWith(prefix) ? [name.slice(prefix.length)] : [];
	for (let kept = prefix.length - 2; kept > 0 && name.length === LONGEST_NAME; kept--)
		if (name.startsWith(`${prefix.slice(0, kept)}_`)) names.push(name.slice(kept + 1));
	return name.length >= LONGEST_NAME - 1 ? [...names, name] : names;
}

export function remoteTools(node: SavedNode): NodeTool[] {
	const { include, includeTools, excludeTools } = node.parameters;
	const prefix = prefixOf(node);
	const named = (tools: unknown): string[] =>
		asList(tools).flatMap((tool) => (asText(tool) ? prefix + tool : []));
	const selected = named(include === 'selected' && includeTools);
	if (selected.length > 0)
		return selected.map((name) => ({ name, skipped: 'Only its MCP server knows its inputs.' }));
	const except = named(include === 'except' && excludeTools);
	return [{ name: `${prefix}*`, prefix, except, skipped: 'Only its MCP server knows its tools.' }];
}
