import type { INodeProperties } from 'n8n-workflow';

import { resultFieldsOptions } from '../shared/form/result-fields';
import { kept } from '../shared/host/patches/kept-parameter';
import {
	errorFormatOption,
	maxBytesOption,
	optionsProperty,
	resultShapeOption,
} from '../shared/properties';

const inErrorMode = { show: { mode: ['error'] } };

const parameters: INodeProperties[] = [
	{
		displayName: 'Mode',
		name: 'mode',
		type: 'options',
		noDataExpression: true,
		default: 'auto',
		options: [
			{
				name: 'Automatic',
				value: 'auto',
				description: 'Keep envelopes, report failures and wrap the rest as a success',
			},
			{
				name: 'Success',
				value: 'success',
				description: 'Treat rows as data, also those with an error, status or success column',
			},
			{
				name: 'Error',
				value: 'error',
				description: 'Answer with an error of your own, such as "not found"',
			},
		],
	},
	{
		displayName: 'Code',
		name: 'code',
		type: 'string',
		required: true,
		default: 'TOOL_EXECUTION_FAILED',
		description: 'A name for this kind of error, such as USER_NOT_FOUND',
		displayOptions: inErrorMode,
	},
	{
		displayName: 'Message',
		name: 'message',
		type: 'string',
		default: '',
		placeholder: 'e.g. No user has this ID.',
		description: "What went wrong. If empty, the message of the incoming item's error is used.",
		displayOptions: inErrorMode,
	},
	{
		displayName: 'Field',
		name: 'field',
		type: 'string',
		default: '',
		description: 'The input that the error is about, if any',
		displayOptions: inErrorMode,
	},
	{
		displayName: 'Expected',
		name: 'expected',
		type: 'string',
		default: '',
		placeholder: 'e.g. the ID of an existing user',
		description: 'What that input should have been',
		displayOptions: inErrorMode,
	},
	{
		displayName: 'Solution',
		name: 'solution',
		type: 'string',
		default: '',
		placeholder: 'e.g. Call search_users to find the ID.',
		description: 'What the agent should do now',
		displayOptions: inErrorMode,
	},
	optionsProperty([
		{
			displayName: 'Data',
			name: 'data',
			type: 'json',
			default: '',
			description:
				'What to answer with in place of each item. Failures stay failures, and the mode Error does not use it.',
		},
		errorFormatOption,
		maxBytesOption,
		{
			displayName: 'Next Steps',
			name: 'nextSteps',
			type: 'string',
			default: '',
			placeholder: 'e.g. Call send_confirmation with the booking_id.',
			description:
				'Tells the agent what to call next. Left out when a failure arrives instead of a result.',
		},
		{
			displayName: 'One Envelope per Item',
			name: 'perItem',
			type: 'boolean',
			default: false,
			description: 'Whether to answer for each item by itself, not once for all',
		},
		...resultFieldsOptions,
		resultShapeOption,
	]),
];

export const properties = parameters.flatMap(kept);
