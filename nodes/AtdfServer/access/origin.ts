// A browser names the page that makes a request. Without this check, any page could call a server on the
// visitor's own machine or network.
import type { IWebhookFunctions } from 'n8n-workflow';

const normalised = (origin: string): string => origin.trim().toLowerCase().replace(/\/$/, '');

/** Whether the request comes from no web page, from n8n's own address, or from one of Allowed Origins. */
export function isOriginAllowed(trigger: IWebhookFunctions): boolean {
	const { origin } = trigger.getHeaderData();
	if (origin === undefined) return true;
	const own = [trigger.getInstanceBaseUrl(), trigger.getNodeWebhookUrl('default') ?? '']
		.filter((url) => URL.canParse(url))
		.map((url) => new URL(url).origin);
	const listed = String(trigger.getNodeParameter('options.allowedOrigins', '') ?? '');
	const allowed = [...own, ...listed.split(',')].map(normalised).filter(Boolean);
	return allowed.includes('*') || allowed.includes(normalised(origin));
}
