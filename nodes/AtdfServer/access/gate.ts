// What the ways of authenticating have in common.
import type { IWebhookFunctions } from 'n8n-workflow';

import type { User } from '../../../core';
import { rejection, type McpResponse } from '../protocol/http';

export interface Admission {
	/** The header that held the secret, in lower case. */
	header?: string;
	/** A secret that came in the URL, which a proxy may have copied into any header. */
	secret?: string;
	user?: User;
}

export interface Gate {
	/** Gives the reason as text, or a whole response, to refuse the client. It throws if the server's own set-up is at fault. */
	check(trigger: IWebhookFunctions): Promise<Admission | McpResponse | string>;
	/** The response for such a reason, if a plain 401 is not enough. */
	refuse?(trigger: IWebhookFunctions, reason: string): McpResponse;
	/** The same for when `check` has thrown. */
	closed?(reason: string): McpResponse;
}

export const bearerToken = (trigger: IWebhookFunctions): string | undefined =>
	/^Bearer +(.+)$/i.exec(trigger.getHeaderData().authorization ?? '')?.[1];

/** A refusal that tells the client how to authenticate. */
export function challenge(
	status: number,
	reason: string,
	parameters: Record<string, string | undefined> = {},
): McpResponse {
	const given = Object.entries({ realm: 'MCP', ...parameters }).flatMap(([name, value]) =>
		value ? `${name}="${value.replace(/[^ -~]|["\\]/g, '')}"` : [],
	);
	return rejection(status, reason, {
		'www-authenticate': `Bearer ${given.join(', ')}`,
		'access-control-expose-headers': 'WWW-Authenticate',
	});
}

export function warn(trigger: IWebhookFunctions, message: string): void {
	trigger.logger.warn(`"${trigger.getNode().name}" ${message}`, {
		workflowId: trigger.getWorkflow().id,
	});
}
