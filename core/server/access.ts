// Who May Call on ATDF MCP Server. A call, Execute step and the Catalog all read it here. Its rows are read as they
// are saved and never evaluated, so an export tells all that a role may do.
import type { Effect } from '../description/effect';
import { formRows } from '../description/read/form';
import { isList } from '../json';
import type { Declared } from '../toolbox/declared';
import { warningOf, type Problem } from '../toolbox/problem';
import { didYouMean } from '../words';
import { allowedNames } from '../workflow/allowed-tools';
import { definitionNames, isKind } from '../workflow/kinds';
import { prefixOf } from '../workflow/kinds/remote-server';
import { literal, type SavedNode } from '../workflow/model/workflow';
import type { User } from './keys';

interface ToolChoice {
	/** As it is stored. */
	value: string;
	name: string;
	/** The tool's node, if the workflow has it. An imported workflow has new IDs, and then the name counts. */
	id?: string;
	/** The name without its node's, for a node that has several tools. */
	short: string;
}

/** A row of Who May Call. */
export interface Grant {
	role: string;
	may: unknown;
	tools: ToolChoice[];
}

/** What a row has to know of a tool. */
export interface Grantable {
	name: string;
	node?: SavedNode;
	effect?: Effect;
}

const hasSeveralTools = (node: SavedNode): boolean => isKind(node, 'remoteServer', 'other');

/** What the editor's list stores for a tool. With the node's ID, the row follows it through a rename. */
export const choiceOf = (node: SavedNode, name: string): string =>
	node.id ? [name, node.id, ...definitionNames(node, name).slice(1, 2)].join('@') : name;

/** The rows of a server. Without any, every caller has every tool. `nodes` are those of its workflow. */
export function grantsIn({ parameters }: SavedNode, nodes: SavedNode[]): Grant[] {
	const ids = new Set(nodes.map(({ id }) => id));
	const choice = (value: string): ToolChoice => {
		const [name = '', id, short = name] = value.split('@');
		return { value, name, id: ids.has(id) ? id : undefined, short };
	};
	return formRows(parameters.access).map(({ role, may = 'read', tools }) => ({
		role: literal(role)?.trim() ?? '',
		may,
		tools:
			may === 'chosen'
				? (isList(tools) ? tools.map(String) : allowedNames(literal(tools))).map(choice)
				: [],
	}));
}

export function grantsFor(grants: Grant[], user?: User): Grant[] {
	const names = user ? [user.id, ...user.roles, ...user.scopes] : [];
	return grants.filter(({ role }) => role !== '' && names.includes(role));
}

/** Unlike a rule, a choice must never fit more than was meant. So `find` is not a remote MCP server's `find`. */
export function isChosen({ name, id, short }: ToolChoice, tool: Grantable): boolean {
	const { node } = tool;
	if (!id || !node)
		return (
			name === tool.name ||
			(node !== undefined && isKind(node, 'remoteServer') && name === `${prefixOf(node)}*`)
		);
	if (node.id !== id) return false;
	return (
		!hasSeveralTools(node) ||
		short.endsWith('*') ||
		definitionNames(node, tool.name).includes(short)
	);
}

export const gives = ({ may, tools }: Grant, tool: Grantable): boolean =>
	may === 'all' ||
	(may === 'read' && tool.effect === 'reads') ||
	tools.some((each) => isChosen(each, tool));

export const rolesIn = (grants: Grant[]): string[] => [
	...new Set(grants.flatMap(({ role }) => role || [])),
];

/** The rows that give less than they seem to. None of them opens a tool, so none refuses a call. */
export function grantProblems(
	server: SavedNode,
	grants: Grant[],
	connected: Declared[],
): Problem[] {
	const { authentication } = server.parameters;
	const problem = (message: string, fix: string): Problem => ({
		...warningOf('who-may-call', message, fix),
		node: server,
	});
	if (grants.length > 0 && authentication !== 'keys' && authentication !== 'oauth')
		return [
			problem(
				'Who May Call gives no one a tool, because this Authentication tells no caller from another.',
				'Set it to Keys or OAuth, or delete the rows.',
			),
		];
	const isThere = (choice: ToolChoice): boolean =>
		connected.some(
			(tool) =>
				isChosen(choice, tool) ||
				(tool.prefix &&
					(choice.id ? choice.id === tool.node.id : choice.name.startsWith(tool.prefix))),
		);
	const names = connected.map(({ name }) => name);
	return grants.flatMap(({ role, may, tools }) => {
		if (role === '')
			return problem(
				'A row of Who May Call has no Role, so it is for no one.',
				'Enter one as plain text, or delete the row.',
			);
		if (may === 'chosen' && tools.length === 0)
			return problem(
				`A row of Who May Call gives "${role}" no tool.`,
				'Choose its Tools, or enter their names without {{ }}.',
			);
		return tools
			.filter((choice) => !isThere(choice))
			.map(({ name }) =>
				problem(
					`Who May Call gives "${role}" ${name}, but no connected tool has that name.`,
					`Choose its Tools again.${didYouMean(name, names)}`,
				),
			);
	});
}
