import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';

export class AtdfServerToken implements ICredentialType {
	name = 'atdfServerToken';

	displayName = 'ATDF Server Token';

	icon: Icon = {
		light: 'file:../nodes/icons/server.svg',
		dark: 'file:../nodes/icons/server.dark.svg',
	};

	documentationUrl = 'https://www.npmjs.com/package/n8n-nodes-atdf';

	properties: INodeProperties[] = [
		{
			displayName: 'Token',
			name: 'token',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			description: 'A long random text that you make up and give to your MCP clients',
		},
		{
			displayName: 'Header',
			name: 'header',
			type: 'string',
			default: '',
			placeholder: 'e.g. X-API-Key',
			description:
				'The header whose whole value is the token. Leave it empty for "Authorization: Bearer", which most clients send.',
		},
	];
}
