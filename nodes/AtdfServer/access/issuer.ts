// Keeps the keys of each identity provider between requests.
import { cacheOf, loadOnce } from '../../../core';
import { loadLibraries, type JWTVerifyGetKey } from '../libraries';
import { discover, TIMEOUT_MS } from './discovery';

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
