import type { IWebhookDescription } from 'n8n-workflow';

const SHARED = { nodeType: 'mcp', isFullPath: true, ndvHideMethod: true } as const;

export const webhooks: IWebhookDescription[] = [
	{
		...SHARED,
		name: 'default',
		// Without GET and DELETE n8n would answer them with 404, which tells a client that its session is lost.
		httpMethod: 'POST,GET,DELETE',
		path: '={{ $parameter.path }}',
		responseMode: 'responseNode',
	},
	{
		// n8n keeps /.well-known for itself, so the document that names the OAuth issuer is served here.
		...SHARED,
		name: 'setup',
		httpMethod: 'GET',
		path: '={{ $parameter.path.replace(/\\/$/, "") }}/resource',
		ndvHideUrl: true,
	},
];
