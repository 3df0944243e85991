import { webhookDescriptionFields, type IWebhookDescription } from 'n8n-workflow';

const SHARED = { nodeType: 'mcp', isFullPath: true, ndvHideMethod: true } as const;

/** n8n works both paths out for each request. A newer one takes a function, which is quicker than the expression. */
function pathFrom(template: string, of: (path: string) => string): { path: string } {
	const resolve = ({ path }: { path?: unknown }): string => of(String(path));
	return webhookDescriptionFields?.({ path: { template, resolve } }) ?? { path: template };
}

export const webhooks: IWebhookDescription[] = [
	{
		...SHARED,
		name: 'default',
		// Without GET and DELETE n8n would answer them with 404, which tells a client that its session is lost.
		httpMethod: 'POST,GET,DELETE',
		...pathFrom('={{ $parameter.path }}', (path) => path),
		responseMode: 'responseNode',
	},
	{
		// n8n keeps /.well-known for itself, so the document that names the OAuth issuer is served here.
		...SHARED,
		name: 'setup',
		httpMethod: 'GET',
		...pathFrom(
			'={{ $parameter.path.replace(/\\/$/, "") }}/resource',
			(path) => `${path.replace(/\/$/, '')}/resource`,
		),
		ndvHideUrl: true,
	},
];
