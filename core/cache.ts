import { LRUCache } from 'lru-cache';

import { remember } from './json';

/** Keeps the `max` entries that were used last, each for at most `ttl` milliseconds if that is given. */
export const cacheOf = <V extends object>(max: number, ttl?: number): Cache<V> =>
	new LRUCache<string, V>({ max, ttl });

/** The nodes see only this much, because lru-cache's types are not installed with the package. */
type Cache<V> = Pick<Map<string, V>, 'get' | 'delete'> & { set(key: string, value: V): unknown };

/** Calls that ask for one key share one `load`. One that fails is forgotten, so the next call tries again. */
export async function loadOnce<V>(
	cache: Cache<Promise<V>>,
	key: string,
	load: () => Promise<V>,
): Promise<V> {
	return await remember(cache, key, () => {
		const loading = load();
		loading.catch(() => cache.delete(key));
		return loading;
	});
}
