// Works out from the steps that ran where a sub-workflow's items ran out, and what that left undone.
import { asObject } from '../json';
import type { RanOut } from '../result/no-items';
import { asksPerson } from './effects';
import { hasRole } from './model/roles';
import { literal, type SavedNode } from './model/workflow';
import type { Step, StepRun } from './progress';

const isSwitch = (node: Step): boolean => hasRole(node, 'switch') && !node.disabled;

export const answersWithList = (node: SavedNode): boolean =>
	hasRole(node, 'standardOutput') &&
	node.parameters.mode !== 'error' &&
	asObject(node.parameters.options).resultShape === 'list';

/** Such a write gives the rows that it changed. A sub-workflow inside may have run out of items itself. */
const confirmsWithItems = (node: Step): boolean =>
	hasRole(node, 'executeWorkflow') ||
	/^(update|delete)/.test(literal(node.parameters.operation) ?? '');

const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

function causeIn({ node, reads, inputs, counts }: StepRun): RanOut['cause'] {
	const passedOn = total(counts.filter((_count, index) => node.outputs[index]?.length));
	if (isSwitch(node) && passedOn < inputs.length) return 'unmatched';
	return !reads && confirmsWithItems(node) && total(counts) === 0 ? 'unconfirmed' : 'empty';
}

/** The nodes that a run should have led to, but that did not run after it. An IF's other branch is not among them. */
function leftAfter(
	{ node, counts }: StepRun,
	ranLater: (name: string) => boolean,
	nodes: Step[],
): Step[] {
	const fed = node.outputs.filter((_names, index) => counts[index]).flat();
	const left = new Set(
		(fed.length > 0 ? fed : node.outputs.flat()).filter((name) => !ranLater(name)),
	);
	for (const name of left)
		for (const next of nodes.find((each) => each.name === name)?.outputs.flat() ?? [])
			if (!ranLater(next)) left.add(next);
	return nodes.filter(({ name }) => left.has(name));
}

const namesOf = (nodes: Step[]): string[] => [...new Set(nodes.map(({ name }) => name))];

/** What is known without a log: nothing was left undone if there is neither a write nor a Switch. */
export function ranOutAnywhere(nodes: Step[], reading: Step[]): RanOut | 'unknown' {
	if (reading.length < nodes.length || nodes.some(isSwitch)) return 'unknown';
	return {
		cause: 'empty',
		at: '',
		ended: [],
		skipped: [],
		endsInList: nodes.some(answersWithList),
	};
}

/** `runs` are in the order in which they began. */
export function ranOutIn(runs: StepRun[], nodes: Step[], reading: Step[]): RanOut | 'unknown' {
	const steps = runs.filter(({ counts }) => counts.length > 0);
	// The workflow has changed since it ran, so its wires say nothing about that run.
	if (!steps.every(({ node }) => nodes.includes(node))) return 'unknown';
	const isWork = (node: Step): boolean => !reading.includes(node) && !asksPerson(node);
	const lastRuns = new Map(steps.map(({ node }, index) => [node.name, index]));
	const ends = steps.map((run, index) => ({
		node: run.node,
		cause: causeIn(run),
		left: leftAfter(run, (name) => (lastRuns.get(name) ?? -1) > index, nodes),
	}));
	const end =
		ends.find(({ cause }) => cause !== 'empty') ??
		ends.findLast(({ left }) => left.some(isWork)) ??
		ends.at(-1);
	if (!end) return 'unknown';
	const left = ends.flatMap((each) => each.left);
	const ended = ends.filter(({ cause }) => cause !== 'unconfirmed').map(({ node }) => node);
	return {
		cause: end.cause,
		at: end.node.name,
		ended: namesOf(ended.filter(isWork)),
		skipped: namesOf(left.filter(isWork)),
		endsInList: left.some(answersWithList),
	};
}
