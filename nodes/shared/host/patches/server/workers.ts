// n8n gives a worker nothing but the stored execution, and has no way to tell a running node that its caller
// has left. So the request travels encrypted, and two marks in n8n's Redis cache say how it stands.
import { openNote, sealNote, type JobNote } from '../../../../../core';
import { hostService } from '../../read/host-modules';
import { unsupported } from '../../read/internals';

interface HostCache {
	isRedis(): boolean;
	get(key: string): Promise<unknown>;
	set(key: string, value: unknown, milliseconds: number): Promise<void>;
	delete(key: string): Promise<void>;
}

const DAY_MS = 86_400_000;

/** The path is relative to n8n's `bin/n8n`. */
const cache = (): HostCache | undefined =>
	hostService<HostCache>('../dist/services/cache/cache.service', 'CacheService');

function instanceKey(): string {
	const key = hostService<{ encryptionKey?: string }>(
		'n8n-core',
		'InstanceSettings',
	)?.encryptionKey;
	if (!key) throw unsupported('a trigger the key that it shares with its workers');
	return key;
}

/** Only a process of this n8n can read the result, and only for the same `owner`. */
export const seal = (value: object, owner: unknown): string =>
	sealNote(value as JobNote, instanceKey(), owner);

export const unseal = (sealed: string, owner: unknown): unknown =>
	openNote(sealed, instanceKey(), owner);

/** `waiting` is removed by the worker that takes the request. `left` is set when nobody waits for the answer. */
type Mark = `${'waiting' | 'left'}:${string}`;

export const setMark = async (mark: Mark): Promise<void> =>
	await cache()?.set(`atdf:${mark}`, true, DAY_MS);

export const removeMark = async (mark: Mark): Promise<void> =>
	await cache()?.delete(`atdf:${mark}`);

/** A cache that is set to memory does not see what other processes did, so its marks count for nothing. */
export const hasMark = async (mark: Mark): Promise<boolean> =>
	(await cache()?.get(`atdf:${mark}`)) === true && cache()?.isRedis() === true;
