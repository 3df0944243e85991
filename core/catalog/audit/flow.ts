// Which ways a call's items can take through a sub-workflow.
import { remember } from '../../json';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';

/** For each node's name, the node before it, once for each connection. */
export type Predecessors = Map<string, WorkflowNode[]>;

export function predecessorsIn(nodes: WorkflowNode[]): Predecessors {
	const sources: Predecessors = new Map();
	for (const node of nodes)
		for (const name of node.outputs.flat())
			remember(sources, name, (): WorkflowNode[] => []).push(node);
	return sources;
}

export function nodesBefore(node: WorkflowNode, sources: Predecessors): Set<WorkflowNode> {
	const before = new Set(sources.get(node.name));
	for (const { name } of before) for (const source of sources.get(name) ?? []) before.add(source);
	return before;
}

/**
 * Whether a call leaves this node by at most one connection. A call starts with one item, so an IF
 * takes one branch unless an earlier node can make more items.
 */
export function takesOneBranch(node: WorkflowNode, sources: Predecessors): boolean {
	if (node.outputs.flat().length <= 1) return true;
	if (!hasRole(node, 'chooses') || node.outputs.some(({ length }) => length > 1)) return false;
	return [...nodesBefore(node, sources)].every((each) => hasRole(each, 'keepsOneItem'));
}

/** Whether this node runs with only one item, because no earlier node can add items or branches. */
export function getsOneItem(node: WorkflowNode, sources: Predecessors): boolean {
	const keepsOne = (each: WorkflowNode): boolean => each.disabled || hasRole(each, 'keepsOneItem');
	// A retry leads back to the node itself.
	const before = [...nodesBefore(node, sources)].filter((each) => each !== node);
	return before.every((each) => keepsOne(each) && takesOneBranch(each, sources));
}

export const isLast = ({ outputs }: WorkflowNode): boolean => outputs.flat().length === 0;

/** The nodes at which the paths from the named nodes end. A named node counts if nothing follows it. */
export function endsFrom(names: string[], nodes: WorkflowNode[]): WorkflowNode[] {
	const byName = new Map(nodes.map((node) => [node.name, node]));
	const reached = new Set(names);
	for (const name of reached)
		for (const next of byName.get(name)?.outputs.flat() ?? []) reached.add(next);
	return nodes.filter((node) => reached.has(node.name) && isLast(node));
}
