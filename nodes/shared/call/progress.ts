// Finds out how far a call had come when it failed or ran out of items. Whatever cannot be read counts as a write.
import type { IExecuteFunctions, IRunData, WorkflowExecuteMode } from 'n8n-workflow';

import {
	asksPerson,
	calledWorkflowId,
	effectOf,
	effectOfNode,
	hasRole,
	kindOf,
	mayBeNoRow,
	progressOfNode,
	progressOfRuns,
	progressOfTool,
	ranOutAnywhere,
	ranOutIn,
	returnsRows,
	selectedWorkflowId,
	type Progress,
	type ResultItems,
	type Step,
	type StepRun,
	type Tool,
} from '../../../core';
import { calledNodes } from '../host/read/executions/called-nodes';
import { internals, type ToolContext } from '../host/read/internals';
import { loggedRuns } from '../host/read/executions/run-log';
import { storedExecution } from '../host/read/executions/stored-execution';
import type { ReadySetup } from './setup';

/** The sub-workflow that a call ran, with an execution for each try. An ID that is not known is undefined. */
export interface Tries {
	workflowId: string;
	executionIds: Array<string | undefined>;
}

const UNKNOWN: Progress = { written: 'unknown' };

/** The nodes that change nothing. An Execute Sub-workflow node is one if all that it can run is. */
async function readingNodes(
	context: ToolContext,
	nodes: Step[],
	mode: WorkflowExecuteMode,
	callers: string[] = [],
): Promise<Step[]> {
	const reads = async (node: Step): Promise<boolean> => {
		if (node.disabled || effectOfNode(node) === 'reads') return true;
		const id = hasRole(node, 'executeWorkflow') ? selectedWorkflowId(node) : undefined;
		const inner = id && !callers.includes(id) && (await calledNodes(context, id, mode));
		if (!inner) return false;
		const { length } = await readingNodes(context, inner, 'integrated', [...callers, id]);
		return length === inner.length;
	};
	const verdicts = await Promise.all(nodes.map(reads));
	return nodes.filter((_node, index) => verdicts[index]);
}

/** If a tool says that it writes though all its nodes seem to read, one of them writes with a GET. */
function trusted(reading: Step[], nodes: Step[], tool?: Tool): Step[] {
	const seemsToRead = nodes.every((node) => reading.includes(node) || asksPerson(node));
	const isContradicted = tool && effectOf(tool) !== undefined && seemsToRead;
	return isContradicted ? nodes.filter((node) => hasRole(node, 'changesNothing')) : reading;
}

function stepRuns(log: IRunData, nodes: Step[], reading: Step[]): StepRun[] {
	return loggedRuns(log).map(({ name, ...run }) => {
		const node = nodes.find((each) => each.name === name);
		const unknown = { name, type: '', typeVersion: 1, parameters: {}, outputs: [] };
		return { ...run, node: node ?? unknown, reads: node !== undefined && reading.includes(node) };
	});
}

/** The log of an execution that has ended. A log that was not saved, or only in part, is undefined. */
async function logOf(context: ToolContext, id?: string): Promise<IRunData | undefined> {
	const data = id ? await storedExecution(context, id).catch(() => undefined) : undefined;
	const { error, lastNodeExecuted, runData } = data?.resultData ?? {};
	const hasEnded = error !== undefined || data?.executionData?.nodeExecutionStack.length === 0;
	return lastNodeExecuted && hasEnded ? runData : undefined;
}

async function progressOfTries(context: ToolContext, tool: Tool, tries: Tries): Promise<Progress> {
	const nodes = await calledNodes(context, tries.workflowId, context.getMode());
	if (!nodes) return UNKNOWN;
	const reading = trusted(await readingNodes(context, nodes, 'integrated'), nodes, tool);
	if (reading.length === nodes.length) return { written: 'nothing' };
	const logs = await Promise.all(tries.executionIds.map(async (id) => await logOf(context, id)));
	if (!logs.every((log) => log !== undefined)) return UNKNOWN;
	return progressOfRuns(logs.flatMap((log) => stepRuns(log, nodes, reading)));
}

/** The progress of a tool's call. `tries` is unset if no sub-workflow ran to its end, as after a timeout. */
export async function progressOfCall(
	context: ToolContext,
	{ tool, inferredEffect, node, workflowId }: ReadySetup,
	tries?: Tries,
): Promise<Progress> {
	const ofTool = progressOfTool(tool, inferredEffect);
	if (ofTool) return ofTool;
	// When n8n itself tries a tool node again, only the last try is seen.
	if (tries && !node?.retryOnFail) return await progressOfTries(context, tool, tries);
	const id = workflowId ?? (node && calledWorkflowId(node));
	if (id)
		return await progressOfTries(context, tool, { workflowId: id, executionIds: [undefined] });
	return node ? progressOfNode(node) : UNKNOWN;
}

async function ranOutOf(
	context: ToolContext,
	tool: Tool,
	tries?: Tries,
): Promise<ResultItems['ranOut']> {
	const isBelieved = effectOf(tool) === 'reads';
	const nodes = tries && (await calledNodes(context, tries.workflowId, context.getMode()));
	if (!nodes) return isBelieved ? undefined : 'unknown';
	const reading = isBelieved
		? nodes
		: trusted(await readingNodes(context, nodes, 'integrated'), nodes, tool);
	const log = await logOf(context, tries.executionIds.at(-1));
	const ranOut = log
		? ranOutIn(stepRuns(log, nodes, reading), nodes, reading)
		: ranOutAnywhere(nodes, reading);
	return ranOut === 'unknown' && isBelieved ? undefined : ranOut;
}

async function lastStepOf(context: ToolContext, tries: Tries): Promise<Step | undefined> {
	const nodes = await calledNodes(context, tries.workflowId, context.getMode());
	const log = await logOf(context, tries.executionIds.at(-1));
	return nodes && log && stepRuns(log, nodes, []).at(-1)?.node;
}

/** Adds to a result that has no items what the tool's steps tell of that. Other results cost no query. */
export async function withRanOut(
	context: ToolContext,
	{ tool, node, workflowId }: ReadySetup,
	result: ResultItems,
	tries?: Tries,
): Promise<ResultItems> {
	if (mayBeNoRow(result.results, tool)) {
		const last = tries ? await lastStepOf(context, tries) : node;
		return last && returnsRows(last) ? { results: [] } : result;
	}
	const hasSteps = workflowId !== undefined || (node && kindOf(node).callsWorkflow);
	if (result.results.length > 0 || !hasSteps) return result;
	return { ...result, ranOut: await ranOutOf(context, tool, tries) };
}

export async function progressSoFar(context: IExecuteFunctions, tool?: Tool): Promise<Progress> {
	const ofTool = progressOfTool(tool);
	const { workflow, runExecutionData } = internals(context);
	if (ofTool || !workflow || !runExecutionData) return ofTool ?? UNKNOWN;
	const nodes = Object.values(workflow.nodes)
		.filter((node) => !hasRole(node, 'note'))
		.map((node) => ({ ...node, outputs: [] }));
	const reading = trusted(await readingNodes(context, nodes, context.getMode()), nodes, tool);
	return progressOfRuns(stepRuns(runExecutionData.resultData.runData, nodes, reading));
}
