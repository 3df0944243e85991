import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../../core';
import { DESCRIPTION_EDITOR } from '../properties';
import { toolOptions } from '../tool-properties';
import { fixedInputsForm } from './form';

export const mode: INodeProperties = {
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

export const toolboxOptions = (traits: Traits): INodeProperties[] => [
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
	...fixedInputsForm(traits),
	...toolOptions,
];
