// n8n runs a node once for each branch that reaches it. Behind a trigger older than 1.2, the caller
// gets only the last of those runs.
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isLast, nodesBefore, predecessorsIn, takesOneBranch, type Predecessors } from './flow';

function runsSeveralTimes(last: WorkflowNode, sources: Predecessors): boolean {
	const way = new Set([last]);
	for (const node of way) {
		if (hasRole(node, 'gathers') && !node.disabled) return false;
		// A connection that loops back is a retry, whose earlier runs are no results.
		const arriving = (sources.get(node.name) ?? []).filter(
			(source) => !nodesBefore(source, sources).has(node),
		);
		if (arriving.length > 1)
			return [...nodesBefore(node, sources)].some((each) => !takesOneBranch(each, sources));
		if (arriving[0]) way.add(arriving[0]);
	}
	return false;
}

/** The last nodes whose earlier runs the caller does not get. `nodes` starts with the trigger. */
export function endsWithHiddenRuns(nodes: WorkflowNode[]): WorkflowNode[] {
	const [trigger] = nodes;
	if (!trigger || trigger.typeVersion >= 1.2 || trigger.parameters.returnOutput === 'allRuns')
		return [];
	const sources = predecessorsIn(nodes);
	return nodes.filter((node) => isLast(node) && runsSeveralTimes(node, sources));
}
