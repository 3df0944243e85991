// A node can read the data of any execution of the instance, but not its status. That has to be told
// from the data, which n8n stores at the start, at a pause and at the end.
import { sleep, type IExecuteFunctions, type IRunExecutionData } from 'n8n-workflow';

import type { ToolContext } from '../internals';

export type ExecutionState = 'gone' | 'running' | 'paused' | 'ended';

/** An execution as n8n has stored it, with the state that its data implies. */
export interface Stored {
	state: ExecutionState;
	data?: IRunExecutionData;
}

/**
 * An execution in which a Merge still waits counts as ended only after this long without activity. With "Save
 * Execution Progress", n8n also stores the data just before it runs that Merge.
 */
const SETTLING_MS = 2000;
const FIRST_LOOK_MS = 10;
const SLOWEST_LOOK_MS = 1000;

export const canReadExecutions = (context: ToolContext): boolean =>
	'getExecutionDataById' in context;

/** Undefined for one that was not saved or has been deleted, and on an n8n that cannot read them. */
export async function storedExecution(
	context: ToolContext,
	id: string,
): Promise<IRunExecutionData | undefined> {
	if (!canReadExecutions(context)) return undefined;
	return await (context as IExecuteFunctions).getExecutionDataById(id);
}

const wakesAt = ({ waitTill }: IRunExecutionData): number =>
	waitTill ? new Date(waitTill).getTime() : 0;

/** When a node last ended, or a pause did. 0 for an execution that has stored neither. */
export function lastActivity(data: IRunExecutionData): number {
	const runs = Object.values(data.resultData.runData).flat();
	return runs.reduce(
		(last, run) => Math.max(last, run.startTime + run.executionTime),
		wakesAt(data),
	);
}

/**
 * Whether the last stored run is that of a node with a main output. n8n also stores progress after an agent's
 * model or tool has run, and the empty stack then looks as if the execution had ended. The run's `source` is
 * no help, because it may name a run that never exists.
 */
function isBetweenNodes({ resultData }: IRunExecutionData): boolean {
	const { runData, lastNodeExecuted = '' } = resultData;
	return 'main' in (runData[lastNodeExecuted]?.at(-1)?.data ?? {});
}

function hasEnded(data: IRunExecutionData): boolean {
	const { nodeExecutionStack = [], waitingExecution = {} } = data.executionData ?? {};
	if (nodeExecutionStack.length > 0 || !isBetweenNodes(data)) return false;
	return (
		Object.keys(waitingExecution).length === 0 || Date.now() - lastActivity(data) > SETTLING_MS
	);
}

function stateOf(data: IRunExecutionData | undefined): ExecutionState {
	if (!data) return 'gone';
	if (data.resultData.error) return 'ended';
	if (wakesAt(data) > Date.now()) return 'paused';
	return hasEnded(data) ? 'ended' : 'running';
}

export async function readExecution(context: ToolContext, id: string): Promise<Stored> {
	const data = await storedExecution(context, id);
	return { state: stateOf(data), data };
}

/**
 * Reads an execution whose ID a caller sent. PostgreSQL throws on an ID that does not fit its column,
 * instead of finding nothing. A read of the ID 0 tells that from a database that is down.
 */
export async function findExecution(context: ToolContext, id: string): Promise<Stored> {
	const reading = readExecution(context, id);
	if (/^\d{1,9}$/.test(id)) return await reading;
	return await reading.catch(async () => await readExecution(context, '0'));
}

/** Reads the execution again and again while it is in one of these states, until the time `until`. */
export async function watchExecution(
	context: ToolContext,
	id: string,
	states: ExecutionState[],
	until: number,
): Promise<Stored> {
	const start = Date.now();
	for (;;) {
		// A quick sub-workflow is seen soon after its end, and a slow one costs a query a second.
		const pause = Math.min(SLOWEST_LOOK_MS, FIRST_LOOK_MS + (Date.now() - start) / 8);
		await sleep(Math.max(0, Math.min(pause, until - Date.now())));
		const stored = await readExecution(context, id);
		const isOver = Date.now() >= until || context.getExecutionCancelSignal()?.aborted;
		if (isOver || !states.includes(stored.state)) return stored;
	}
}

/** The user whose per-user credentials an execution has used, if n8n has recorded one. */
export function credentialsUser(data?: IRunExecutionData): string | undefined {
	const recorded: { executedByUserId?: string } = data?.executionData?.runtimeData ?? {};
	return recorded.executedByUserId;
}
