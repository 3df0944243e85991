import type { IWebhookFunctions } from 'n8n-workflow';

import type { JsonObject } from '../../../core';

export interface Admission {
	/** The header that held the secret, in lower case. */
	header?: string;
	user?: JsonObject;
}

/** One choice of the Authentication parameter. */
export interface Gate {
	/** Gives the reason as text to refuse the client. It throws if the server's own set-up is at fault. */
	check(trigger: IWebhookFunctions): Promise<Admission | string>;
	/** What a refusal adds to its `WWW-Authenticate` header. */
	challenge(trigger: IWebhookFunctions): string[];
}

export const bearerToken = (trigger: IWebhookFunctions): string | undefined =>
	/^Bearer +(.+)$/i.exec(trigger.getHeaderData().authorization ?? '')?.[1];
