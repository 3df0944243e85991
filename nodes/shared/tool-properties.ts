// The options that both tool nodes have.
import type { INodeProperties } from 'n8n-workflow';

import { remember, traitsOf, versionsOf, type Traits, type Versioned } from '../../core';
import {
	errorFormatOption,
	maxBytesOption,
	optionsProperty,
	repairOption,
	resultShapeOption,
	unknownFieldsOption,
} from './properties';

/** Makes a parameter for each version of a node. Versions that get equal ones share one. */
export function byVersion(
	type: Versioned,
	make: (traits: Traits) => INodeProperties | INodeProperties[],
): INodeProperties[] {
	const shared = new Map<string, { parameter: INodeProperties; versions: number[] }>();
	for (const typeVersion of versionsOf(type))
		for (const parameter of [make(traitsOf({ type, typeVersion }))].flat())
			remember(shared, JSON.stringify(parameter), () => ({
				parameter,
				versions: [] as number[],
			})).versions.push(typeVersion);
	// A parameter of one version has to stand where its twin of the next one does.
	const names = [...shared.values()].map(({ parameter }) => parameter.name);
	const place = ({ parameter }: { parameter: INodeProperties }): number =>
		names.indexOf(parameter.name);
	return [...shared.values()]
		.sort((a, b) => place(a) - place(b))
		.map(({ parameter, versions }) => {
			const { show, hide } = parameter.displayOptions ?? {};
			const displayOptions = { show: { '@version': versions, ...show }, ...(hide && { hide }) };
			return { ...parameter, displayOptions };
		});
}

export const optionsWith = (options: INodeProperties[], { defaults }: Traits): INodeProperties =>
	optionsProperty(
		options.map((option) => ({ ...option, default: defaults[option.name] ?? option.default })),
	);

/** A hidden parameter whose only job is to silence a wrong warning in the editor. */
export const inputSourceField: INodeProperties = {
	// Unless a parameter mentions $fromAI, the editor warns that the model cannot fill any input.
	displayName: 'Input Source',
	name: 'inputSource',
	type: 'hidden',
	default: 'the description, in place of $fromAI',
};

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
		description: "How the tool's description is written for the model",
		options: [
			{ name: 'Compact', value: 'compact', description: 'A few plain lines' },
			{
				name: 'XML',
				value: 'xml',
				description: 'The same lines, inside the tags "usecase" and "instructions"',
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
			'Whether to mark a failed call as an error for MCP clients. For this, the answer gets the key "error".',
	},
	{
		displayName: 'Language',
		name: 'language',
		type: 'string',
		default: '',
		placeholder: 'e.g. es',
		description:
			'The language that the model reads, if the description has translations under "localization"',
	},
	{
		displayName: 'Plain Results',
		name: 'plainResults',
		type: 'options',
		default: 'wrap',
		description:
			'What happens when the tool gives ordinary items instead of an envelope with status, data and meta',
		options: [
			{
				name: 'Wrap as Success',
				value: 'wrap',
				description: 'The items are a success, unless they look like a failure',
			},
			{
				name: 'Always Data',
				value: 'data',
				description:
					'The items are a success, even if a field such as "error" or "status" looks like a failure',
			},
			{
				name: 'Reject',
				value: 'reject',
				description: 'The call fails. Only an envelope counts as a result.',
			},
		],
	},
	{
		displayName: 'Timeout (Seconds)',
		name: 'timeout',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 60,
		description:
			'How long a call may take. After that the model gets an error or a job, but the work goes on. Most clients give up after 60 seconds, so choose less for a job. 0 means no limit.',
	},
];
