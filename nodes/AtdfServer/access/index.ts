// Decides whether a request is let in. Nothing here sets a tool up.
import { UserError, type IWebhookFunctions } from 'n8n-workflow';

import type { JsonObject } from '../../../core';
import { messageOf } from '../../shared/errors';
import type { McpResponse, McpRequest } from '../protocol/http';
import { challenge, warn, type Admission, type Gate } from './gate';
import { oauthGate } from './oauth';
import { keysGate, tokenGate } from './secrets';

const GATES = new Map<unknown, Gate>([
	['token', tokenGate],
	['keys', keysGate],
	['oauth', oauthGate],
	['none', { check: async () => ({}) }],
]);

const CANNOT_CHECK = "The server cannot check tokens now. Its owner finds the reason in n8n's log.";

async function check(trigger: IWebhookFunctions): Promise<Admission | McpResponse> {
	const gate = GATES.get(trigger.getNodeParameter('authentication', 'token'));
	try {
		if (!gate) throw new UserError('Its Authentication is not one of the choices.');
		const checked = await gate.check(trigger);
		if (typeof checked !== 'string') return checked;
		return gate.refuse?.(trigger, checked) ?? challenge(401, checked);
	} catch (error) {
		warn(trigger, `lets no client in. ${messageOf(error)}`);
		return gate?.closed?.(CANNOT_CHECK) ?? challenge(401, CANNOT_CHECK);
	}
}

/** A key is ASCII, and a proxy may have escaped the URL a second time. */
const unescaped = (text: string): string =>
	text.replace(/%(?:25)?([\da-f]{2})/gi, (_, hex: string) =>
		String.fromCharCode(parseInt(hex, 16)),
	);

function headersWithout({ header, secret }: Admission, headers: JsonObject): JsonObject {
	const hasSecret = (value: string): boolean =>
		secret !== undefined && [value, unescaped(value)].some((text) => text.includes(secret));
	return Object.fromEntries(
		Object.entries(headers).filter(([name, value]) => name !== header && !hasSecret(String(value))),
	);
}

/** The request as tools may see it, or the response that refuses it. A check that cannot be made refuses too. */
export async function authenticate(trigger: IWebhookFunctions): Promise<McpRequest | McpResponse> {
	const admission = await check(trigger);
	if ('statusCode' in admission) return admission;
	const { user } = admission;
	const headers = headersWithout(admission, trigger.getHeaderData());
	return { headers, body: trigger.getBodyData(), ...(user && { user }) };
}

const normalised = (origin: string): string => origin.trim().toLowerCase().replace(/\/$/, '');

/**
 * A browser names the page that makes a request. Without this check, any page could call a server on the
 * visitor's own machine or network. A request may come from no web page, from n8n's own address, or
 * from one of Allowed Origins.
 */
export function admitOrigin(trigger: IWebhookFunctions): boolean {
	const { origin } = trigger.getHeaderData();
	if (origin === undefined) return true;
	const own = [trigger.getInstanceBaseUrl(), trigger.getNodeWebhookUrl('default') ?? '']
		.filter((url) => URL.canParse(url))
		.map((url) => new URL(url).origin);
	const listed = String(trigger.getNodeParameter('options.allowedOrigins', '') ?? '');
	const allowed = [...own, ...listed.split(',')].map(normalised).filter(Boolean);
	if (!allowed.includes('*') && !allowed.includes(normalised(origin))) return false;
	// For a GET, n8n has set this header from the same option, but takes the space in "a, b" as part of b.
	trigger.getResponseObject().setHeader('access-control-allow-origin', origin);
	return true;
}
