import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../core';
import { fixedInputsOptions } from '../shared/form/fixed-inputs';
import { resultFieldsOptions } from '../shared/form/result-fields';
import { optionsWith, toolOptions } from '../shared/tool-properties';
import { inputPicker } from './form';

const options: INodeProperties[] = [
	...toolOptions,
	...resultFieldsOptions,
	{
		displayName: 'Collect Sent Inputs In',
		name: 'sentField',
		type: 'string',
		noDataExpression: true,
		default: 'changes',
		hint: "Add a field of this name, with the type Object, to the workflow's trigger",
		description:
			'For a tool that updates a record. This field gets only the inputs that the model sent, so that the others are not erased.',
	},
	{
		displayName: 'Give Up on a Job After (Minutes)',
		name: 'giveUpAfter',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 60,
		description: 'A job counts as lost when it has neither ended nor paused after this time',
		displayOptions: { show: { slowCalls: ['job'] } },
	},
	{
		displayName: 'Slow Calls',
		name: 'slowCalls',
		type: 'options',
		default: 'report',
		description:
			'What happens when the sub-workflow waits for a person or takes longer than Timeout',
		options: [
			{
				name: 'Answer Without the Result',
				value: 'report',
				description: 'The model is told that the work has not ended. It never gets the result.',
			},
			{
				name: 'Job',
				value: 'job',
				description: 'The model gets a job, and asks a second tool for the result later',
			},
			{
				name: 'Pause the Agent',
				value: 'pause',
				description: 'AI Agent 3 waits for the result. Other callers get an answer without it.',
			},
		],
	},
];

const toolName: INodeProperties = {
	displayName: 'Tool Name',
	name: 'toolName',
	type: 'string',
	default: '',
	placeholder: 'e.g. get_order',
	description:
		'The name by which a model calls the tool. If the description has several tools, it picks one.',
};

export const optionsOf = (traits: Traits): INodeProperties =>
	optionsWith(
		[
			...options,
			...fixedInputsOptions(traits, inputPicker),
			...(traits.hasToolName ? [] : [toolName]),
		],
		traits,
	);
