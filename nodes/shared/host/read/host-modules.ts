// Node looks beside this package first, where another community package may have left its own zod.
// n8n accepts only instances of its own classes, so they are looked up from where n8n was started.
// eslint-disable-next-line @n8n/community-nodes/no-restricted-imports
import { createRequire } from 'node:module';
import type * as Zod from 'zod';

import { AI_PACKAGE, remember } from '../../../../core';

const loaded = new Map<string, object>();

/** A module as n8n itself loads it. It is empty when n8n has none of that name. */
function load(name: string): object {
	for (const from of [require.main, module]) {
		try {
			if (from) return from.require(name) as object;
		} catch {
			// The main module may be a process manager that cannot find it, so this module is tried next.
		}
	}
	return {};
}

export const hostModule = <Module>(name: string): Partial<Module> =>
	remember(loaded, name, () => load(name));

export function hostZod(): typeof Zod.z {
	const { z } = hostModule<typeof Zod>('zod');
	if (z) return z;
	throw new TypeError("n8n's zod cannot be loaded");
}

/** The path is relative to n8n's `bin/n8n`. */
export function hostVersion(): string | undefined {
	const { name, version } = hostModule<{ name: string; version: string }>('../package.json');
	return name === 'n8n' ? version : undefined;
}

function findsTwoCores(): boolean {
	try {
		const fromN8n = createRequire(require.main?.filename ?? '');
		const fromAiNodes = createRequire(fromN8n.resolve(`${AI_PACKAGE}/package.json`));
		return fromN8n.resolve('n8n-core') !== fromAiNodes.resolve('n8n-core');
	} catch {
		return false;
	}
}

let twoCores: boolean | undefined;

/** Whether n8n's AI nodes load another copy of n8n-core than n8n itself. */
export const hasTwoCores = (): boolean => (twoCores ??= findsTwoCores());

type Toolkit = new (tools: object[]) => object;

/** The class in which a node offers several tools. n8n 1 does not have it. */
export const toolkitClass = (): Toolkit | undefined =>
	hostModule<{ StructuredToolkit: Toolkit }>('n8n-core').StructuredToolkit;

/** One of the services or settings that n8n keeps in its container, by the module and name of its class. */
export function hostService<Service>(moduleName: string, className: string): Service | undefined {
	const { Container } = hostModule<{ Container: { get(type: unknown): Service } }>('@n8n/di');
	const type = hostModule<Record<string, unknown>>(moduleName)[className];
	return type === undefined ? undefined : Container?.get(type);
}

/** Only n8n's own settings say whether it runs with workers. This is false where they cannot be read. */
export const isQueueMode = (): boolean =>
	hostService<{ mode?: string }>('@n8n/config', 'ExecutionsConfig')?.mode === 'queue';
