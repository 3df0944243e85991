// Decides whether a request is let in. Nothing here sets a tool up.
import type { IWebhookFunctions } from 'n8n-workflow';

import { omit } from '../../../core';
import { messageOf } from '../../shared/errors';
import { rejection, type McpResponse, type McpRequest } from '../protocol/http';
import type { Admission, Gate } from './gate';
import { oauthGate } from './oauth';
import { tokenGate } from './token';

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
