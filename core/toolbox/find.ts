// Search over tools that n8n builds anew for every request.
import { LRUCache } from 'lru-cache';

import type { Listed } from '../catalog/listed';
import { remember } from '../json';
import { search } from '../search';

/** An index lives as long as its list, so the same tools have to be the same list. */
const lists = new LRUCache<string, Listed[]>({
	maxSize: 16_000_000,
	sizeCalculation: (_list, text) => text.length + 1,
});

/** `key` is text that changes whenever the tools do. */
export function findTools(
	key: string,
	list: () => Listed[],
	query: string,
	limit: number,
): string[] {
	return search(remember(lists, key, list), query, limit).map(({ listed }) => listed.name);
}
