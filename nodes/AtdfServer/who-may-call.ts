// Who May Call in the editor: its form, its list of tools, and what Execute step says of it.
import type {
	IExecuteFunctions,
	ILoadOptionsFunctions,
	INodeProperties,
	INodePropertyOptions,
} from 'n8n-workflow';

import {
	allowedTools,
	choiceOf,
	count,
	grantProblems,
	grantsIn,
	hasRole,
	isChosen,
	isKind,
	namingToolboxes,
	rolesIn,
	type Listed,
} from '../../core';
import { Caller } from '../shared/call/caller';
import { rowsProperty } from '../shared/form/rows';
import { escapeHtml, warning } from '../shared/hints';
import { kept } from '../shared/host/patches/kept-parameter';
import type { Supplied } from '../shared/toolbox/contents';
import { savedTools } from '../shared/toolbox/editor/lists';
import { connectedTools } from '../shared/toolbox/held';
import { granted, offersIn } from '../shared/toolbox/inner-offers';
import { grantsOfServer, readSettings } from '../shared/toolbox/settings';

export const whoMayCall: INodeProperties = rowsProperty(
	{
		displayName: 'Who May Call',
		name: 'access',
		placeholder: 'Add role',
		description:
			'With no row, every caller has every tool. With a row, a caller has only what the rows of its roles give. It needs Keys or OAuth.',
	},
	'Role',
	[
		{
			displayName: 'Role',
			name: 'role',
			type: 'string',
			noDataExpression: true,
			default: '',
			placeholder: 'e.g. support',
			description: "One role, one OAuth scope, or the name of one caller's key",
		},
		{
			displayName: 'May Call',
			name: 'may',
			type: 'options',
			noDataExpression: true,
			default: 'read',
			options: [
				{
					name: 'Tools That Only Read',
					value: 'read',
					description: 'A tool of which that is not known is left out',
				},
				{ name: 'Chosen Tools', value: 'chosen' },
				{ name: 'All Tools', value: 'all', description: 'Also those that you connect later' },
			],
		},
		...kept({
			displayName: 'Tools',
			name: 'tools',
			type: 'multiOptions',
			typeOptions: { loadOptionsMethod: 'toolsToGive' },
			// The list has the saved workflow's tools, and a choice that is no longer among them only gives nothing.
			allowArbitraryValues: true,
			default: [],
			displayOptions: { show: { may: ['chosen'] } },
			description:
				'For a tool that the list lacks, switch to Expression and enter the names, separated by commas',
		}),
	],
);

/** Behind a Toolbox in Search and Call mode, the server sees only that Toolbox, for which `call_tool` stands. */
const isSeenByServer = ({ name, node, isCompanion, routes = [] }: Listed): boolean =>
	(!isCompanion || (isKind(node, 'toolbox') && name === 'call_tool')) &&
	routes.some((route) => namingToolboxes(route).some((each) => hasRole(each, 'atdfServer')));

/** A choice that was stored before a rename keeps its value, so that the editor shows it under the new name. */
export async function toolsToGive(this: ILoadOptionsFunctions): Promise<INodePropertyOptions[]> {
	const tools = (await savedTools(this)).filter(isSeenByServer);
	const server = {
		...this.getNode(),
		parameters: { access: this.getCurrentNodeParameter('access') },
	};
	const stored = grantsIn(
		server,
		tools.map(({ node }) => node),
	).flatMap((grant) => grant.tools);
	return tools.flatMap((tool) => {
		const isWhole = tool.name.endsWith('*');
		const values = stored
			.filter((each) => isChosen(each, tool) && each.name.endsWith('*') === isWhole)
			.map(({ value }) => value);
		const name = isWhole ? `All tools of ${tool.node.name}` : tool.name;
		return [...new Set(values.length > 0 ? values : [choiceOf(tool.node, tool.name)])].map(
			(value) => ({ name, value }),
		);
	});
}

/** Shows each role's tools after a test call, whoever has made it. `context` is that of the request. */
export function showRoles(
	trigger: IExecuteFunctions,
	context: IExecuteFunctions,
	supplied: Supplied,
): void {
	const caller = new Caller(context, 'listing');
	const grants = grantsOfServer(caller);
	if (grants.length === 0) return;
	const { options, rows } = readSettings(caller);
	const allowed = allowedTools(caller.node);
	const offers = offersIn(
		context,
		{ options, rows, allowed: allowed && new Set(allowed) },
		supplied,
	);
	const lines = rolesIn(grants).map((role) => {
		const names = granted(
			offers,
			grants.filter((grant) => grant.role === role),
		).map(({ name }) => name);
		return escapeHtml(
			`"${role}" may call ${count(names.length, 'tool')}${names.length > 0 ? `: ${names.join(', ')}` : ''}.`,
		);
	});
	const problems = grantProblems(caller.node, grants, connectedTools(context, supplied));
	trigger.addExecutionHints(...problems.map(({ message, fix }) => warning(`${message} ${fix}`)), {
		type: 'info',
		location: 'outputPane',
		message: [
			'Who May Call, for callers who have the claims that Fixed Inputs need',
			...lines,
		].join('<br>'),
	});
}
