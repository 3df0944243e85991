import type { INodeProperties } from 'n8n-workflow';

import { DESCRIPTION_EDITOR, errorFormatOption, optionsProperty } from '../shared/properties';

export const properties: INodeProperties[] = [
	{
		displayName:
			'This node checks that an answer is an envelope, with status, data and meta. An envelope goes to Valid, even if it reports an error. For anything else, Invalid gets an error that says what is wrong.',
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
			description:
				'The description of the tool that answered. If it has an outputSchema, the data of a success has to fit it.',
		},
		errorFormatOption,
		{
			displayName: 'Response Field',
			name: 'responseField',
			type: 'string',
			default: '',
			placeholder: 'e.g. body',
			description: 'The field that holds the answer. Without it, the whole item is checked.',
		},
		{
			displayName: 'Status Only',
			name: 'statusOnly',
			type: 'boolean',
			default: false,
			description: 'Whether to accept any answer whose status is "success" or "error"',
		},
		{
			displayName: 'Tool Name',
			name: 'toolName',
			type: 'string',
			default: '',
			description:
				'The name of the tool that answered. Errors use it, and it picks the tool if Definition has several.',
		},
	]),
];
