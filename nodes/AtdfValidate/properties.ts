import type { INodeProperties } from 'n8n-workflow';

import {
	definitionProperty,
	errorFormatOption,
	optionsProperty,
	repairOption,
	unknownFieldsOption,
} from '../shared/properties';

export const properties: INodeProperties[] = [
	{
		displayName: 'Description Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		default: 'inline',
		options: [
			{ name: 'Define Below', value: 'inline', description: 'Paste the ATDF into this node' },
			{
				name: 'Input Field',
				value: 'field',
				description: 'The calling tool node sends its Description along',
			},
			{
				name: 'Server Workflow',
				value: 'server',
				description: "Read the calling tool node's Description through n8n's API",
			},
		],
	},
	{
		...definitionProperty,
		description:
			'ATDF or an MCP tool, in YAML or JSON. For a catalog, also set the Tool Name option.',
		displayOptions: { show: { source: ['inline'] } },
	},
	{
		displayName: 'Definition Field',
		name: 'definitionField',
		type: 'string',
		required: true,
		default: 'atdf',
		hint: 'In the calling tool node, map this input to the expression {{ $parameter.description }}',
		description: 'The input field that holds the description. It is not passed on.',
		displayOptions: { show: { source: ['field'] } },
	},
	{
		displayName: 'Server Workflow',
		name: 'serverWorkflowId',
		type: 'workflowSelector',
		required: true,
		default: '',
		description: 'The published workflow whose tool node calls this one',
		displayOptions: { show: { source: ['server'] } },
	},
	optionsProperty([
		errorFormatOption,
		{
			displayName: 'Input Field',
			name: 'inputField',
			type: 'string',
			default: '',
			placeholder: 'e.g. body.arguments',
			description: 'The field that holds the arguments, when they are not the whole item',
		},
		repairOption,
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description:
				'Picks a tool from a catalog or from several callers, or names a tool that has no tool_id',
		},
		{ ...unknownFieldsOption, default: 'keep' },
	]),
];
