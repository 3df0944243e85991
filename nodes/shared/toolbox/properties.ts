import type { INodeProperties } from 'n8n-workflow';

import { NEWEST_DEFAULTS } from '../../../core';
import { fixedInputsOptions } from '../form/fixed-inputs';
import { DESCRIPTION_EDITOR, optionsProperty } from '../properties';
import { inputSourceField, toolOptions, withStrictDefaults } from '../tool-properties';
import { rulesForm, testForm } from './form';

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
	...fixedInputsOptions,
	...toolOptions,
];

const newestOptions = optionsProperty(withStrictDefaults(options, NEWEST_DEFAULTS));

/** The parameters of the Toolbox's newest version, which ATDF MCP Server has too. */
export const newestProperties: INodeProperties[] = [mode, ...rulesForm, newestOptions];

export const properties: INodeProperties[] = [
	{
		displayName:
			"Connect your tools to this node's Tools input, instead of to the trigger or the agent. Every call is then checked. Add Input Rules to limit what the model may send.",
		name: 'notice',
		type: 'notice',
		default: '',
	},
	mode,
	inputSourceField,
	...rulesForm,
	...testForm,
	{
		...optionsProperty(withStrictDefaults(options)),
		displayOptions: { show: { '@version': [1] } },
	},
	{ ...newestOptions, displayOptions: { hide: { '@version': [1] } } },
];
