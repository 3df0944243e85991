// Decides whether a request is let in. Nothing here sets a tool up.
import type { IWebhookFunctions } from 'n8n-workflow';

import { omit } from '../../../core';
import { messageOf } from '../../shared/errors';
import { rejection, type McpResponse, type McpRequest } from '../protocol/http';
import { tokenGate, type Admission, type Gate } from './gate';
import { oauthGate } from './oauth';

const GATES = new Map<unknown, Gate>([
	['token', tokenGate],
	['oauth', oauthGate],
	['none', { check: async () => ({}), challenge: () => [] }],
]);

const CANNOT_CHECK = "The server cannot check tokens now. Its owner finds the reason in n8n's log.";

async function check(trigger: IWebhookFunctions, gate?: Gate): Promise<Admission | string> {
	let reason = 'Its Authentication is not one of the choices.';
	try {
		if (gate) return await gate.check(trigger);
	} catch (error) {
		reason = messageOf(error);
	}
	trigger.logger.warn(`"${trigger.getNode().name}" lets no client in. ${reason}`, {
		workflowId: trigger.getWorkflow().id,
	});
	return CANNOT_CHECK;
}

/** The request as tools may see it, or the 401 that refuses it. A check that cannot be made refuses too. */
export async function authenticate(trigger: IWebhookFunctions): Promise<McpRequest | McpResponse> {
	const gate = GATES.get(trigger.getNodeParameter('authentication', 'token'));
	const admission = await check(trigger, gate);
	if (typeof admission === 'string') {
		const challenge = ['realm="MCP"', ...(gate?.challenge(trigger) ?? [])];
		return rejection(401, admission, {
			'www-authenticate': `Bearer ${challenge.join(', ')}`,
			'access-control-expose-headers': 'WWW-Authenticate',
		});
	}
	const { header = '', user } = admission;
	const headers = omit(trigger.getHeaderData(), [header]);
	return { headers, body: trigger.getBodyData(), ...(user && { user }) };
}

const normalised = (origin: string): string => origin.trim().toLowerCase().replace(/\/$/, '');

/**
 * A browser names the page that makes a request. Without this check, any page could call a server on the
 * visitor's own machine or network. A request may come from no web page, from n8n's own address, or
 * from one of Allowed Origins.
 */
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
