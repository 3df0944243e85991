import type { INodeProperties } from 'n8n-workflow';

export const effectProperty: INodeProperties = {
	displayName: 'What It Changes',
	name: 'effect',
	type: 'options',
	noDataExpression: true,
	default: 'auto',
	description:
		'The model reads this. It also decides whether a failed call may be repeated without a check.',
	options: [
		{
			name: 'Not Specified',
			value: 'auto',
			description: 'The tool counts as one that writes, unless it is known to only read',
		},
		{ name: 'Nothing, It Only Reads', value: 'reads', description: 'For example, it finds orders' },
		{
			name: 'It Creates or Sends',
			value: 'adds',
			description: 'For example, it books a table or sends a mail. It destroys nothing.',
		},
		{
			name: 'It Overwrites or Deletes',
			value: 'changes',
			description: 'For example, it updates a contact or cancels an order',
		},
	],
};
