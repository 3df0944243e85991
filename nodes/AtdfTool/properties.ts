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
import {
	descriptionStyleOption,
	flagErrorsOption,
	inputSourceField,
	languageOption,
	plainResultsOption,
	timeoutOption,
} from '../shared/tool-properties';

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
	inputSourceField,
	{
		displayName: 'Options',
		name: 'options',
		type: 'collection',
		placeholder: 'Add option',
		default: {},
		options: [
			descriptionStyleOption,
			errorFormatOption,
			{
				displayName: 'Fixed Inputs',
				name: 'fixedInputs',
				type: 'json',
				default: '{}',
				description:
					'Fields that the sub-workflow always gets, such as { "tenant": "acme" }. The caller cannot see or change them, and if an expression finds no value nothing runs.',
			},
			flagErrorsOption,
			{
				displayName: 'Give Up on a Job After (Minutes)',
				name: 'giveUpAfter',
				type: 'number',
				typeOptions: { minValue: 0 },
				default: 60,
				description: 'When a job that neither ends nor is paused counts as lost',
				displayOptions: { show: { slowCalls: ['job'] } },
			},
			languageOption,
			maxBytesOption,
			plainResultsOption,
			repairOption,
			resultShapeOption,
			{
				displayName: 'Slow Calls',
				name: 'slowCalls',
				type: 'options',
				default: 'report',
				description:
					'What happens when the sub-workflow waits for a person or takes longer than Timeout',
				options: [
					{
						name: 'Report',
						value: 'report',
						description: 'Say so. The later result reaches no one.',
					},
					{
						name: 'Job',
						value: 'job',
						description: 'Answer with a job, and offer a second tool that gives its result',
					},
					{
						name: 'Pause the Agent',
						value: 'pause',
						description: 'AI Agent 3 waits for the result. Other callers get a report.',
					},
				],
			},
			timeoutOption,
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
