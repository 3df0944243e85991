// The options that both tool nodes have.
import type { INodeProperties } from 'n8n-workflow';

import { STRICT_DEFAULTS } from '../../core';
import {
	errorFormatOption,
	maxBytesOption,
	repairOption,
	resultShapeOption,
	unknownFieldsOption,
} from './properties';

/** Copies the options, and gives those that `defaults` names their default from there. */
export function withStrictDefaults(
	options: INodeProperties[],
	defaults: Record<string, INodeProperties['default']> = STRICT_DEFAULTS,
): INodeProperties[] {
	return options.map((option) => ({ ...option, default: defaults[option.name] ?? option.default }));
}

/** A hidden parameter whose only job is to silence a wrong warning in the editor. */
export const inputSourceField: INodeProperties = {
	// Unless a parameter mentions $fromAI, the editor warns that the model cannot fill any input.
	displayName: 'Input Source',
	name: 'inputSource',
	type: 'hidden',
	default: 'the description, in place of $fromAI',
};

/** The options of every node that offers tools. */
export const toolOptions: INodeProperties[] = [
	errorFormatOption,
	maxBytesOption,
	repairOption,
	resultShapeOption,
	unknownFieldsOption,
	{
		displayName: 'Description Style',
		name: 'descriptionStyle',
		type: 'options',
		default: 'compact',
		description: 'How the text beside the input schema is written for the model',
		options: [
			{ name: 'Compact', value: 'compact', description: 'A few plain lines' },
			{
				name: 'XML',
				value: 'xml',
				description: 'The same lines in usecase and instructions tags',
			},
			{ name: 'ATDF', value: 'atdf', description: 'The Description as you wrote it' },
		],
	},
	{
		displayName: 'Flag Errors',
		name: 'flagErrors',
		type: 'boolean',
		default: true,
		description:
			'Whether to add the "error" key that makes n8n mark a failed MCP call with isError',
	},
	{
		displayName: 'Language',
		name: 'language',
		type: 'string',
		default: '',
		placeholder: 'e.g. es',
		description: 'Which localization of the description the model reads',
	},
	{
		displayName: 'Plain Results',
		name: 'plainResults',
		type: 'options',
		default: 'wrap',
		description: 'What to do when the tool ends with something that is not an envelope',
		options: [
			{ name: 'Wrap as Success', value: 'wrap' },
			{
				name: 'Always Data',
				value: 'data',
				description: 'Also rows whose error, status or success column looks like a failure',
			},
			{ name: 'Reject', value: 'reject' },
		],
	},
	{
		displayName: 'Timeout (Seconds)',
		name: 'timeout',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 60,
		description:
			'How long to wait before answering with an error or a job. The work is not stopped. 0 means no limit.',
	},
];
