// Lists the tools that the nodes of a workflow offer, each with the description that applies to it.
import { DescriptionError } from '../description/error';
import { safeToolName } from '../description/name';
import type { Entry } from '../description/read/catalog';
import { asObject, remember } from '../json';
import { definitionNames, isKind, toolsOfNode } from '../workflow/kinds';
import type { NodeTool } from '../workflow/kinds/kind';
import { toolboxTools } from '../workflow/kinds/own';
import { hasRole } from '../workflow/model/roles';
import type { Workflow, WorkflowNode } from '../workflow/model/workflow';
import {
	actsAsToolbox,
	allowLists,
	allows,
	definitionsOf,
	routesOf,
	type Route,
} from '../workflow/wiring';
import type { Listed } from './listed';
import { definedDescription, ownDescription } from './node-descriptions';

const definitions = new WeakMap<WorkflowNode, Map<string, Entry>>();

function definedIn(toolbox: WorkflowNode | undefined): Map<string, Entry> {
	if (!toolbox) return new Map();
	return remember(definitions, toolbox, () => {
		const entries = definitionsOf(toolbox);
		return new Map(entries instanceof DescriptionError ? [] : entries.map((e) => [e.name, e]));
	});
}

/** Adds the tools of a remote MCP server that a Toolbox's Definitions name. An export does not list them. */
function withDefinedTools(nodeTool: NodeTool, defined: Map<string, Entry>): NodeTool[] {
	const { prefix, except = [] } = nodeTool;
	if (prefix === undefined) return [nodeTool];
	const names = [...defined.keys()].filter(
		(name) => name.startsWith(prefix) && !except.includes(name),
	);
	return [
		...names.map((name) => ({ name, skipped: 'Only its MCP server knows its inputs.' })),
		nodeTool,
	];
}

function isAllowed({ name, prefix }: NodeTool, route: Route): boolean {
	if (prefix === undefined) return allows(route, name);
	return allowLists(route).every((names) => names.some((each) => each.startsWith(prefix)));
}

function listNode(node: WorkflowNode, routes: Route[], workflow: Workflow): Listed[] {
	const toolboxes = routes.map(({ via }) => via.find(actsAsToolbox));
	const toolbox = toolboxes.includes(undefined) ? undefined : toolboxes[0];
	const defined = definedIn(toolbox);
	const source = String(asObject(toolbox?.parameters.options).definitions);
	return (hasRole(node, 'atdfServer') ? toolboxTools(node) : toolsOfNode(node))
		.flatMap((nodeTool) => withDefinedTools(nodeTool, defined))
		.map((nodeTool): Listed => {
			const { name, prefix } = nodeTool;
			const allowed = routes.filter((route) => isAllowed(nodeTool, route));
			const place = { node, workflow, routes: allowed, toolbox };
			const listed = {
				...nodeTool,
				...ownDescription(node, nodeTool, toolbox !== undefined),
				...place,
			};
			// A tool with ATDF is never skipped, because the ATDF declares its inputs.
			if (listed.tool) return { ...listed, skipped: undefined };
			const entry = definitionNames(node, name)
				.map((each) => defined.get(safeToolName(each)))
				.find(Boolean);
			const described = entry && prefix === undefined && definedDescription(listed, entry, source);
			return described ? { ...listed, skipped: undefined, ...described } : listed;
		});
}

const mayOfferTools = (node: WorkflowNode): boolean =>
	node.toolOf.length > 0 || !isKind(node, 'other') || hasRole(node, 'atdfServer');

/**
 * Every tool that is wired up, allowed or not. A tool node counts when it reaches a server or an agent,
 * or when it was copied without one.
 */
export function wiredTools(workflow: Workflow): Listed[] {
	if (workflow.archived) return [];
	const byName = new Map(workflow.nodes.map((node) => [node.name, node]));
	const wired = workflow.nodes
		.filter((node) => !node.disabled && mayOfferTools(node))
		.map((node) => ({ node, routes: routesOf(node, byName) }));
	const hasHost = ({ host }: Route): boolean => host !== undefined;
	const isServer =
		wired.some(({ routes }) => routes.some(hasHost)) ||
		workflow.nodes.some((node) => hasRole(node, 'mcpServer') || hasRole(node, 'agent'));
	return wired.flatMap(({ node, routes: all }) => {
		const routes = isServer ? all.filter(hasHost) : all;
		return routes.length > 0 ? listNode(node, routes, workflow) : [];
	});
}

/** Whether at least one of a wired tool's routes allows it. Allowed Tools can close a route. */
export const isOffered = ({ routes = [] }: Listed): boolean => routes.length > 0;

/** The tools of a workflow, without those that a Toolbox's Allowed Tools leaves out. */
export function listWorkflowTools(workflow: Workflow): Listed[] {
	return wiredTools(workflow).filter(isOffered);
}
