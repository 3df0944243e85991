// Works out from the steps that ran whether a failed call may have changed something.
import { asObject, type JsonObject } from '../json';
import { temporaryIn } from '../result/failures/retry';
import { judge, type ResultItem } from '../result/judge';
import { ONE_REQUEST, type Progress } from '../result/repeat';
import { asksPerson, endsInItsWrite } from './effects';
import { hasRole } from './model/roles';
import type { SavedNode } from './model/workflow';

type Sender = SavedNode & { retryOnFail?: boolean };

export interface Step extends Sender {
	disabled?: boolean;
	/** For each main output, the names of the nodes that it leads to. */
	outputs: string[][];
}

export interface StepRun {
	node: Step;
	/** Whether the node is certain to change nothing. */
	reads: boolean;
	inputs: JsonObject[];
	outputs: JsonObject[];
	/** How many items each main output gave. An agent's model or tool has no such output. */
	counts: number[];
	/** Set if the node failed as a whole. Its outputs then say nothing. */
	error?: unknown;
}

/**
 * Whether a node's failure for an item is all that happened to that item. With Retry On Fail or
 * pagination, an earlier request may have been carried out.
 */
function sendsOneRequest(node: Sender): boolean {
	if (node.retryOnFail) return false;
	if (hasRole(node, 'http')) return !('pagination' in asObject(node.parameters.options));
	return hasRole(node, 'graphQl') || endsInItsWrite(node);
}

export const progressOfNode = (node: Sender): Progress =>
	sendsOneRequest(node) ? ONE_REQUEST : { written: 'unknown' };

function failureOf(resultItem: ResultItem): JsonObject | undefined {
	const { envelope } = judge(resultItem);
	return envelope?.status === 'error' ? (envelope.data.details ?? {}) : undefined;
}

const resultOf = ({ error, outputs }: StepRun): ResultItem[] =>
	error ? [{ error }] : outputs.map((value) => ({ value }));

/** A node that throws shows one failure, though it may have sent all of its items by then. */
function wasTurnedAway(run: StepRun): boolean {
	const results = resultOf(run);
	if (!sendsOneRequest(run.node) || results.length < Math.max(1, run.inputs.length)) return false;
	return results.every((each) => temporaryIn(failureOf(each)) === 'turned_away');
}

/** Whether a failure began in this run. A step such as Set or Stop and Error only passes one on. */
function hasFailed({ node, error, inputs, outputs }: StepRun): boolean {
	if (error) return !hasRole(node, 'stopAndError');
	const hasFailure = (items: JsonObject[]): boolean => items.some((value) => failureOf({ value }));
	return !hasRole(node, 'changesNothing') && hasFailure(outputs) && !hasFailure(inputs);
}

export function progressOfRuns(runs: StepRun[]): Progress {
	const writes = runs.filter((run) => !run.reads && !wasTurnedAway(run));
	if (writes.length === 0) return { written: 'nothing' };
	const failed = runs.findLast(hasFailed);
	const ended = writes.filter((run) => run !== failed);
	const steps = {
		failedStep: failed?.node.name,
		wasCutShort: runs.some(({ error }) => error) || undefined,
		hasOnlyAsked: (!failed && writes.every(({ node }) => asksPerson(node))) || undefined,
		endedSteps: [...new Set(ended.map(({ node }) => node.name))].filter(
			(name) => name !== failed?.node.name,
		),
	};
	if (!failed || ended.length > 0) return { written: 'some', ...steps };
	return {
		written: failed.inputs.length > 1 ? 'some' : 'unknown',
		isPerItem: sendsOneRequest(failed.node) && !failed.error,
		...steps,
	};
}
