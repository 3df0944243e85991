// The options for Fixed Inputs. `core/toolbox/fixed.ts` reads them.
import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../../core';
import { rowsProperty } from './rows';

const typedName: INodeProperties = {
	displayName: 'Name',
	name: 'name',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. tenant',
	description: 'The exact name of the input',
};

const value: INodeProperties = {
	displayName: 'Value',
	name: 'value',
	type: 'string',
	default: '',
	placeholder: 'e.g. acme',
	description:
		'A value, or an expression that gives one, such as the ID of the signed-in user. If the expression finds no value, the tool does not run.',
};

/** The two ways to give Fixed Inputs. A node may use both at once. `tool` lets a row name its tool. */
export const fixedInputsOptions = (
	{ hasStrictRows }: Traits,
	input: INodeProperties,
	tool?: INodeProperties,
): INodeProperties[] => [
	rowsProperty(
		{
			displayName: 'Fixed Inputs',
			name: 'fixedInputRows',
			placeholder: 'Add fixed input',
			description: 'Inputs whose values you set. The model cannot see or change them.',
		},
		'Fixed Input',
		[...(tool ? [tool] : []), hasStrictRows ? input : typedName, value],
	),
	{
		displayName: 'Fixed Inputs as JSON',
		name: 'fixedInputs',
		type: 'json',
		default: '{}',
		description:
			'The same as Fixed Inputs, written as one object, such as { "tenant": "acme" }. If an expression finds no value, the tool does not run.',
	},
];
