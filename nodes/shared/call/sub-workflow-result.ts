// What a sub-workflow ended with.
import type {
	ExecuteWorkflowData,
	INodeExecutionData,
	IRunExecutionData,
	RelatedExecution,
} from 'n8n-workflow';

import {
	hasError,
	hasRole,
	misconfigured,
	resultElsewhere,
	stopped,
	type ResultItem,
} from '../../../core';
import { asItRuns } from '../host/read/connected-tools';
import { calledNodes, hasLoop } from '../host/read/executions/called-nodes';
import { UnsupportedHost, type ToolContext } from '../host/read/internals';
import { branchEnd, finalOutputs, inputOf } from '../host/read/executions/run-log';
import { setUpFault, wasStopped } from '../host/read/executions/start-errors';
import { storedExecution } from '../host/read/executions/stored-execution';
import { filesOf } from '../items';
import type { Result } from './pipeline';

export function threw(error: unknown, workflowId: string): Result {
	const { executionId } = error as { executionId?: string };
	const subExecution = executionId ? { executionId, workflowId } : undefined;
	const cause = error instanceof UnsupportedHost ? error.message : setUpFault(error);
	if (cause) return { subExecution, failure: misconfigured(cause) };
	if (wasStopped(error)) return { subExecution, failure: stopped() };
	return { subExecution, results: [{ error }], isThrown: true };
}

const withFiles = (result: Result, items: INodeExecutionData[]): Result => ({
	...result,
	files: filesOf(items),
});

/**
 * Reads an item from an output other than the first. Its `error` key counts only if the item is new: an error
 * output makes new items, while Filter and IF pass theirs on unchanged.
 */
function aside({ json }: INodeExecutionData, input: Set<unknown>): ResultItem {
	const isError = hasError(json) && !input.has(json);
	return { value: json, error: isError ? json.error : undefined };
}

function fromLog({ resultData }: IRunExecutionData): Result {
	const { runData, lastNodeExecuted: last = '' } = resultData;
	const outputs = finalOutputs(runData, last);
	const first = outputs.filter(({ index }) => index === 0);
	const results = first.flatMap(({ items, run: { error } }): ResultItem[] =>
		error ? [{ error }] : items.map(({ json }) => ({ value: json })),
	);
	const others = outputs
		.filter(({ index }) => index > 0)
		.flatMap(({ items, run }) => {
			const input = new Set(inputOf(runData, run).map(({ json }) => json));
			return items.map((item) => aside(item, input));
		});
	const end = results.length === 0 ? branchEnd(runData) : undefined;
	const ifNothing = end === undefined ? undefined : resultElsewhere(last, end);
	return withFiles(
		{ results, others, ifNothing },
		first.flatMap(({ items }) => items),
	);
}

export function fromOutputs(outputs: ExecuteWorkflowData['data']): Result {
	const [first = [], ...later] = outputs.map((items) => items ?? []);
	const results = first.map(({ json }) => ({ value: json }));
	return withFiles({ results, others: later.flat().map((item) => aside(item, new Set())) }, first);
}

export function fromStored(data: IRunExecutionData, subExecution: RelatedExecution): Result {
	const { error } = data.resultData;
	if (!error) return { subExecution, ...fromLog(data) };
	return threw({ ...error, executionId: subExecution.executionId }, subExecution.workflowId);
}

/**
 * Whether the outputs may not be the real result, for example because the first is empty. Only then is the
 * log read, which costs a database query.
 */
function isDoubtful([first, ...later]: ExecuteWorkflowData['data'], input: unknown): boolean {
	const mayBeOnAnotherBranch = !first?.length;
	const mayBeRetried = later.some((items) => items?.some(({ json }) => hasError(json)));
	const mayBePassedOnByFailure = first?.[0]?.json === input;
	return mayBeOnAnotherBranch || mayBeRetried || mayBePassedOnByFailure;
}

/** Whether the sub-workflow's trigger hands its caller only the last run of the last node. */
async function givesLastRunOnly(context: ToolContext, workflowId: string): Promise<boolean> {
	const nodes = await calledNodes(context, workflowId, context.getMode());
	if (!nodes) return false;
	const trigger = nodes.find((node) => hasRole(node, 'subWorkflowTrigger'));
	const version = trigger ? asItRuns(context, trigger).typeVersion : 1;
	return version < 1.2 && trigger?.parameters.returnOutput !== 'allRuns';
}

/** Makes of a stored execution the result that a call would have had if it had waited for it. */
export async function asIfAwaited(
	context: ToolContext,
	data: IRunExecutionData,
	subExecution: RelatedExecution,
): Promise<Result> {
	const { error, runData, lastNodeExecuted = '' } = data.resultData;
	const runs = runData[lastNodeExecuted] ?? [];
	const outputs = runs.at(-1)?.data?.main ?? [];
	const isPlain = !error && !runs.at(-1)?.error && !isDoubtful(outputs, undefined);
	if (runs.length > 1 && isPlain && (await givesLastRunOnly(context, subExecution.workflowId)))
		return { subExecution, ...fromOutputs(outputs) };
	return fromStored(data, subExecution);
}

/** A step that gives no item ends its loop. n8n then returns what that step gave in the earlier turns. */
function brokeOff({ resultData: { runData, lastNodeExecuted = '' } }: IRunExecutionData): boolean {
	return !runData[lastNodeExecuted]?.at(-1)?.data?.main?.[0]?.length;
}

export async function endedWith(
	context: ToolContext,
	{ executionId, workflowId }: RelatedExecution,
	outputs: ExecuteWorkflowData['data'],
	input: unknown,
): Promise<Result> {
	const isPlain = !isDoubtful(outputs, input);
	if (isPlain && !(await hasLoop(workflowId, context.getMode()))) return fromOutputs(outputs);
	// The work is done, so a log that cannot be read must not make it a failure.
	const stored = await storedExecution(context, executionId).catch(() => undefined);
	const isInLog = stored?.resultData.lastNodeExecuted && (!isPlain || brokeOff(stored));
	return isInLog ? fromLog(stored) : fromOutputs(outputs);
}
