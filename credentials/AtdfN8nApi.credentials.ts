import type {
	IAuthenticateGeneric,
	Icon,
	ICredentialTestRequest,
	ICredentialType,
	INodeProperties,
} from 'n8n-workflow';

export class AtdfN8nApi implements ICredentialType {
	name = 'atdfN8nApi';

	displayName = 'ATDF n8n API';

	icon: Icon = {
		light: 'file:../nodes/icons/catalog.svg',
		dark: 'file:../nodes/icons/catalog.dark.svg',
	};

	documentationUrl = 'https://docs.n8n.io/api/authentication/';

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. http://localhost:5678',
			description: 'The address of n8n as n8n itself reaches it, with or without /api/v1',
		},
		{
			displayName: 'API Key',
			name: 'apiKey',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			description:
				'Create one under Settings > n8n API. It needs the scopes workflow:read and workflow:list, and execution:list for the Report operation.',
		},
	];

	authenticate: IAuthenticateGeneric = {
		type: 'generic',
		properties: { headers: { 'X-N8N-API-KEY': '={{ $credentials.apiKey }}' } },
	};

	test: ICredentialTestRequest = {
		request: {
			baseURL: '={{ $credentials.baseUrl.trim().replace(/(\\/api\\/v1)?\\/*$/, "") }}/api/v1',
			url: '/workflows',
			qs: { limit: 1 },
			// With this, n8n's editor does not answer a wrong path with its own page and status 200.
			headers: { Accept: 'application/json' },
		},
	};
}
