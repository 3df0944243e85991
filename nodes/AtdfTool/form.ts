// The form that describes a tool. `descriptionOfForm` in core reads it, and knows its defaults.
import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../core';
import { effectProperty } from '../shared/form/effect';
import { failuresProperty } from '../shared/form/failures';
import { inputRulesProperty } from '../shared/form/input-rules';
import { pickerProperty } from '../shared/form/rows';

// Without the slash, the editor would empty Input Rules and Failures when the form is shown again.
const inForm = { show: { '/describeWith': ['form'] } };

/** Makes a group of boxes that the node's `method` lists, anew whenever a parameter in `dependsOn` changes. */
export function mapper(
	label: string,
	name: string,
	method: string,
	dependsOn: string[],
): INodeProperties {
	return {
		displayName: label,
		name,
		type: 'resourceMapper',
		noDataExpression: true,
		default: { mappingMode: 'defineBelow', value: null },
		typeOptions: {
			loadOptionsDependsOn: dependsOn,
			resourceMapper: {
				localResourceMapperMethod: method,
				valuesLabel: label,
				mode: 'map',
				fieldWords: { singular: 'input', plural: 'inputs' },
				supportAutoMap: false,
				refreshStaleSchemaOnOpen: true,
			},
		},
	};
}

export const inputPicker = pickerProperty(
	{ displayName: 'Input', name: 'name', placeholder: 'e.g. order_id' },
	'inputNames',
);

const fields = (traits: Traits): INodeProperties[] => [
	{
		displayName: 'What It Does',
		name: 'purpose',
		type: 'string',
		typeOptions: { rows: 2 },
		default: '',
		placeholder: 'e.g. Books a table for tonight.',
		description: 'The model reads this to learn what the tool is for',
	},
	{
		displayName: 'When to Use It',
		name: 'whenToUse',
		type: 'string',
		default: '',
		placeholder: 'e.g. A guest wants to eat here today.',
		description: 'The model reads this to choose between tools',
	},
	effectProperty,
	mapper('What Each Input Means', 'triggerInputs', 'triggerInputs', ['workflowId.value']),
	inputRulesProperty([inputPicker], 'trigger', traits),
	failuresProperty(),
];

export const formProperties = (traits: Traits): INodeProperties[] =>
	fields(traits).map((field) => ({ ...field, displayOptions: inForm }));
