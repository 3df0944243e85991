import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';

const row: INodeProperties[] = [
	{
		displayName: 'Name',
		name: 'name',
		type: 'string',
		default: '',
		placeholder: 'e.g. acme',
		description: 'Who has this key. The record of each call shows it as the caller.',
	},
	{
		displayName: 'Key',
		name: 'key',
		// n8n restores hidden values by the row's place, so deleting a row would hand its key to the next caller.
		// eslint-disable-next-line n8n-nodes-base/cred-class-field-type-options-password-missing
		type: 'string',
		default: '',
		description:
			'A random text of 16 or more characters that you make up and give to this caller. A key that is shorter, or is in two rows, does not work.',
	},
	{
		displayName: 'Roles',
		name: 'roles',
		type: 'string',
		default: '',
		placeholder: 'e.g. support, billing',
		description: 'Separated by commas. Who May Call on the server gives each role its tools.',
	},
	{
		displayName: 'Claims',
		name: 'claims',
		type: 'string',
		default: '',
		placeholder: 'e.g. partner=acme, region=eu',
		description:
			'Facts about this caller, separated by commas. A fixed input can take its value from one.',
	},
	{
		displayName: 'Allow in URL',
		name: 'inUrl',
		type: 'boolean',
		default: false,
		description:
			'Whether a client that sends no header may add ?key= and this key to the URL. Proxies log URLs, so whoever reads their logs can use the key.',
		hint: 'Proxies log URLs, and with them the key',
	},
];

export class AtdfServerKeys implements ICredentialType {
	name = 'atdfServerKeys';

	displayName = 'ATDF Server Keys';

	icon: Icon = {
		light: 'file:../nodes/icons/server.svg',
		dark: 'file:../nodes/icons/server.dark.svg',
	};

	documentationUrl = 'https://www.npmjs.com/package/n8n-nodes-atdf';

	properties: INodeProperties[] = [
		{
			displayName: 'Keys',
			name: 'keys',
			type: 'fixedCollection',
			typeOptions: { multipleValues: true },
			placeholder: 'Add key',
			default: {},
			description:
				'One for each caller. A change counts from the next request, with no publishing.',
			options: [{ displayName: 'Key', name: 'values', values: row }],
		},
		{
			displayName: 'Header',
			name: 'header',
			type: 'string',
			default: '',
			placeholder: 'e.g. X-API-Key',
			description:
				'The header whose whole value is the key. Leave it empty for "Authorization: Bearer", which most clients send.',
		},
	];
}
