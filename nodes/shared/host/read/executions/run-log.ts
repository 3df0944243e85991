// An execution logs each run of each node with the run that fed it. That tells loops from branches,
// which the items that n8n hands over do not.
import type {
	IExecuteFunctions,
	INodeExecutionData,
	IRunData,
	ISourceData,
	ITaskData,
} from 'n8n-workflow';

import type { StepRun } from '../../../../../core';
import { internals } from '../internals';

const keyOf = ({
	previousNode,
	previousNodeRun = 0,
	previousNodeOutput = 0,
}: ISourceData): string => `${previousNodeRun} ${previousNodeOutput} ${previousNode}`;

export const runAt = (
	log: IRunData,
	{ previousNode, previousNodeRun = 0 }: ISourceData,
): ITaskData | undefined => log[previousNode]?.[previousNodeRun];

/** The outputs that led to this one, nearest first, as far as the first node that comes twice. */
function lineage(
	log: IRunData,
	start: ISourceData | null | undefined,
): { path: ISourceData[]; isLoop: boolean } {
	const path: ISourceData[] = [];
	const seen = new Set<string>();
	for (let source = start; source; source = runAt(log, source)?.source.find(Boolean)) {
		if (seen.has(source.previousNode)) return { path, isLoop: true };
		seen.add(source.previousNode);
		path.push(source);
	}
	return { path, isLoop: false };
}

/**
 * Whether this node's input came through a loop. Without a log the answer is yes, because a loop that goes
 * unnoticed would make the envelope grow with every turn.
 */
export function cameThroughLoop(context: IExecuteFunctions): boolean {
	const log = internals(context).runExecutionData?.resultData.runData;
	return !log || lineage(log, context.getInputSourceData()).isLoop;
}

export interface LoggedOutput {
	index: number;
	items: INodeExecutionData[];
	run: ITaskData;
}

/** The outputs of all runs of a node, except those that looped back into it, as in a retry loop. */
export function finalOutputs(log: IRunData, node: string): LoggedOutput[] {
	const runs = log[node] ?? [];
	const loopedBack = new Set(runs.flatMap(({ source }) => lineage(log, source[0]).path.map(keyOf)));
	return runs.flatMap((run, previousNodeRun) =>
		(run.data?.main ?? [])
			.map((items, index) => ({ index, items: items ?? [], run }))
			.filter(
				({ index }) =>
					!loopedBack.has(
						keyOf({ previousNode: node, previousNodeRun, previousNodeOutput: index }),
					),
			),
	);
}

export function inputOf(log: IRunData, { source: [source] }: ITaskData): INodeExecutionData[] {
	return (source && runAt(log, source)?.data?.main?.[source.previousNodeOutput ?? 0]) ?? [];
}

/** The name of a node whose first output gave items that no other node received, if there is one. */
export function branchEnd(log: IRunData): string | undefined {
	const sources = Object.values(log).flatMap((runs) => runs.flatMap(({ source }) => source));
	const passedOn = new Set(sources.flatMap((source) => (source ? keyOf(source) : [])));
	return Object.keys(log).findLast((previousNode) =>
		log[previousNode]?.some(
			({ data }, previousNodeRun) =>
				data?.main?.[0]?.length && !passedOn.has(keyOf({ previousNode, previousNodeRun })),
		),
	);
}

export function loggedRuns(
	log: IRunData,
): Array<{ name: string } & Omit<StepRun, 'node' | 'reads'>> {
	return Object.entries(log)
		.flatMap(([name, runs]) => runs.filter(Boolean).map((run) => ({ name, run })))
		.sort(
			(a, b) => a.run.startTime - b.run.startTime || a.run.executionIndex - b.run.executionIndex,
		)
		.map(({ name, run }) => ({
			name,
			error: run.error,
			counts: (run.data?.main ?? []).map((items) => items?.length ?? 0),
			inputs: inputOf(log, run).map(({ json }) => json),
			outputs: (run.data?.main ?? []).flatMap((items) => items ?? []).map(({ json }) => json),
		}));
}
