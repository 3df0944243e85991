// A client may call a tool that only reads without asking its user, and may repeat the call.
import { effectOfListed, type Listed } from '../listed';
import type { Difference } from './change';

const NOW = {
	reads: 'the tool now only reads',
	adds: 'the tool now creates or sends something',
	changes: 'the tool now overwrites or deletes something',
	unknown: 'it is no longer known what the tool changes, so it counts as writing',
};

/** Reports a changed effect. It is breaking when the tool was known to only read, and no longer is. */
export function effectChanges(was: Listed, is: Listed): Difference[] {
	// What a node tells cannot be compared with a catalog, which has no nodes.
	const haveNodes = was.node !== undefined && is.node !== undefined;
	const [before, after] = [was, is].map((each) =>
		effectOfListed(haveNodes ? each : { ...each, node: undefined }),
	);
	if (before === after || is.format === 'unreadable') return [];
	return [{ change: 'effect', breaking: before === 'reads', message: NOW[after ?? 'unknown'] }];
}
