import { createHash, timingSafeEqual } from 'node:crypto';
import { UserError } from 'n8n-workflow';

import { bearerToken, type Gate } from './gate';

/** Digests have one length, so the time of the comparison does not tell the token's. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const tokenGate: Gate = {
	async check(trigger) {
		const credential = await trigger.getCredentials('atdfServerToken');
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
