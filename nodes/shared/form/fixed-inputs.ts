// The options for Fixed Inputs. `nodes/shared/call/fixed-inputs.ts` reads them.
import type { INodeProperties } from 'n8n-workflow';

import { rowsProperty } from './rows';

const rows = rowsProperty(
	{
		displayName: 'Fixed Inputs',
		name: 'fixedInputRows',
		placeholder: 'Add fixed input',
		description: 'Inputs whose values you set. The model cannot see or change them.',
	},
	'Fixed Input',
	[
		{
			displayName: 'Name',
			name: 'name',
			type: 'string',
			noDataExpression: true,
			default: '',
			placeholder: 'e.g. tenant',
			description: 'The exact name of the input',
		},
		{
			displayName: 'Value',
			name: 'value',
			type: 'string',
			default: '',
			placeholder: 'e.g. acme',
			description:
				'A value, or an expression that gives one, such as the ID of the signed-in user. If the expression finds no value, the tool does not run.',
		},
	],
);

/** The two ways to give Fixed Inputs. A node may use both at once. */
export const fixedInputsOptions: INodeProperties[] = [
	rows,
	{
		displayName: 'Fixed Inputs as JSON',
		name: 'fixedInputs',
		type: 'json',
		default: '{}',
		description:
			'The same as Fixed Inputs, written as one object, such as { "tenant": "acme" }. If an expression finds no value, the tool does not run.',
	},
];
