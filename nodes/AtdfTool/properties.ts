import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../core';
import { keeperOf } from '../shared/host/patches/kept-parameter';
import { DESCRIPTION_EDITOR, STARTER_DESCRIPTION } from '../shared/properties';
import { inputSourceField } from '../shared/tool-properties';
import { formProperties, mapper } from './form';
import { optionsOf } from './options';

const shownFor = (describeWith: 'form' | 'atdf'): INodeProperties['displayOptions'] => ({
	show: { describeWith: [describeWith] },
});

const description: INodeProperties = {
	displayName: 'Description',
	name: 'description',
	type: 'string',
	typeOptions: DESCRIPTION_EDITOR,
	default: STARTER_DESCRIPTION,
	hint: 'Write ATDF in YAML or JSON. An input is required unless it has a default or "required: false".',
	description: 'What the tool does and which inputs it takes',
};

/** Version 3 starts without a sample, which could be published by mistake. */
const emptyDescription = { ...description, default: '' };

const describeWith: INodeProperties = {
	displayName: 'Describe With',
	name: 'describeWith',
	type: 'options',
	noDataExpression: true,
	default: 'form',
	description: 'Only the one that is chosen counts',
	options: [
		{ name: 'Form', value: 'form', description: "Start from the fields of the workflow's trigger" },
		{
			name: 'ATDF',
			value: 'atdf',
			description: 'Write the description as text. It can say more, such as rules between inputs.',
		},
	],
};

const workflow: INodeProperties = {
	displayName: 'Workflow',
	name: 'workflowId',
	type: 'workflowSelector',
	default: '',
	description: 'The sub-workflow that does the work. It gets the checked arguments as one item.',
};

const toolName: INodeProperties = {
	// It is not `required`, because n8n would then refuse to run the other tools of the workflow too.
	displayName: 'Tool Name',
	name: 'toolName',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. book_table',
	description:
		'The name by which a model calls the tool. Each tool of a server or an agent needs a name of its own.',
};

const inputsKey: INodeProperties = {
	// It changes with the inputs' names, types and allowed values, and not with each word of a description.
	// The editor adds `removed: false` when it renews a stored box, which must not count as a change.
	displayName: 'Inputs Key',
	name: 'inputsKey',
	type: 'hidden',
	default:
		'={{ JSON.stringify($parameter.describeWith === "atdf" ? String($parameter.description).match(/(name|type|enum):.*/g) : [$parameter.triggerInputs.schema?.map((f) => [f.id, f.triggerType, f.removed === true]), $parameter.options.sentField, $parameter.inputs.values?.filter((r) => r.name.value).map((r) => [r.name.value, r.type, r.rules.allowedValues])]) }}',
};

const editedNode: INodeProperties = {
	// The editor does not tell a mapper's method which node it is asking for.
	displayName: 'Edited Node',
	name: 'editedNode',
	type: 'hidden',
	default: '={{ $workflow.id }} {{ $nodeId }}',
};

const testArguments: INodeProperties = {
	displayName: 'Test Arguments',
	name: 'testArguments',
	type: 'json',
	typeOptions: { rows: 3 },
	default: '{}',
	description: 'Execute step calls the tool with these arguments. Real calls never use them.',
};

const switchedParameters = (traits: Traits): INodeProperties[] => [
	{
		...describeWith,
		hint: 'Switching erases what is below. To keep it, first copy the ATDF that Execute step shows.',
	},
	...formProperties(traits),
	{ ...description, displayOptions: shownFor('atdf') },
];

const keptParameters = (traits: Traits): INodeProperties[] => [
	describeWith,
	...formProperties(traits),
	...formProperties(traits).map((parameter) => keeperOf(parameter, shownFor('atdf'))),
	{ ...emptyDescription, displayOptions: shownFor('atdf') },
	keeperOf(emptyDescription, shownFor('form')),
];

const check = {
	...mapper('Check', 'check', 'checkDescription', ['description', 'workflowId.value']),
	displayOptions: shownFor('atdf'),
};

/** n8n does not tell a mapper's method which version of the node asks. */
const boundsFlag: INodeProperties = {
	displayName: 'Bounds Values',
	name: 'boundsValues',
	type: 'hidden',
	default: true,
};

function describing(traits: Traits): INodeProperties[] {
	if (!traits.hasForm) return [description, workflow, testArguments];
	return [
		workflow,
		...(traits.hasToolName ? [toolName] : []),
		...(traits.keepsForm ? keptParameters(traits) : switchedParameters(traits)),
		...(traits.boundsValues ? [boundsFlag] : []),
		check,
		inputsKey,
		editedNode,
		mapper('Test Arguments', 'testInputs', 'testInputs', ['inputsKey']),
	];
}

export const propertiesOf = (traits: Traits): INodeProperties[] => [
	...describing(traits),
	inputSourceField,
	optionsOf(traits),
];

/**
 * The parameters that a run reads, without those that only steer the editor. A form that keeps its values has
 * each of them whichever way is chosen, so no condition is needed to show it.
 */
export function propertiesForRuns(traits: Traits): INodeProperties[] {
	if (!traits.keepsForm) return propertiesOf(traits);
	return propertiesOf(traits)
		.filter(({ name, type }) => type !== 'notice' && type !== 'hidden' && name !== check.name)
		.map((parameter) => ({ ...parameter, displayOptions: undefined }));
}
