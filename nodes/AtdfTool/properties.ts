import type { INodeProperties } from 'n8n-workflow';

import {
	DESCRIPTION_EDITOR,
	errorFormatOption,
	maxBytesOption,
	repairOption,
	resultShapeOption,
	STARTER_DESCRIPTION,
	unknownFieldsOption,
} from '../shared/properties';

export const properties: INodeProperties[] = [
	{
		displayName: 'Description',
		name: 'description',
		type: 'string',
		typeOptions: DESCRIPTION_EDITOR,
		default: STARTER_DESCRIPTION,
		hint: 'ATDF in YAML or JSON. An input is required unless it has a default or "required: false".',
		description:
			"What the tool does and which inputs it takes. Its name is the tool_id, or else this node's name.",
	},
	{
		displayName: 'Workflow',
		name: 'workflowId',
		type: 'workflowSelector',
		default: '',
		description: 'The sub-workflow that does the work. It gets the valid arguments as one item.',
	},
	{
		displayName: 'Test Arguments',
		name: 'testArguments',
		type: 'json',
		typeOptions: { rows: 3 },
		default: '{}',
		description: 'What "Execute step" calls the tool with. Calls from an agent never use it.',
	},
	{
		// Unless a parameter mentions $fromAI, the editor warns that the model cannot fill any input.
		displayName: 'Input Source',
		name: 'inputSource',
		type: 'hidden',
		default: 'the description, in place of $fromAI',
	},
	{
		displayName: 'Options',
		name: 'options',
		type: 'collection',
		placeholder: 'Add option',
		default: {},
		options: [
			{
				displayName: 'Description Style',
				name: 'descriptionStyle',
				type: 'options',
				default: 'compact',
				description: 'How the text beside the input schema is written for the model',
				options: [
					{ name: 'Compact', value: 'compact', description: 'A few plain lines' },
					{
						name: 'XML',
						value: 'xml',
						description: 'The same lines in usecase and instructions tags',
					},
					{ name: 'ATDF', value: 'atdf', description: 'The Description as you wrote it' },
				],
			},
			errorFormatOption,
			{
				displayName: 'Fixed Inputs',
				name: 'fixedInputs',
				type: 'json',
				default: '{}',
				description:
					'Fields that the sub-workflow always gets, such as { "tenant": "acme" }. The caller cannot see or change them, and if an expression finds no value nothing runs.',
			},
			{
				displayName: 'Flag Errors',
				name: 'flagErrors',
				type: 'boolean',
				default: true,
				description:
					'Whether to add the "error" key that makes n8n mark a failed MCP call with isError',
			},
			{
				displayName: 'Language',
				name: 'language',
				type: 'string',
				default: '',
				placeholder: 'e.g. es',
				description: 'Which localization of the description the model reads',
			},
			maxBytesOption,
			{
				displayName: 'Plain Results',
				name: 'plainResults',
				type: 'options',
				default: 'wrap',
				description: 'What to do when the sub-workflow ends with something that is not an envelope',
				options: [
					{ name: 'Wrap as Success', value: 'wrap' },
					{
						name: 'Always Data',
						value: 'data',
						description: 'Also rows whose error, status or success column looks like a failure',
					},
					{ name: 'Reject', value: 'reject' },
				],
			},
			repairOption,
			resultShapeOption,
			{
				displayName: 'Timeout (Seconds)',
				name: 'timeout',
				type: 'number',
				typeOptions: { minValue: 0 },
				default: 60,
				description:
					'How long to wait before answering with an error. The sub-workflow is not stopped. 0 means no limit.',
			},
			{
				displayName: 'Tool Name',
				name: 'toolName',
				type: 'string',
				default: '',
				placeholder: 'e.g. get_order',
				description: 'Replaces the name from the description, or picks a tool from a catalog',
			},
			unknownFieldsOption,
		],
	},
];
