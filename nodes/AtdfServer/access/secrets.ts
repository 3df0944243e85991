// The two ways in which a client sends a secret that a credential holds: one token for all, or a key of its own.
import { UserError, type IWebhookFunctions } from 'n8n-workflow';
import { createHash, timingSafeEqual } from 'node:crypto';

import { asText, cacheOf, readKeys, remember, type JsonObject, type NamedKey } from '../../../core';
import { withRequestContext } from '../../shared/host/patches/server/request-context';
import { bearerToken, warn, type Gate } from './gate';

/** Digests have one length, so the time of the comparison does not tell the secret's. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/**
 * The trigger's own `getCredentials` starts a second expression engine, which takes longer than a whole call.
 * The context has an empty item, so that no expression in the credential can read the request.
 */
const credentialOf = async (trigger: IWebhookFunctions, type: string): Promise<JsonObject> =>
	await withRequestContext(trigger, {}, async (context) => await context.getCredentials(type));

function inHeader(
	trigger: IWebhookFunctions,
	credential: JsonObject,
): { header: string; sent?: string } {
	const header = asText(credential.header)?.trim().toLowerCase();
	if (!header) return { header: 'authorization', sent: bearerToken(trigger) };
	const sent = trigger.getHeaderData()[header];
	return { header, sent: typeof sent === 'string' ? sent : undefined };
}

export const tokenGate: Gate = {
	async check(trigger) {
		const credential = await credentialOf(trigger, 'atdfServerToken');
		const token = String(credential.token ?? '').trim();
		if (token === '') throw new UserError('The token in its credential is empty.');
		const { header, sent } = inHeader(trigger, credential);
		if (sent === undefined) return 'The request has no token.';
		return timingSafeEqual(digest(sent), digest(token)) ? { header } : 'The token is wrong.';
	},
};

/** People paste a key into the URL as it is, so its `+` is no space. */
function inUrl(trigger: IWebhookFunctions): string[] {
	const query = /\?(.*)/.exec(trigger.getRequestObject().originalUrl)?.[1] ?? '';
	return new URLSearchParams(query.replaceAll('+', '%2B')).getAll('key');
}

interface KeyRing {
	keys: Array<Omit<NamedKey, 'key'> & { hash: Buffer }>;
	faults: string[];
}

const rings = cacheOf<KeyRing>(100);

/** Reading 200 rows takes milliseconds, so they are kept under the digest of their text, and without their keys. */
const ringOf = (rows: unknown = {}): KeyRing =>
	remember(rings, digest(JSON.stringify(rows)).toString('hex'), () => {
		const { keys, faults } = readKeys(rows);
		return { keys: keys.map(({ key, ...rest }) => ({ ...rest, hash: digest(key) })), faults };
	});

export const keysGate: Gate = {
	async check(trigger) {
		const credential = await credentialOf(trigger, 'atdfServerKeys');
		const { keys, faults } = ringOf(credential.keys);
		const refused = (reason: string): string => {
			for (const fault of faults) warn(trigger, `has a key that lets no one in. ${fault}`);
			return reason;
		};
		const { header, sent: ofHeader } = inHeader(trigger, credential);
		const ofUrl = inUrl(trigger);
		const [sent, other] = new Set(ofUrl.concat(ofHeader ?? []));
		if (sent === undefined) return refused('The request has no key.');
		if (other !== undefined) return 'The request has two different keys.';
		// Every key is compared, so the time does not tell which one fits.
		const wanted = digest(sent);
		const [found] = keys.filter(({ hash }) => timingSafeEqual(hash, wanted));
		if (!found) return refused('The key is wrong.');
		const user = structuredClone(found.user);
		if (ofUrl.length === 0) return { header, user };
		return found.inUrl
			? { header, secret: sent, user }
			: 'This key may not be sent in the URL. Send it in a header.';
	},
};
