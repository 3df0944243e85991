// Node looks beside this package first, where another community package may have left its own zod.
// n8n accepts only instances of its own classes, so they are looked up from where n8n was started.
import type * as Zod from 'zod';

/** A module as n8n itself loads it, or undefined when it has none of that name. */
export function hostModule<Module>(name: string): Module | undefined {
	for (const from of [require.main, module]) {
		try {
			if (from) return from.require(name) as Module;
		} catch {
			// A process manager may be the main module.
		}
	}
	return undefined;
}

let zod: typeof Zod | undefined;

export function hostZod(): typeof Zod.z {
	zod ??= hostModule<typeof Zod>('zod');
	if (zod) return zod.z;
	throw new TypeError("n8n's zod cannot be loaded");
}
