import { UserError, type IWebhookFunctions } from 'n8n-workflow';
import { createHash, timingSafeEqual } from 'node:crypto';

import type { JsonObject } from '../../../core';
import { withRequestContext } from '../../shared/host/patches/server/request-context';

export interface Admission {
	/** The header that held the secret, in lower case. */
	header?: string;
	user?: JsonObject;
}

export interface Gate {
	/** Gives the reason as text to refuse the client. It throws if the server's own set-up is at fault. */
	check(trigger: IWebhookFunctions): Promise<Admission | string>;
	/** What a refusal adds to its `WWW-Authenticate` header. */
	challenge(trigger: IWebhookFunctions): string[];
}

export const bearerToken = (trigger: IWebhookFunctions): string | undefined =>
	/^Bearer +(.+)$/i.exec(trigger.getHeaderData().authorization ?? '')?.[1];

/** Digests have one length, so the time of the comparison does not tell the token's. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const tokenGate: Gate = {
	async check(trigger) {
		// The trigger's own `getCredentials` starts a second expression engine, which takes longer than a whole
		// call. The context has an empty item, so that no expression in the credential can read the request.
		const credential = await withRequestContext(
			trigger,
			{},
			async (context) => await context.getCredentials('atdfServerToken'),
		);
		const token = String(credential.token ?? '').trim();
		if (token === '') throw new UserError('The token in its credential is empty.');
		const header = String(credential.header ?? '')
			.trim()
			.toLowerCase();
		const sent = header ? trigger.getHeaderData()[header] : bearerToken(trigger);
		if (typeof sent !== 'string') return 'The request has no token.';
		if (!timingSafeEqual(digest(sent), digest(token))) return 'The token is wrong.';
		return { header: header || 'authorization' };
	},
	challenge: () => [],
};
