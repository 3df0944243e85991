// The Report operation: which calls of a server or an agent went wrong.
import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import {
	allRunsIn,
	CallReport,
	nothingItem,
	notSaved,
	prunedBefore,
	surelyKept,
	type JsonObject,
	type Kept,
} from '../../core';
import {
	fetchExecution,
	fetchNewestExecutions,
	fetchStoredWorkflow,
	lastIdBefore,
	readCredential,
	readExecutions,
	selectedId,
} from '../shared/api';
import { warning } from '../shared/hints';
import { hostRetention } from '../shared/host/read/executions/retention';
import {
	canReadExecutions,
	storedExecution,
} from '../shared/host/read/executions/stored-execution';

const DAY_MS = 86_400_000;

function readForm(context: IExecuteFunctions, itemIndex: number): { id: string; since: number } {
	const refuse = (message: string, description: string): NodeOperationError =>
		new NodeOperationError(context.getNode(), message, { itemIndex, description });
	const id = selectedId(context.getNodeParameter('workflowId', itemIndex, ''));
	if (!id) throw refuse('No workflow is chosen', 'Choose the workflow of the server or the agent.');
	const days = Number(context.getNodeParameter('days', itemIndex));
	if (days > 0) return { id, since: Math.max(0, Date.now() - days * DAY_MS) };
	throw refuse('Days to Look Back must be a number above 0', 'For the last week, enter 7.');
}

const firstRunAt = (data: unknown): unknown => allRunsIn(data)[0]?.startTime;

/**
 * Whether the API's executions are those of the n8n that runs this node. The Base URL cannot tell, because
 * http://n8n:5678 may be this n8n or another. Two instances share IDs, but not the millisecond of a run.
 */
async function areOwn(context: IExecuteFunctions, executions: JsonObject[]): Promise<boolean> {
	const telling = executions.filter(({ data }) => firstRunAt(data) !== undefined);
	if (telling.length === 0 || !canReadExecutions(context)) return true;
	for (const { id, data } of telling)
		if (firstRunAt(await storedExecution(context, String(id))) === firstRunAt(data)) return true;
	return false;
}

/** Where users open the n8n that the credential leads to, and how far its executions' IDs have got. */
async function instanceOf(
	context: IExecuteFunctions,
	workflowId: string,
): Promise<{ editorUrl: string; latestId: number }> {
	const newest = await fetchNewestExecutions(context, workflowId);
	if (!(await areOwn(context, newest)))
		return { editorUrl: (await readCredential(context)).address, latestId: Number(newest[0]?.id) };
	const editorUrl = context.getInstanceBaseUrl().replace(/\/$/, '');
	return { editorUrl, latestId: Number(context.getExecutionId()) };
}

/** n8n deletes the oldest executions first, so an older one that it had to keep shows that the rest is there. */
async function isKeptSince(
	context: IExecuteFunctions,
	start: number,
	kept: Kept,
): Promise<boolean> {
	if (start < kept.time) return false;
	return kept.id === 0 || (await lastIdBefore(context, start)) > kept.id;
}

export async function reportFor(context: IExecuteFunctions, index: number): Promise<object[]> {
	const { id, since } = readForm(context, index);
	const workflow = await fetchStoredWorkflow(context, id);
	const includeTests = context.getNodeParameter('options.includeTests', index, false) === true;
	const { editorUrl, latestId } = await instanceOf(context, id);
	const retention = hostRetention();
	const kept = surelyKept(retention, latestId);
	const report = new CallReport({
		since,
		includeTests,
		kept,
		editorUrl,
		fetchExecution: async (job) => await fetchExecution(context, job),
	});
	await readExecutions(context, id, async (page) => await report.addPage(page));

	const gaps = [...notSaved(workflow, retention), ...report.gaps()];
	const start = Math.max(since, Date.parse(String(workflow.createdAt)) || 0);
	if ((report.oldest ?? Infinity) > start && !(await isKeptSince(context, start, kept)))
		gaps.push(prunedBefore(report.oldest));

	const tools = report.tools();
	if (gaps.length === 0) return tools.length > 0 ? tools : [nothingItem(report.whyEmpty())];
	const text = gaps.join(' ');
	context.addExecutionHints(warning(text));
	if (tools.length === 0) return [nothingItem(text)];
	return tools.map((tool) => ({ ...tool, warning: text }));
}
