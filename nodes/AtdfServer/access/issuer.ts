// Finds an identity provider's signing keys from its address alone, and keeps them between requests.
import { UserError } from 'n8n-workflow';

import {
	asList,
	asObject,
	asText,
	cacheOf,
	isObject,
	remember,
	type JsonObject,
} from '../../../core';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const TIMEOUT_MS = 5000;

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
	keys: JsonObject[];
	fetchedAt: number;
}

const FRESH_MS = 600_000;
/** How long keys serve while the provider does not answer. A key that it has withdrawn works until then. */
const STALE_MS = 3_600_000;
export const SECONDS_BETWEEN_TRIES = 5;

async function load(address: string): Promise<Issuer> {
	const { name, keysUrl } = await discover(address);
	const keys = asList((await fetchDocument(keysUrl.href)).keys).filter(isObject);
	if (keys.length === 0) throw new UserError(`${keysUrl.href} gives no keys.`);
	return { name, keys, fetchedAt: Date.now() };
}

interface Known {
	issuer?: Issuer;
	/** Why the last try failed, if it did. */
	error?: unknown;
	trying?: Promise<void>;
	nextTryAt: number;
}

const known = cacheOf<Known>(100);

async function tryToLoad(address: string, state: Known): Promise<void> {
	state.nextTryAt = Infinity;
	try {
		state.issuer = await load(address);
		state.error = undefined;
	} catch (error) {
		state.error = error;
	}
	state.nextTryAt = Date.now() + SECONDS_BETWEEN_TRIES * 1000;
}

/**
 * The provider's name and keys. They are fetched again when they are old, or lack the key `keyId`. It throws if
 * that fails and the old ones cannot serve.
 */
export async function issuerAt(address: string, keyId?: string): Promise<Issuer> {
	const state = remember(known, address, (): Known => ({ nextTryAt: 0 }));
	const keptFor = (milliseconds: number): Issuer | undefined => {
		const { issuer } = state;
		const hasKey = keyId === undefined || issuer?.keys.some(({ kid }) => kid === keyId);
		return issuer && hasKey && Date.now() - issuer.fetchedAt < milliseconds ? issuer : undefined;
	};
	const fresh = keptFor(FRESH_MS);
	if (fresh) return fresh;
	if (Date.now() >= state.nextTryAt) state.trying = tryToLoad(address, state);
	// A provider that has failed may take seconds to fail again, so no request that has keys waits for that.
	if (!state.error || !keptFor(STALE_MS)) await state.trying;
	return (state.error ? keptFor(STALE_MS) : state.issuer) ?? (await Promise.reject(state.error));
}
