import type { INodeProperties } from 'n8n-workflow';

import { NEWEST_DEFAULTS } from '../../core';
import { DESCRIPTION_EDITOR, optionsProperty } from '../shared/properties';
import { inputSourceField, toolOptions, withStrictDefaults } from '../shared/tool-properties';

const mode: INodeProperties = {
	displayName: 'Mode',
	name: 'mode',
	type: 'options',
	noDataExpression: true,
	default: 'each',
	options: [
		{ name: 'Each Tool', value: 'each', description: 'Offer every tool under its own name' },
		{
			name: 'Search and Call',
			value: 'search',
			description: 'Offer only search_tools and call_tool, for more tools than a model should read',
		},
	],
};

const options: INodeProperties[] = [
	{
		displayName: 'Allowed Tools',
		name: 'allowedTools',
		type: 'string',
		default: '',
		placeholder: 'e.g. get_order, find_orders',
		description:
			'The only tools that are listed, found and run. An expression may choose them for each caller; if it gives nothing, none is allowed.',
	},
	{
		displayName: 'Definitions',
		name: 'definitions',
		type: 'string',
		typeOptions: DESCRIPTION_EDITOR,
		default: '',
		description:
			"A list of ATDF descriptions, each with a tool's name as its tool_id. For tools that have no Description of their own, such as those of a remote MCP server.",
	},
	...toolOptions,
];

const newestOptions = optionsProperty(withStrictDefaults(options, NEWEST_DEFAULTS));

/** The parameters of the Toolbox's newest version, which ATDF MCP Server has too. */
export const newestProperties: INodeProperties[] = [mode, newestOptions];

export const properties: INodeProperties[] = [
	{
		displayName:
			"Connect tools to this node's Tools input, in place of the trigger or the agent. To add rules to one, write ATDF in its own Description.",
		name: 'notice',
		type: 'notice',
		default: '',
	},
	mode,
	inputSourceField,
	{
		...optionsProperty(withStrictDefaults(options)),
		displayOptions: { show: { '@version': [1] } },
	},
	{ ...newestOptions, displayOptions: { hide: { '@version': [1] } } },
];
