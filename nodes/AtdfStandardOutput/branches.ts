import type { IExecuteFunctions } from 'n8n-workflow';

import type { Outcome } from '../../core';

/**
 * n8n runs a node once for each branch that reaches it, and the caller of a sub-workflow may see only
 * the last run. So a later run answers for the earlier branches too, or their failures would be lost.
 * A branch that arrives a second time is a loop, which starts afresh.
 */
export function withEarlierBranches(context: IExecuteFunctions, outcomes: Outcome[]): Outcome[][] {
	if (context.getMode() !== 'integrated') return [outcomes];
	const { previousNode, previousNodeOutput = 0 } = context.getInputSourceData();
	const branch = `${previousNodeOutput} of ${previousNode}`;
	const memory = context.getContext('node');
	const earlier = (memory.branches ?? {}) as Record<string, Outcome[]>;
	const branches = { ...(branch in earlier ? {} : earlier), [branch]: outcomes };
	memory.branches = branches;
	return Object.values(branches);
}
