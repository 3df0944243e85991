// Lists the tools that the nodes of a workflow offer, each with the description that applies to it.
import { DescriptionError } from '../description/error';
import { safeToolName } from '../description/name';
import type { Entry } from '../description/read/catalog';
import { asObject, parseJson, remember } from '../json';
import { rulesByTool, type ToolRules } from '../toolbox/rules';
import { definitionNames, isKind, toolsOfNode } from '../workflow/kinds';
import type { NodeTool } from '../workflow/kinds/kind';
import { toolboxTools } from '../workflow/kinds/own';
import { hasRole } from '../workflow/model/roles';
import { literal, type Workflow, type WorkflowNode } from '../workflow/model/workflow';
import {
	actsAsToolbox,
	allowLists,
	allows,
	definitionsOf,
	routesOf,
	type Route,
} from '../workflow/wiring';
import type { Listed } from './listed';
import { definedDescription, ownDescription, ruledDescription } from './node-descriptions';

const definitions = new WeakMap<WorkflowNode, Map<string, Entry>>();

function definedIn(toolbox: WorkflowNode | undefined): Map<string, Entry> {
	if (!toolbox) return new Map();
	return remember(definitions, toolbox, () => {
		const entries = definitionsOf(toolbox);
		return new Map(entries instanceof DescriptionError ? [] : entries.map((e) => [e.name, e]));
	});
}

const ruleRows = new WeakMap<WorkflowNode, Map<string, ToolRules>>();

/** An export cannot tell what an expression gives, so it counts as an empty box. */
const withoutExpressions = (_key: string, value: unknown): unknown =>
	typeof value === 'string' ? literal(value) : value;

/** The rows of a Toolbox's rules form, by the name of their tool. */
export const rulesIn = (toolbox: WorkflowNode): Map<string, ToolRules> =>
	remember(ruleRows, toolbox, () =>
		rulesByTool(asObject(parseJson(JSON.stringify(toolbox.parameters, withoutExpressions)))),
	);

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

/** Lays the Toolbox's Definitions and then its rules form over a tool, as the Toolbox does. */
function behindToolbox(own: Listed, node: WorkflowNode, toolbox: WorkflowNode): Listed {
	const forTool = <T>(byName: Map<string, T>): T | undefined =>
		definitionNames(node, own.name)
			.map((each) => byName.get(safeToolName(each)))
			.find(Boolean);
	// A description in one of n8n's own nodes wins over Definitions.
	const hasOwn = own.format === 'unreadable' || (own.tool && !isKind(node, 'atdfTool'));
	const entry = hasOwn ? undefined : forTool(definedIn(toolbox));
	const source = String(asObject(toolbox.parameters.options).definitions);
	const defined = entry && definedDescription(own, entry, source);
	const listed = defined ? { ...own, skipped: undefined, ...defined } : own;
	const rules = forTool(rulesIn(toolbox));
	const ruled = rules && ruledDescription(listed, rules);
	return ruled ? { ...listed, ...ruled, hasRules: true } : listed;
}

function listNode(node: WorkflowNode, routes: Route[], workflow: Workflow): Listed[] {
	const toolboxes = routes.map(({ via }) => via.find(actsAsToolbox));
	const toolbox = toolboxes.includes(undefined) ? undefined : toolboxes[0];
	return (hasRole(node, 'atdfServer') ? toolboxTools(node) : toolsOfNode(node))
		.flatMap((nodeTool) => withDefinedTools(nodeTool, definedIn(toolbox)))
		.map((nodeTool): Listed => {
			const allowed = routes.filter((route) => isAllowed(nodeTool, route));
			const described = ownDescription(node, nodeTool, toolbox !== undefined);
			// A tool with ATDF is never skipped, because the ATDF declares its inputs.
			const skipped = described.tool ? undefined : nodeTool.skipped;
			const listed = {
				...nodeTool,
				...described,
				skipped,
				node,
				workflow,
				routes: allowed,
				toolbox,
			};
			return toolbox && nodeTool.prefix === undefined
				? behindToolbox(listed, node, toolbox)
				: listed;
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
