// Version 2's form. `descriptionOfForm` in core reads it, and knows its defaults.
import type { INodeProperties } from 'n8n-workflow';

const inForm = { show: { '@version': [2], describeWith: ['form'] } };
const when = (condition: string): INodeProperties['displayOptions'] => ({
	show: { when: [condition] },
});

/**
 * Makes a group of boxes that the node's `method` lists. The editor empties them whenever a parameter in
 * `dependsOn` changes.
 */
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

const TYPES = [
	['As in the Trigger', 'auto'],
	['Date', 'date'],
	['Date and Time', 'datetime'],
	['Email Address', 'email'],
	['List of Numbers', 'number[]'],
	['List of Texts', 'string[]'],
	['Number', 'number'],
	['Object', 'object'],
	['Text', 'string'],
	['Time of Day', 'time'],
	['True or False', 'boolean'],
	['URL', 'url'],
	['Whole Number', 'integer'],
] as const;

const rules: INodeProperties = {
	displayName: 'Rules',
	name: 'rules',
	type: 'collection',
	placeholder: 'Add rule',
	default: {},
	options: [
		{
			displayName: 'Advice',
			name: 'solution',
			type: 'string',
			default: '',
			placeholder: 'e.g. Get it from find_orders.',
			description: 'What the model is told when this input is wrong',
		},
		{
			displayName: 'Allowed Values',
			name: 'allowedValues',
			type: 'string',
			default: '',
			placeholder: 'e.g. inside, terrace',
			description: 'The only values that it takes, with commas between',
		},
		{
			displayName: 'Default',
			name: 'default',
			type: 'string',
			default: '',
			description: 'The value when the model sends none. It makes the input optional.',
		},
		{
			displayName: 'Description',
			name: 'description',
			type: 'string',
			default: '',
			description: 'What the input means, for one that is not a field of the trigger',
		},
		{
			displayName: 'Maximum',
			name: 'maximum',
			type: 'number',
			default: 100,
			description: 'The largest number, or the most characters or items',
		},
		{
			displayName: 'Minimum',
			name: 'minimum',
			type: 'number',
			default: 1,
			description: 'The smallest number, or the fewest characters or items',
		},
		{
			displayName: 'Pattern',
			name: 'pattern',
			type: 'string',
			default: '',
			placeholder: 'e.g. ^A-[0-9]+$',
			description: 'A regular expression that the text has to match',
		},
		{
			displayName: 'Sensitive',
			name: 'sensitive',
			type: 'boolean',
			default: true,
			description: 'Whether to keep its value out of every error',
		},
	],
};

const inputRow: INodeProperties[] = [
	{
		displayName: 'Input',
		name: 'name',
		type: 'resourceLocator',
		default: { mode: 'list', value: '' },
		modes: [
			{
				displayName: 'From Trigger',
				name: 'list',
				type: 'list',
				typeOptions: { searchListMethod: 'inputNames' },
			},
			{ displayName: 'By Name', name: 'name', type: 'string', placeholder: 'e.g. order_id' },
		],
	},
	{
		displayName: 'Type',
		name: 'type',
		type: 'options',
		default: 'auto',
		options: TYPES.map(([name, value]) => ({ name, value })),
	},
	{ displayName: 'Required', name: 'required', type: 'boolean', default: true },
	rules,
];

const failureRow: INodeProperties[] = [
	{
		displayName: 'When',
		name: 'when',
		type: 'options',
		default: 'httpStatus',
		options: [
			{ name: 'A Request Gets an HTTP Status', value: 'httpStatus' },
			{ name: 'Nothing Is Found', value: 'empty' },
			{ name: 'An Error Contains a Text', value: 'message' },
			{ name: 'A Field Has a Value', value: 'field' },
		],
	},
	{
		displayName: 'HTTP Status',
		name: 'httpStatus',
		type: 'number',
		default: 404,
		displayOptions: when('httpStatus'),
	},
	{
		displayName: 'Text',
		name: 'text',
		type: 'string',
		default: '',
		displayOptions: when('message'),
	},
	{
		displayName: 'Field',
		name: 'field',
		type: 'string',
		default: '',
		placeholder: 'e.g. payment.state',
		displayOptions: when('field'),
	},
	{
		displayName: 'Value',
		name: 'equals',
		type: 'string',
		default: '',
		displayOptions: when('field'),
	},
	{ displayName: 'Code', name: 'code', type: 'string', default: 'NOT_FOUND' },
	{
		displayName: 'Message',
		name: 'message',
		type: 'string',
		default: '',
		placeholder: 'e.g. No order has this number.',
	},
	{
		displayName: 'Solution',
		name: 'solution',
		type: 'string',
		default: '',
		placeholder: 'e.g. Call find_orders.',
		description: 'What the model should do now',
	},
];

const fields: INodeProperties[] = [
	{
		displayName: 'What It Does',
		name: 'purpose',
		type: 'string',
		typeOptions: { rows: 2 },
		default: '',
		placeholder: 'e.g. Books a table for tonight.',
	},
	{
		displayName: 'When to Use It',
		name: 'whenToUse',
		type: 'string',
		default: '',
		placeholder: 'e.g. A guest wants to eat here today.',
	},
	mapper('What Each Input Means', 'triggerInputs', 'triggerInputs', ['workflowId.value']),
	{
		displayName: 'Input Rules',
		name: 'inputs',
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: 'Add input rules',
		default: {},
		description:
			'Makes an input optional, or gives it a closer type, a default, allowed values or bounds. A new name adds an input.',
		options: [{ displayName: 'Input', name: 'values', values: inputRow }],
	},
	{
		displayName: 'Failures',
		name: 'failures',
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: 'Add failure',
		default: {},
		description: 'Endings that get a code and advice of your own, such as "not found"',
		options: [{ displayName: 'Failure', name: 'values', values: failureRow }],
	},
];

export const formProperties = fields.map((field) => ({ ...field, displayOptions: inForm }));
