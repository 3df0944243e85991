// The Failures of a form. `core/description/read/form.ts` reads them, and knows their defaults.
import type { INodeProperties } from 'n8n-workflow';

import { kept } from '../host/patches/kept-parameter';
import { rowsProperty } from './rows';

const when = (condition: string): INodeProperties['displayOptions'] => ({
	show: { when: [condition] },
});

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
	{
		displayName: 'Code',
		name: 'code',
		type: 'string',
		default: 'NOT_FOUND',
		description: 'A short name for the failure, in capital letters',
	},
	{
		displayName: 'Message',
		name: 'message',
		type: 'string',
		default: '',
		placeholder: 'e.g. No order has this number.',
		description: 'What went wrong, in words for the model',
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

export function failuresProperty(pick: INodeProperties[] = []): INodeProperties {
	const description = 'Give a failure, such as a 404, your own code and advice';
	return rowsProperty(
		{ displayName: 'Failures', name: 'failures', placeholder: 'Add failure', description },
		'Failure',
		[...pick, ...failureRow.flatMap(kept)],
	);
}
