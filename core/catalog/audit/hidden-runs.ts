// n8n runs a node once for each branch that reaches it. Behind a trigger older than 1.2, the caller
// gets only the last of those runs.
import { remember } from '../../json';
import type { WorkflowNode } from '../workflow';

/** They answer for all branches, or wait for them. */
const GATHERING = ['atdfStandardOutput', 'merge', 'splitInBatches'];
/** They send each item one way. */
const CHOOSING = ['if', 'switch', 'atdfValidate'];
const KEEPING_ONE_ITEM = [...CHOOSING, 'executeWorkflowTrigger', 'set', 'noOp', 'filter'];

/** For each node's name, the node before it, once for each connection. */
type Sources = Map<string, WorkflowNode[]>;

function sourcesIn(nodes: WorkflowNode[]): Sources {
	const sources: Sources = new Map();
	for (const node of nodes)
		for (const name of node.outputs.flat())
			remember(sources, name, (): WorkflowNode[] => []).push(node);
	return sources;
}

function nodesBefore(node: WorkflowNode, sources: Sources): Set<WorkflowNode> {
	const before = new Set(sources.get(node.name));
	for (const { name } of before) for (const source of sources.get(name) ?? []) before.add(source);
	return before;
}

/** A call starts with one item, so an IF that comes before anything could multiply it takes one branch. */
function takesOneBranch(node: WorkflowNode, sources: Sources): boolean {
	if (node.outputs.flat().length <= 1) return true;
	if (!CHOOSING.includes(node.type) || node.outputs.some(({ length }) => length > 1)) return false;
	return [...nodesBefore(node, sources)].every(({ type }) => KEEPING_ONE_ITEM.includes(type));
}

function runsSeveralTimes(last: WorkflowNode, sources: Sources): boolean {
	const way = new Set([last]);
	for (const node of way) {
		if (GATHERING.includes(node.type) && !node.disabled) return false;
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
	const sources = sourcesIn(nodes);
	return nodes.filter(
		(node) => node.outputs.flat().length === 0 && runsSeveralTimes(node, sources),
	);
}
