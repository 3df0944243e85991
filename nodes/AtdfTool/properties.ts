import type { INodeProperties } from 'n8n-workflow';

import { DESCRIPTION_EDITOR, STARTER_DESCRIPTION } from '../shared/properties';
import { inputSourceField } from '../shared/tool-properties';
import { formProperties, mapper } from './form';
import { optionsOf } from './options';

const inVersion1 = { show: { '@version': [1] } };
const inVersion2 = { show: { '@version': [2] } };
const inAtdf = { show: { '@version': [2], describeWith: ['atdf'] } };

const description: INodeProperties = {
	displayName: 'Description',
	name: 'description',
	type: 'string',
	typeOptions: DESCRIPTION_EDITOR,
	default: STARTER_DESCRIPTION,
	hint: 'ATDF in YAML or JSON. An input is required unless it has a default or "required: false".',
	description:
		"What the tool does and which inputs it takes. Its name is the tool_id, or else this node's name.",
};

export const properties: INodeProperties[] = [
	{ ...description, displayOptions: inVersion1 },
	{
		displayName: 'Workflow',
		name: 'workflowId',
		type: 'workflowSelector',
		default: '',
		description: 'The sub-workflow that does the work. It gets the valid arguments as one item.',
	},
	{
		displayName: 'Describe With',
		name: 'describeWith',
		type: 'options',
		noDataExpression: true,
		default: 'form',
		hint: 'Switching discards what is below. Execute step shows the form as ATDF, to copy first.',
		options: [
			{
				name: 'Form',
				value: 'form',
				description: "Start from the fields of the workflow's trigger",
			},
			{
				name: 'ATDF',
				value: 'atdf',
				description: 'Write YAML, which can say more, such as rules between inputs',
			},
		],
		displayOptions: inVersion2,
	},
	...formProperties,
	{ ...description, displayOptions: inAtdf },
	{
		...mapper('Check', 'check', 'checkDescription', ['description', 'workflowId.value']),
		displayOptions: inAtdf,
	},
	{
		// It changes with the inputs' names, types and allowed values, and not with each word of a description.
		displayName: 'Inputs Key',
		name: 'inputsKey',
		type: 'hidden',
		default:
			'={{ JSON.stringify($parameter.describeWith === "atdf" ? String($parameter.description).match(/(name|type|enum):.*/g) : [$parameter.triggerInputs.schema?.map((f) => [f.displayName, f.removed]), $parameter.inputs.values?.filter((r) => r.name.value).map((r) => [r.name.value, r.type, r.rules.allowedValues])]) }}',
		displayOptions: inVersion2,
	},
	{
		...mapper('Test Arguments', 'testInputs', 'testInputs', ['inputsKey']),
		displayOptions: inVersion2,
	},
	{
		displayName: 'Test Arguments',
		name: 'testArguments',
		type: 'json',
		typeOptions: { rows: 3 },
		default: '{}',
		description: 'What "Execute step" calls the tool with. Calls from an agent never use it.',
		displayOptions: inVersion1,
	},
	inputSourceField,
	optionsOf(1),
	optionsOf(2),
];
