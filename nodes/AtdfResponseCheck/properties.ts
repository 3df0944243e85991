import type { INodeProperties } from 'n8n-workflow';

import { DESCRIPTION_EDITOR, errorFormatOption, optionsProperty } from '../shared/properties';

export const properties: INodeProperties[] = [
	{
		displayName:
			'Valid gets every well-formed envelope, also one that reports an error. Invalid gets an error envelope in place of anything else.',
		name: 'notice',
		type: 'notice',
		default: '',
	},
	optionsProperty([
		{
			displayName: 'Definition',
			name: 'definition',
			type: 'string',
			typeOptions: DESCRIPTION_EDITOR,
			default: '',
			description: "The called tool's description. Its outputSchema checks the data of a success.",
		},
		errorFormatOption,
		{
			displayName: 'Response Field',
			name: 'responseField',
			type: 'string',
			default: '',
			placeholder: 'e.g. body',
			description: 'The field that holds the response, when it is not the whole item',
		},
		{
			displayName: 'Status Only',
			name: 'statusOnly',
			type: 'boolean',
			default: false,
			description: 'Whether to ask for nothing more than a status of success or error',
		},
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description: 'Names the called tool in errors, and picks it from a catalog',
		},
	]),
];
