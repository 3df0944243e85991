import type { INodeProperties } from 'n8n-workflow';

import { fixedInputsOptions } from '../shared/form/fixed-inputs';
import { optionsProperty } from '../shared/properties';
import { toolOptions, withStrictDefaults } from '../shared/tool-properties';

const options: INodeProperties[] = [
	...toolOptions,
	...fixedInputsOptions,
	{
		displayName: 'Give Up on a Job After (Minutes)',
		name: 'giveUpAfter',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 60,
		description: 'When a job that neither ends nor is paused counts as lost',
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
	{
		displayName: 'Tool Name',
		name: 'toolName',
		type: 'string',
		default: '',
		placeholder: 'e.g. get_order',
		description: 'Replaces the name from the description, or picks a tool from a catalog',
	},
];

export function optionsOf(version: number): INodeProperties {
	return {
		...optionsProperty(version >= 2 ? withStrictDefaults(options) : options),
		displayOptions: { show: { '@version': [version] } },
	};
}
