// Lists the tools that the nodes of a workflow offer, each with what it is held to.
import { DescriptionError, NotAtdfError, orError } from '../description/error';
import { layOver, type Entry } from '../description/overlay';
import { parseDescription } from '../description/read/parse';
import { bothFields } from '../description/result-fields';
import type { Tool } from '../description/tool';
import { asObject, canonical, parseJson, remember } from '../json';
import { gives, grantsIn, rolesIn, type Grant } from '../server/access';
import {
	atdfIn,
	declaredBy,
	toolsDeclaredBy,
	withInputNames,
	writtenTool,
	type Declared,
} from '../toolbox/declared';
import { AS_WRITTEN, fixedInputsOf, invalidConstants } from '../toolbox/fixed';
import {
	definitionsFor,
	guardsOf,
	readRows,
	type Guards,
	type ParameterValues,
} from '../toolbox/guards';
import { heldTo, heldToOwn, type Held } from '../toolbox/held';
import { problemOf } from '../toolbox/problem';
import { isKind, kindOf, toolsOfNode } from '../workflow/kinds';
import type { NodeTool } from '../workflow/kinds/kind';
import { toolboxTools } from '../workflow/kinds/own';
import { prefixOf } from '../workflow/kinds/remote-server';
import { hasRole } from '../workflow/model/roles';
import { literal, type Workflow, type WorkflowNode } from '../workflow/model/workflow';
import {
	actsAsToolbox,
	allowLists,
	allows,
	isSearchToolbox,
	namingToolboxes,
	routesOf,
	toolsBelow,
	type Route,
} from '../workflow/wiring';
import { ANYONE, effectOfListed, withoutFixed, type Listed } from './listed';

/** An export cannot tell what an expression gives, so it counts as an empty box. */
const IN_AN_EXPORT: ParameterValues = {
	...AS_WRITTEN,
	of: (_label, raw) =>
		parseJson(
			JSON.stringify(raw, (_key, value) => (typeof value === 'string' ? literal(value) : value)),
		),
};

export function toolsBehind(toolbox: WorkflowNode, nodes: WorkflowNode[]): Declared[] {
	const others = nodes.filter((node) => node !== toolbox && !node.disabled);
	return toolsBelow(toolbox, others, 1).flatMap((node) =>
		kindOf(node).passesToolsOn?.(node) ? toolsBehind(node, others) : toolsDeclaredBy(node),
	);
}

const guards = new WeakMap<WorkflowNode, Guards>();

export const guardsIn = (toolbox: WorkflowNode, nodes: WorkflowNode[]): Guards =>
	remember(guards, toolbox, () =>
		guardsOf(readRows(toolbox, IN_AN_EXPORT), () => toolsBehind(toolbox, nodes)),
	);

type Described = Pick<Listed, 'format' | 'description' | 'text' | 'tool' | 'error'>;

function describedBy(read: Tool | DescriptionError, text: string): Described {
	if (!(read instanceof DescriptionError))
		return { format: 'atdf', description: read.description, tool: read, error: undefined };
	const format = read instanceof NotAtdfError ? 'prose' : 'unreadable';
	return { format, description: text, tool: undefined, error: read };
}

/** What the node's own Description says. Only a Toolbox could enforce an app node's, so it is read as one would. */
function ownDescription(declared: Declared, nodeTool: NodeTool, hasToolbox: boolean): Described {
	const { written, summary, toolName } = nodeTool;
	if (written === undefined)
		return { format: summary ? 'prose' : 'skipped', description: summary ?? '' };
	const text = literal(written);
	if (text === undefined) return { format: 'expression', description: String(written) };
	const isOwn = isKind(declared.node, 'atdfTool');
	// `heldTo` reads it then.
	if (hasToolbox && !isOwn) return { ...describedBy(new NotAtdfError(), text), text };
	const alone = orError(() => parseDescription(text, { toolName }));
	if (!(alone instanceof DescriptionError) || isOwn || isKind(declared.node, 'callWorkflow'))
		return { ...describedBy(alone, text), text };
	const laid = orError(() => {
		const entry = atdfIn(declared);
		if (!entry) throw new NotAtdfError();
		return layOver(entry, declared.takesOneText?.() ? undefined : declared.tool(true));
	});
	return { ...describedBy(laid, text), text };
}

/**
 * Reads an entry for a tool whose inputs only n8n knows, such as a remote MCP server's. A partial one
 * gives undefined. It is an error only if it stays one when each word in Definitions is an input.
 */
function overUnknownInputs(entry: Entry, { node }: Guards): Tool | DescriptionError | undefined {
	if (!(entry.tool instanceof DescriptionError))
		return entry.tool.description ? entry.tool : undefined;
	const words = String(asObject(node.parameters.options).definitions).split(/[^\w-]+/);
	const properties = Object.fromEntries(words.map((word) => [word, {}]));
	const read = entry.readOver({ description: '', inputSchema: { type: 'object', properties } });
	return read instanceof DescriptionError ? read : undefined;
}

function withHeld(listed: Listed, held: Held, checker: WorkflowNode): Listed {
	const { tool, fixed, keys, isDescribed } = held;
	const repair = asObject(checker.parameters.options).repair !== false;
	const problems = [...held.problems, ...(tool ? invalidConstants(tool, fixed, repair) : [])];
	const cause = problems.find((each) => each.cause)?.cause;
	const read = cause ?? (isDescribed ? tool : undefined);
	const names = new Map([...(keys ?? [])].map(([name, key]) => [key, name]));
	return {
		...listed,
		...(read && describedBy(read, listed.description)),
		inputSchema:
			names.size > 0
				? withInputNames(listed.inputSchema ?? {}, (key) => names.get(key) ?? key)
				: listed.inputSchema,
		keys: names.size > 0 ? keys : listed.keys,
		fixed: { ...listed.fixed, ...fixed },
		resultFields: [listed.resultFields, tool?.resultFields, held.resultFields].reduce(bothFields),
		problems: [...(listed.problems ?? []), ...problems],
	};
}

/** What the next Toolbox gets from one that has checked a tool. */
function passedOn(declared: Declared, { tool, fixed }: Held): Declared {
	if (!tool) return { ...declared, text: undefined };
	const inputSchema = withoutFixed(tool.inputSchema, { fixed });
	return {
		...declared,
		text: undefined,
		takesOneText: undefined,
		tool: () => ({ ...tool, inputSchema }),
	};
}

function heldByItself(node: WorkflowNode, nodeTool: NodeTool): Held {
	try {
		const fixed = fixedInputsOf(node, AS_WRITTEN);
		const read = writtenTool(nodeTool);
		return read ? heldToOwn(node, read, fixed) : { fixed: {}, problems: [] };
	} catch (error) {
		return { fixed: {}, problems: [problemOf(error)] };
	}
}

/** Lays the guards of each Toolbox on a route over a tool, the nearest first, as the running nodes do. */
function along(route: Route, start: Listed, own: Declared, nodes: WorkflowNode[]): Listed {
	let [listed, declared] = [start, own];
	for (const toolbox of namingToolboxes(route)) {
		const all = guardsIn(toolbox, nodes);
		const [entry] = declared.tool(false) ? [] : definitionsFor(declared, all.definitions);
		const defined = entry && overUnknownInputs(entry, all);
		if (defined)
			listed = { ...listed, ...describedBy(defined, listed.description), skipped: undefined };
		const held = heldTo(declared, all);
		listed = withHeld(listed, held, toolbox);
		if (!declared.tool(false)) {
			const rows = [all.rules, all.fixed].map((each) =>
				each.get(listed.prefix ? `${listed.prefix}*` : listed.name),
			);
			listed.unreadRows = `${listed.unreadRows ?? ''}${canonical([rows, all.fixed.get('')])}`;
		}
		declared = passedOn(declared, held);
	}
	return listed;
}

/** Adds the tools of a remote MCP server that Definitions or Who May Call name. An export does not list them. */
function withDefinedTools(nodeTool: NodeTool, defined: Iterable<string>): NodeTool[] {
	const { prefix, except = [] } = nodeTool;
	if (prefix === undefined) return [nodeTool];
	const names = [...defined].filter((name) => name.startsWith(prefix) && !except.includes(name));
	return [
		...names.map((name) => ({ name, skipped: 'Only its MCP server knows its inputs.' })),
		nodeTool,
	];
}

function isAllowed({ name, prefix }: NodeTool, route: Route): boolean {
	if (prefix === undefined) return allows(route, name);
	return allowLists(route).every((names) => names.some((each) => each.startsWith(prefix)));
}

const grants = new WeakMap<WorkflowNode, Grant[]>();

function grantsOn({ via }: Route, nodes: WorkflowNode[]): Grant[] {
	const server = via.find((node) => hasRole(node, 'atdfServer'));
	return server ? remember(grants, server, () => grantsIn(server, nodes)) : [];
}

/** The tools of a remote MCP server that Who May Call names, under the name that their node has now. */
function chosenOf(node: WorkflowNode, routes: Route[], nodes: WorkflowNode[]): string[] {
	if (!isKind(node, 'remoteServer')) return [];
	return routes
		.flatMap((route) => grantsOn(route, nodes).flatMap(({ tools }) => tools))
		.filter(({ id = node.id, short }) => id === node.id && !short.endsWith('*'))
		.map(({ id, name, short }) => (id && short !== name ? prefixOf(node) + short : name));
}

function rolesOn(route: Route, listed: Listed, nodes: WorkflowNode[]): string[] {
	const rows = grantsOn(route, nodes);
	if (rows.length === 0) return [ANYONE];
	// The server sees only the two tools of a Toolbox in Search and Call mode.
	const hiding = route.via.slice(0, -1).findLast(isSearchToolbox);
	const tool = hiding
		? { name: 'call_tool', node: hiding }
		: { ...listed, effect: effectOfListed(listed) };
	return rolesIn(rows.filter((row) => gives(row, tool)));
}

/** The tool that fetches jobs goes with the one that starts them. */
const withJobRoles = (listed: Listed, _index: number, [first]: Listed[]): Listed =>
	listed.isCompanion && isKind(listed.node, 'atdfTool')
		? { ...listed, roles: first?.roles }
		: listed;

function listNode(node: WorkflowNode, routes: Route[], workflow: Workflow): Listed[] {
	const toolboxes = routes.map(({ via }) => via.find(actsAsToolbox));
	const toolbox = toolboxes.includes(undefined) ? undefined : toolboxes[0];
	const defined = toolbox ? [...guardsIn(toolbox, workflow.nodes).definitions.keys()] : [];
	const named = new Set([...defined, ...chosenOf(node, routes, workflow.nodes)]);
	return (hasRole(node, 'atdfServer') ? toolboxTools(node) : toolsOfNode(node))
		.flatMap((nodeTool) => withDefinedTools(nodeTool, named))
		.map((nodeTool): Listed => {
			const allowed = routes.filter((route) => isAllowed(nodeTool, route));
			let declared = declaredBy(node, nodeTool.name, () => nodeTool);
			const described = ownDescription(declared, nodeTool, toolbox !== undefined);
			let own: Listed = { ...nodeTool, ...described, node, workflow, routes: allowed, toolbox };
			if (isKind(node, 'atdfTool') && !nodeTool.isCompanion) {
				const held = heldByItself(node, nodeTool);
				[own, declared] = [withHeld(own, held, node), passedOn(declared, held)];
			}
			const onRoutes = (allowed.length > 0 ? allowed : routes).map((route) =>
				along(route, own, declared, workflow.nodes),
			);
			const listed = (toolbox && onRoutes[0]) ?? own;
			const problems = new Map(
				onRoutes.flatMap((each) => each.problems ?? []).map((each) => [each.message, each]),
			);
			// A tool with ATDF is never skipped, because the ATDF declares its inputs.
			return {
				...listed,
				skipped: listed.tool ? undefined : listed.skipped,
				problems: [...problems.values()],
				roles: [
					...new Set(
						allowed.flatMap((route, index) =>
							rolesOn(route, onRoutes[index] ?? own, workflow.nodes),
						),
					),
				],
			};
		})
		.map(withJobRoles);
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

export function listWorkflowTools(workflow: Workflow): Listed[] {
	return wiredTools(workflow).filter(({ routes }) => routes?.length);
}
