// n8n runs a node once for each branch that reaches it, and the caller of a sub-workflow may see
// only the last run. So each envelope includes the earlier branches, or their failures would be
// lost.
import type { IExecuteFunctions } from 'n8n-workflow';

import { readEnvelope, verdictsIn, type Envelope, type Meta, type Verdict } from '../../core';
import { cameThroughLoop } from '../shared/host/read/executions/run-log';

/**
 * What the node remembers between its runs. It holds no items, because n8n does not redact a node's
 * context. The earlier items are read back from the node's last envelope.
 */
interface CoveredBranches {
	branches: string[];
	wasList: boolean;
}

function lastEnvelope(context: IExecuteFunctions): Envelope | undefined {
	const [item] = context.getWorkflowDataProxy(0).$items(context.getNode().name, 0, -1);
	return readEnvelope(item?.json)?.envelope;
}

/**
 * Puts the verdicts of the node's earlier runs before `own`, in a sub-workflow only. If the same
 * branch arrives again through a loop, the earlier verdicts are dropped. If it arrives again
 * because two branches meet further up, they are kept.
 */
export function withEarlierBranches(
	context: IExecuteFunctions,
	own: Verdict[],
	asList: boolean,
): { verdicts: Verdict[]; meta?: Partial<Meta> } {
	if (context.getMode() !== 'integrated') return { verdicts: own };
	const { previousNode, previousNodeOutput = 0 } = context.getInputSourceData();
	const branch = `${previousNodeOutput} of ${previousNode}`;
	const memory = context.getContext('node');
	const earlier = memory.answered as CoveredBranches | undefined;
	const isNextTurn = earlier?.branches.includes(branch) && cameThroughLoop(context);
	const last = earlier && !isNextTurn ? lastEnvelope(context) : undefined;
	if (!earlier || !last) {
		memory.answered = {
			branches: [branch],
			wasList: asList || own.length > 1,
		} satisfies CoveredBranches;
		return { verdicts: own };
	}
	const branches = [...earlier.branches, branch];
	memory.answered = { branches, wasList: true } satisfies CoveredBranches;
	return {
		verdicts: [...verdictsIn(last, earlier.wasList), ...own],
		meta: { branches: branches.length, truncated: last.meta.truncated },
	};
}
