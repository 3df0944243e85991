import type { INodeProperties } from 'n8n-workflow';

import { keeperOf, kept } from '../shared/host/patches/kept-parameter';
import { definitionProperty, errorFormatOption, optionsProperty } from '../shared/properties';

const ON_WORKFLOWS = ['list', 'search', 'audit'];
const CONVERT_1 = { operation: ['convert'], '@version': [1] };
const CONVERT_2 = { operation: ['convert'], '@version': [{ _cnd: { gte: 2 } }] };

/** n8n's own workflow selector lists only sub-workflows, and so no server or agent. This stores the same value. */
const workflowPicker: INodeProperties = {
	displayName: 'Workflow',
	name: 'workflowId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			typeOptions: { searchListMethod: 'workflows', searchable: true },
		},
		{ displayName: 'By ID', name: 'id', type: 'string' },
	],
};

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
				action: 'Check a server or agent for mistakes',
				description: 'Find mistakes in a server or agent workflow and its sub-workflows',
			},
			{
				name: 'Convert',
				value: 'convert',
				action: 'Convert a description',
				description:
					'Write a description in another format, or make a first draft of one from a tool node',
			},
			{
				name: 'Diff',
				value: 'diff',
				action: 'Compare two versions',
				description:
					'List what changed between two versions, and which changes can make old calls fail',
			},
			{
				name: 'Lint',
				value: 'lint',
				action: 'Check a description for mistakes',
				description:
					'Find mistakes in a description, and estimate how many tokens a model needs to read it',
			},
			{
				name: 'List',
				value: 'list',
				action: 'List tools',
				description: 'List the tools of a server, an agent or a catalog, with their inputs',
			},
			{
				name: 'Parse',
				value: 'parse',
				action: 'Read a description into JSON',
				description: 'Turn a description into JSON that later nodes can use',
			},
			{
				name: 'Report',
				value: 'report',
				action: 'Report the calls that went wrong',
				description: 'Count the calls, failures and repairs of each tool in the saved executions',
			},
			{
				name: 'Search',
				value: 'search',
				action: 'Search tools',
				description: 'Find the tools that fit a task, the best match first',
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
			{
				name: 'Definition',
				value: 'definition',
				description: 'Paste a description, a workflow or copied nodes',
			},
			{
				name: 'Published Workflows',
				value: 'api',
				description: 'Choose a workflow of this n8n, and get a draft for each of its tools',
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
	keeperOf(definitionProperty, { show: { ...CONVERT_2, source: ['api'] } }),
	keeperOf(definitionProperty, { hide: { operation: ['parse', 'lint', 'convert'] } }),
	{
		// The editor opens that dialog for any node with such text in a parameter, and no node can turn it off.
		displayName:
			'The pasted text contains $fromAI, so Execute step first asks for test values. They have no effect. To avoid the question, run this node with its play button on the canvas.',
		name: 'fromAiNotice',
		type: 'notice',
		default: '',
		displayOptions: {
			// `includes` throws in n8n 1 when the parameter is hidden.
			show: { operation: ['convert'], definition: [{ _cnd: { regex: '\\$fromAI' } }] },
			hide: { source: ['api'] },
		},
	},
	...kept({
		displayName: 'Convert To',
		name: 'target',
		type: 'options',
		default: 'atdf',
		options: [
			{ name: 'ATDF', value: 'atdf', description: 'A description to paste into an ATDF node' },
			{
				name: 'MCP Tool',
				value: 'mcp',
				description: 'The JSON in which an MCP server lists a tool',
			},
			{
				name: 'Nodes to Paste',
				value: 'nodes',
				description:
					'Call n8n Workflow Tool with its inputs mapped, and the nodes of its sub-workflow',
			},
			{ name: 'XML Text', value: 'xml', description: 'Text with tags, to paste into a prompt' },
		],
		displayOptions: { show: { operation: ['convert'] } },
	}),
	{
		displayName: 'Sub-Workflow ID',
		name: 'subWorkflowId',
		type: 'string',
		default: '',
		description:
			'The workflow that the tool is to call. Its ID is the last part of its address. If you leave it empty, the tool calls the workflow that you paste it into.',
		displayOptions: { show: { operation: ['convert'], target: ['nodes'] } },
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
				description: 'Read workflows or a catalog from the incoming items, as JSON or as files',
			},
			{
				name: 'Published Workflows',
				value: 'api',
				description: 'Read the workflows of this n8n. This needs an API key.',
			},
		],
		displayOptions: { show: { operation: ON_WORKFLOWS } },
	},
	{
		displayName:
			'An earlier node has to pass in exported workflows. To read the workflows of this n8n, as after a manual trigger, set Source to "Published Workflows".',
		name: 'sourceNotice',
		type: 'notice',
		default: '',
		displayOptions: { show: { operation: ON_WORKFLOWS, source: ['input'] } },
	},
	...kept({
		displayName: 'Input Field',
		name: 'inputField',
		type: 'string',
		default: '',
		placeholder: 'e.g. catalog',
		description:
			'The name of the field or file to read. If you leave it empty, the node reads the files of each item. An item without files is read as a whole.',
		displayOptions: { show: { operation: ON_WORKFLOWS, source: ['input'] } },
	}),
	{
		...workflowPicker,
		description:
			'The workflow of the MCP server or the agent. Leave it empty to read all workflows.',
		displayOptions: { show: { operation: [...ON_WORKFLOWS, 'convert'], source: ['api'] } },
	},
	{
		...workflowPicker,
		required: true,
		description: 'The workflow of the MCP server or the agent whose calls are counted',
		displayOptions: { show: { operation: ['report'] } },
	},
	keeperOf(workflowPicker, { show: { operation: ['parse', 'lint', 'diff'] } }),
	keeperOf(workflowPicker, {
		show: { operation: [...ON_WORKFLOWS, 'convert'], source: ['input', 'definition'] },
	}),
	...kept({
		displayName: 'Days to Look Back',
		name: 'days',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 7,
		description: 'How far back to count. For example, 1 is the last 24 hours and 0.5 the last 12.',
		displayOptions: { show: { operation: ['report'] } },
	}),
	...kept({
		displayName: 'Query',
		name: 'query',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. cancel a booking',
		description: 'What the tool should do, in a few words',
		displayOptions: { show: { operation: ['search'] } },
	}),
	...kept({
		displayName: 'Max Results',
		name: 'maxResults',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 5,
		description: 'How many tools to return at most',
		displayOptions: { show: { operation: ['search'] } },
	}),
	...kept({
		displayName: 'Before',
		name: 'before',
		type: 'string',
		typeOptions: { rows: 8 },
		required: true,
		default: '',
		description:
			'The old version. It can be a description, a catalog, a workflow or the list of tools that an MCP server gives.',
		displayOptions: { show: { operation: ['diff'] } },
	}),
	...kept({
		displayName: 'After',
		name: 'after',
		type: 'string',
		typeOptions: { rows: 8 },
		required: true,
		default: '',
		description: 'The new version, in any of the same forms',
		displayOptions: { show: { operation: ['diff'] } },
	}),
	optionsProperty([
		errorFormatOption,
		{
			displayName: 'Hide Minor Warnings',
			name: 'hideMinor',
			type: 'boolean',
			default: false,
			description: 'Whether to leave out warnings that are only advice, such as to add a Toolbox',
			displayOptions: { show: { '/operation': ['audit'], '@version': [{ _cnd: { gte: 2 } }] } },
		},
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
			description:
				'Whether to also list small suggestions, such as a better name, after the errors and warnings',
			displayOptions: { show: { '/operation': ['audit'], '@version': [{ _cnd: { gte: 2 } }] } },
		},
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description: 'Which tool Parse reads, if the Definition describes several',
		},
	]),
];
