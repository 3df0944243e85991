import type { INodeProperties } from 'n8n-workflow';

import { definitionProperty, errorFormatOption, optionsProperty } from '../shared/properties';

const ON_WORKFLOWS = ['list', 'search', 'audit'];
const CONVERT_1 = { operation: ['convert'], '@version': [1] };
const CONVERT_2 = { operation: ['convert'], '@version': [{ _cnd: { gte: 2 } }] };

export const properties: INodeProperties[] = [
	{
		displayName: 'Operation',
		name: 'operation',
		type: 'options',
		noDataExpression: true,
		default: 'parse',
		options: [
			{
				name: 'Audit',
				value: 'audit',
				action: 'Audit a server workflow',
				description: 'Find mistakes in a server or agent workflow and its sub-workflows',
			},
			{
				name: 'Convert',
				value: 'convert',
				action: 'Convert a description',
				description: 'Rewrite tools as ATDF, MCP or XML, or draft ATDF from a tool node',
			},
			{
				name: 'Diff',
				value: 'diff',
				action: 'Compare two versions',
				description: 'Say what changed between two versions, and what breaks callers',
			},
			{
				name: 'Lint',
				value: 'lint',
				action: 'Lint a description',
				description: 'Check descriptions and estimate their token cost',
			},
			{
				name: 'List',
				value: 'list',
				action: 'List tools',
				description: 'List the tools of a server workflow or a catalog',
			},
			{
				name: 'Parse',
				value: 'parse',
				action: 'Parse a description',
				description: 'Read a description into its model and input schema',
			},
			{
				name: 'Report',
				value: 'report',
				action: 'Report on past calls',
				description: 'Count the calls, failures and repairs of each tool in the saved executions',
			},
			{
				name: 'Search',
				value: 'search',
				action: 'Search tools',
				description: 'Find the few tools that fit a request',
			},
		],
	},
	{
		displayName: 'Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		default: 'definition',
		options: [
			{ name: 'Definition', value: 'definition', description: 'Paste what is to be converted' },
			{
				name: 'Published Workflows',
				value: 'api',
				description: "Draft from a workflow's tool nodes or trigger, read through n8n's API",
			},
		],
		displayOptions: { show: CONVERT_2 },
	},
	{
		// Version 1 of Convert only reads a Definition. This keeps the credential out of its form.
		displayName: 'Source',
		name: 'source',
		type: 'hidden',
		default: 'definition',
		displayOptions: { show: CONVERT_1 },
	},
	{ ...definitionProperty, displayOptions: { show: { operation: ['parse', 'lint'] } } },
	{ ...definitionProperty, displayOptions: { show: CONVERT_1 } },
	{ ...definitionProperty, displayOptions: { show: CONVERT_2, hide: { source: ['api'] } } },
	{
		// The editor opens that dialog for any node with such text in a parameter, and no node can turn it off.
		displayName:
			"When a pasted node has $fromAI in it, Execute step first asks for test values, which have no effect. The node's play button on the canvas does not ask.",
		name: 'fromAiNotice',
		type: 'notice',
		default: '',
		displayOptions: {
			// `includes` throws in n8n 1 when the parameter is hidden.
			show: { operation: ['convert'], definition: [{ _cnd: { regex: '\\$fromAI' } }] },
		},
	},
	{
		displayName: 'Convert To',
		name: 'target',
		type: 'options',
		default: 'atdf',
		options: [
			{ name: 'ATDF', value: 'atdf' },
			{ name: 'MCP Tool', value: 'mcp' },
			{ name: 'XML Text', value: 'xml' },
		],
		displayOptions: { show: { operation: ['convert'] } },
	},
	{
		displayName: 'Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		default: 'input',
		options: [
			{
				name: 'Input Items',
				value: 'input',
				description: 'Workflows or a catalog in the incoming items, as JSON or as files',
			},
			{
				name: 'Published Workflows',
				value: 'api',
				description: "Read them through n8n's API",
			},
		],
		displayOptions: { show: { operation: ON_WORKFLOWS } },
	},
	{
		displayName: 'Input Field',
		name: 'inputField',
		type: 'string',
		default: '',
		placeholder: 'e.g. catalog',
		description:
			'The field or file to read. If empty, the files of each item, or else the item itself.',
		displayOptions: { show: { operation: ON_WORKFLOWS, source: ['input'] } },
	},
	{
		displayName: 'Workflow',
		name: 'workflowId',
		type: 'workflowSelector',
		default: '',
		description: 'The server or agent workflow. If empty, all workflows.',
		displayOptions: { show: { operation: [...ON_WORKFLOWS, 'convert'], source: ['api'] } },
	},
	{
		displayName: 'Workflow',
		name: 'workflowId',
		type: 'workflowSelector',
		required: true,
		default: '',
		description: 'The workflow of the MCP server or the agent whose calls are counted',
		displayOptions: { show: { operation: ['report'] } },
	},
	{
		displayName: 'Days to Look Back',
		name: 'days',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 7,
		description: 'How far back to count. For example, 1 is the last 24 hours and 0.5 the last 12.',
		displayOptions: { show: { operation: ['report'] } },
	},
	{
		displayName: 'Query',
		name: 'query',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. cancel a booking',
		description: 'What the tool should do, in a few words',
		displayOptions: { show: { operation: ['search'] } },
	},
	{
		displayName: 'Max Results',
		name: 'maxResults',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 5,
		description: 'How many tools to return at most',
		displayOptions: { show: { operation: ['search'] } },
	},
	{
		displayName: 'Before',
		name: 'before',
		type: 'string',
		typeOptions: { rows: 8 },
		required: true,
		default: '',
		description: 'The old description, catalog, tools/list result or workflow',
		displayOptions: { show: { operation: ['diff'] } },
	},
	{
		displayName: 'After',
		name: 'after',
		type: 'string',
		typeOptions: { rows: 8 },
		required: true,
		default: '',
		description: 'The new description, catalog, tools/list result or workflow',
		displayOptions: { show: { operation: ['diff'] } },
	},
	optionsProperty([
		errorFormatOption,
		{
			displayName: 'Include Test Runs',
			name: 'includeTests',
			type: 'boolean',
			default: false,
			description: 'Whether to also count executions that were started in the editor',
			displayOptions: { show: { '/operation': ['report'] } },
		},
		{
			displayName: 'Show Hints',
			name: 'showHints',
			type: 'boolean',
			default: false,
			description: 'Whether to add hints, such as on naming, after the errors and warnings',
			displayOptions: { show: { '/operation': ['audit'], '@version': [{ _cnd: { gte: 2 } }] } },
		},
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description: 'Picks one tool from a catalog',
			displayOptions: { show: { '/operation': ['parse'] } },
		},
	]),
];
