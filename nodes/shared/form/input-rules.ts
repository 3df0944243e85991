// The Input Rules of a form. `core/description/read/form.ts` reads them, and knows their defaults.
import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../../core';
import { optionsProperty } from '../properties';
import { rowsProperty } from './rows';

const TYPES = [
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

const RULES: INodeProperties[] = [
	{
		displayName: 'Advice',
		name: 'solution',
		type: 'string',
		default: '',
		placeholder: 'e.g. Get it from find_orders.',
		description: 'What the model is told to do when it sends a wrong value',
	},
	{
		displayName: 'Allowed Values',
		name: 'allowedValues',
		type: 'string',
		default: '',
		placeholder: 'e.g. inside, terrace',
		description: 'The only values that the model may send, separated by commas',
	},
	{
		displayName: 'Can Be Cleared',
		name: 'nullable',
		type: 'boolean',
		default: true,
		description: 'Whether the model may send null, for example to erase a stored phone number',
	},
	{
		displayName: 'Default',
		name: 'default',
		type: 'string',
		default: '',
		description: 'The value to use when the model sends none. A default makes the input optional.',
	},
	{
		displayName: 'Description',
		name: 'description',
		type: 'string',
		default: '',
		description:
			'What the input means, in words for the model. It replaces any other description of the input.',
	},
	{
		displayName: 'Pattern',
		name: 'pattern',
		type: 'string',
		default: '',
		placeholder: 'e.g. ^A-[0-9]+$',
		description: 'A regular expression that the text, or each text of a list, has to match',
	},
	{
		displayName: 'Sensitive',
		name: 'sensitive',
		type: 'boolean',
		default: true,
		description: 'Whether to keep the value out of every error message, as for a password',
	},
];

const bound = (
	displayName: string,
	name: string,
	initial: number,
	description: string,
): INodeProperties => ({
	displayName,
	name,
	type: 'number',
	default: initial,
	description,
});

const OLD_BOUNDS = [
	bound(
		'Maximum',
		'maximum',
		100,
		'The largest number that is allowed. For a text it is the most characters, and for a list the most items.',
	),
	bound(
		'Minimum',
		'minimum',
		1,
		'The smallest number that is allowed. For a text it is the fewest characters, and for a list the fewest items.',
	),
];

const BOUNDS = [
	bound(
		'Maximum',
		'maximum',
		100,
		'The largest number that is allowed. A text then has to be a number too. For a list it is the most items.',
	),
	bound('Maximum Length', 'maxLength', 100, 'The most characters that a text may have'),
	bound(
		'Minimum',
		'minimum',
		1,
		'The smallest number that is allowed. A text then has to be a number too. For a list it is the fewest items.',
	),
	bound('Minimum Length', 'minLength', 1, 'The fewest characters that a text may have'),
];

/** A tool of another node knows which of its inputs are required, so a new row must not change that. */
const requiredChoice: INodeProperties = {
	displayName: 'Required',
	name: 'required',
	type: 'options',
	default: 'auto',
	options: [
		{ name: 'As in the Tool', value: 'auto' },
		{ name: 'Required', value: 'required' },
		{ name: 'Optional', value: 'optional' },
	],
};

const requiredSwitch: INodeProperties = {
	displayName: 'Required',
	name: 'required',
	type: 'boolean',
	default: true,
};

/** What differs between the rules for a trigger's fields and those for a connected tool's inputs. */
const SOURCES = {
	trigger: {
		ownType: 'As in the Trigger',
		required: requiredSwitch,
		description:
			'Limit what the model may send for an input, or make the input optional. To add an input that is not in the list, choose By Name.',
	},
	tool: {
		ownType: 'As in the Tool',
		required: requiredChoice,
		description:
			'Limit what the model may send for an input. Whatever you do not set stays as it is.',
	},
};

export function inputRulesProperty(
	pick: INodeProperties[],
	source: keyof typeof SOURCES,
	{ boundsValues }: Traits,
): INodeProperties {
	const rules = {
		...optionsProperty([...RULES, ...(boundsValues ? BOUNDS : OLD_BOUNDS)]),
		displayName: 'Rules',
		name: 'rules',
		placeholder: 'Add rule',
	};
	const { ownType, required, description } = SOURCES[source];
	const type: INodeProperties = {
		displayName: 'Type',
		name: 'type',
		type: 'options',
		default: 'auto',
		options: [[ownType, 'auto'], ...TYPES].map(([name, value]) => ({ name, value })),
	};
	return rowsProperty(
		{ displayName: 'Input Rules', name: 'inputs', placeholder: 'Add input rules', description },
		'Input',
		[...pick, type, required, rules],
	);
}
