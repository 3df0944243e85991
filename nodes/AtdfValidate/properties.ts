import type { INodeProperties } from 'n8n-workflow';

import { kept } from '../shared/host/patches/kept-parameter';
import {
	definitionProperty,
	errorFormatOption,
	optionsProperty,
	repairOption,
	unknownFieldsOption,
} from '../shared/properties';

const parameters: INodeProperties[] = [
	{
		displayName: 'Description Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		default: 'inline',
		options: [
			{
				name: 'Define Below',
				value: 'inline',
				description: 'You write or paste the description here',
			},
			{
				name: 'Input Field',
				value: 'field',
				description: 'The tool node that calls this workflow sends its Description in a field',
			},
			{
				name: 'Server Workflow',
				value: 'server',
				description: "This node reads the calling tool node's Description through n8n's API",
			},
		],
	},
	{
		...definitionProperty,
		description:
			"The tool's description, as ATDF or as an MCP tool. If it has several tools, also set the option Tool Name.",
		displayOptions: { show: { source: ['inline'] } },
	},
	{
		displayName: 'Definition Field',
		name: 'definitionField',
		type: 'string',
		required: true,
		default: 'atdf',
		hint: 'In the calling tool node, map this input to the expression {{ $parameter.description }}',
		description: 'The field of the item that holds the description. This field is not passed on.',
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
			description: 'The field that holds the arguments. Without it, the whole item is checked.',
		},
		repairOption,
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description:
				'Which tool to check against, if there are several. It also names a tool that has no tool_id.',
		},
		{ ...unknownFieldsOption, default: 'keep' },
	]),
];

export const properties = parameters.flatMap(kept);
