// How a tool node reaches a server or an agent: directly, or through Toolboxes and review nodes.
import { asObject, asText, isList } from '../json';
import { allowedNames } from './allowed-tools';
import { isKind, kindOf } from './kinds';
import { hasRole } from './model/roles';
import { literal, type SavedNode, type WorkflowNode } from './model/workflow';

export interface Route {
	/** The nodes that pass the tool on, nearest first. An ATDF MCP Server is the last of them, and the host too. */
	via: WorkflowNode[];
	/** The name of the trigger or agent, unless the route ends before one. */
	host?: string;
}

export const isToolbox = (node: SavedNode): boolean => isKind(node, 'toolbox');
export const actsAsToolbox = (node: SavedNode): boolean =>
	isToolbox(node) || hasRole(node, 'atdfServer');
export const isReview = (node: SavedNode): boolean => isKind(node, 'review');
export const isSearchToolbox = (node: SavedNode): boolean =>
	actsAsToolbox(node) && node.parameters.mode === 'search';

/** All routes that start at a tool node. A route through a disabled Toolbox or review node is left out. */
export function routesOf(
	node: WorkflowNode,
	byName: Map<string, WorkflowNode>,
	via: WorkflowNode[] = [],
): Route[] {
	if (hasRole(node, 'atdfServer')) return [{ via, host: node.name }];
	if (node.toolOf.length === 0) return [{ via }];
	return [...new Set(node.toolOf)].flatMap((name) => {
		const next = byName.get(name);
		if (next && hasRole(next, 'atdfServer')) return { via: [...via, next], host: name };
		if (!next || !kindOf(next).passesToolsOn) return { via, host: name };
		return next.disabled || via.includes(next) ? [] : routesOf(next, byName, [...via, next]);
	});
}

/**
 * The Toolboxes on a route that know the tool by its name. The first one in search mode is the last of
 * them, because later nodes see only `search_tools` and `call_tool`.
 */
export function namingToolboxes({ via }: Route): WorkflowNode[] {
	const last = via.findIndex(isSearchToolbox);
	return (last < 0 ? via : via.slice(0, last + 1)).filter(actsAsToolbox);
}

/** The names in a Toolbox's Allowed Tools. It is undefined when the option is not set or is an expression. */
export function allowedTools({ parameters }: SavedNode): string[] | undefined {
	const { allowedTools: given } = asObject(parameters.options);
	const fixed = isList(given) ? given : asText(literal(given));
	return fixed === undefined ? undefined : allowedNames(fixed);
}

/** The Allowed Tools lists on a route. A tool has to be in each of them, so no list means that all pass. */
export const allowLists = (route: Route): string[][] =>
	namingToolboxes(route)
		.map(allowedTools)
		.filter((names) => names !== undefined);

export const allows = (route: Route, name: string): boolean =>
	allowLists(route).every((names) => names.includes(name));

/** The nodes that are connected to `host` as tools, and to those in turn, down to `depth` levels. */
export function toolsBelow(host: WorkflowNode, nodes: WorkflowNode[], depth = 10): WorkflowNode[] {
	const direct = depth > 0 ? nodes.filter(({ toolOf }) => toolOf.includes(host.name)) : [];
	const others = nodes.filter((node) => !direct.includes(node));
	return direct.flatMap((node) => [node, ...toolsBelow(node, others, depth - 1)]);
}
