import type { INodeProperties } from 'n8n-workflow';

/** n8n does not store a parameter that equals its default, so changing this needs a new node version. */
export const STARTER_DESCRIPTION = `description: Looks up an order by its number.
when_to_use: A customer asks where an order is.
how_to_use:
  inputs:
    - name: order_id
      type: string
      description: The order number, such as A-1042.
    - name: detail
      type: string
      enum: [summary, full]
      default: summary
      description: How much to return.
`;

/** n8n has no editor for YAML. The one for CSS has line numbers, and neither reformats nor evaluates text. */
export const DESCRIPTION_EDITOR = {
	rows: 14,
	editor: 'cssEditor',
} satisfies INodeProperties['typeOptions'];

export const errorFormatOption: INodeProperties = {
	displayName: 'Error Format',
	name: 'errorFormat',
	type: 'options',
	default: 'standard',
	description: 'How an error is laid out. A success looks the same in all three formats.',
	options: [
		{
			name: 'Standard',
			value: 'standard',
			description: 'The code, the message and the details are under "data"',
		},
		{
			name: 'Enriched',
			value: 'enriched',
			description: 'The layout that ATDF calls an enriched response',
		},
		{
			name: 'Problem',
			value: 'problem',
			description: 'Each problem is an entry of a list under "errors"',
		},
	],
};

export const maxBytesOption: INodeProperties = {
	displayName: 'Max Bytes',
	name: 'maxBytes',
	type: 'number',
	typeOptions: { minValue: 0 },
	default: 20000,
	description:
		'A longer answer is cut to this size, and tells the model that it was cut. 0 means no limit.',
};

export const resultShapeOption: INodeProperties = {
	displayName: 'Result Shape',
	name: 'resultShape',
	type: 'options',
	default: 'auto',
	description: 'How a result of one item is answered',
	options: [
		{
			name: 'Automatic',
			value: 'auto',
			description: 'One item becomes an object, and several become a list',
		},
		{
			name: 'Always a List',
			value: 'list',
			description: 'Choose this for a search, so that the answer is a list however much is found',
		},
	],
};

export const repairOption: INodeProperties = {
	displayName: 'Repair Arguments',
	name: 'repair',
	type: 'boolean',
	default: true,
	description:
		'Whether to accept arguments that have one clear meaning, such as "2" for 2 or roomType for room_type',
};

export const unknownFieldsOption: INodeProperties = {
	displayName: 'Unknown Fields',
	name: 'unknownFields',
	type: 'options',
	default: 'drop',
	description: "What happens when a call has an argument that is not one of the tool's inputs",
	options: [
		{ name: 'Drop', value: 'drop', description: 'The call runs without that argument' },
		{ name: 'Keep', value: 'keep', description: 'The argument is passed on unchecked' },
		{
			name: 'Reject',
			value: 'reject',
			description: 'The call is refused, and the model is told why',
		},
	],
};

/** A node's Options, in the alphabetical order that n8n's nodes have. */
export const optionsProperty = (options: INodeProperties[]): INodeProperties => ({
	displayName: 'Options',
	name: 'options',
	type: 'collection',
	placeholder: 'Add option',
	default: {},
	options: options.toSorted((a, b) => a.displayName.localeCompare(b.displayName, 'en')),
});

export const definitionProperty: INodeProperties = {
	displayName: 'Definition',
	name: 'definition',
	type: 'string',
	typeOptions: DESCRIPTION_EDITOR,
	required: true,
	default: STARTER_DESCRIPTION,
	description: 'Paste ATDF, an MCP tool, a list of tools, or nodes that you copied from the canvas',
};
