// The boxes for result fields. `core/description/result-fields.ts` reads them.
import type { INodeProperties } from 'n8n-workflow';

const box = { type: 'string', noDataExpression: true, requiresDataPath: 'multiple' } as const;

export const keepBox: INodeProperties = {
	...box,
	displayName: 'Fields to Keep',
	name: 'keep',
	default: '',
	placeholder: 'e.g. name, address.city',
	description: 'The model gets only these fields of each item. Leave it empty to keep all.',
};

export const hideBox: INodeProperties = {
	...box,
	displayName: 'Fields to Hide',
	name: 'hide',
	default: '',
	placeholder: 'e.g. bank.iban, cards.pan',
	description: 'The model does not get these fields, in a result or in an error',
};

export const resultFieldsOptions: INodeProperties[] = [
	{ ...keepBox, displayName: 'Result Fields to Keep', name: 'keepFields' },
	{ ...hideBox, displayName: 'Result Fields to Hide', name: 'hideFields' },
];
