// Finds an identity provider's signing keys from its address alone, and keeps them between requests.
import { UserError } from 'n8n-workflow';

import { asObject, asText, cacheOf, loadOnce, type JsonObject } from '../../../core';
import { loadLibraries, type JWTVerifyGetKey } from '../libraries';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
export const TIMEOUT_MS = 5000;

const withoutEndSlash = (url: string): string => url.replace(/\/$/, '');

/** Keys that travel without TLS could be replaced on the way. */
function secureUrl(what: string, text = ''): URL {
	const url = URL.canParse(text) ? new URL(text) : undefined;
	if (url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname)))
		return url;
	throw new UserError(`${what} must be an https address, or an http address on this machine.`);
}

/** OpenID Connect puts its document after the issuer's path, and OAuth (RFC 8414) before it. */
function documentUrls({ origin, pathname }: URL): Set<string> {
	const path = withoutEndSlash(pathname);
	return new Set([
		`${origin}${path}/.well-known/openid-configuration`,
		`${origin}/.well-known/oauth-authorization-server${path}`,
		`${origin}/.well-known/openid-configuration${path}`,
		`${origin}${path}/.well-known/oauth-authorization-server`,
	]);
}

async function fetchDocument(url: string): Promise<JsonObject> {
	const response = await fetch(url, {
		redirect: 'manual',
		signal: AbortSignal.timeout(TIMEOUT_MS),
	}).catch(() => undefined);
	if (!response) throw new UserError(`${url} cannot be reached.`);
	const document = await response.json().catch(() => undefined);
	return response.ok ? asObject(document) : {};
}

export async function discover(address: string): Promise<{ name: string; keysUrl: URL }> {
	for (const url of documentUrls(secureUrl('The Issuer', address))) {
		const document = await fetchDocument(url);
		const name = asText(document.issuer);
		if (!name || withoutEndSlash(name) !== withoutEndSlash(address)) continue;
		return { name, keysUrl: secureUrl("The issuer's jwks_uri", asText(document.jwks_uri)) };
	}
	throw new UserError(`${address} has no discovery document that names it as the issuer.`);
}

export interface Issuer {
	/** As the provider spells it, with or without a slash at the end. */
	name: string;
	keys: JWTVerifyGetKey;
}

/** A token with an unknown key has the keys fetched again, but not more often than this. */
const COOLDOWN_MS = 5000;
const REDISCOVER_AFTER_MS = 3_600_000;

async function load(address: string): Promise<Issuer> {
	const { createRemoteJWKSet } = await loadLibraries();
	const { name, keysUrl } = await discover(address);
	const options = { timeoutDuration: TIMEOUT_MS, cooldownDuration: COOLDOWN_MS };
	return { name, keys: createRemoteJWKSet(keysUrl, options) };
}

const known = cacheOf<Promise<Issuer>>(100, REDISCOVER_AFTER_MS);

export const issuerAt = async (address: string): Promise<Issuer> =>
	await loadOnce(known, address, async () => await load(address));
