// The Report operation: which calls of a server or an agent went wrong.
import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import {
	CallReport,
	mayBePruned,
	nothingItem,
	notSaved,
	prunedBefore,
	type Retention,
} from '../../core';
import { fetchStoredWorkflow, hasExecutionBefore, readExecutions, selectedId } from '../shared/api';
import { warning } from '../shared/hints';
import { hostRetention } from '../shared/host/read/executions/retention';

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

/** n8n deletes the oldest executions first, so an older one of any workflow shows that it has not. */
async function isPruned(
	context: IExecuteFunctions,
	retention: Retention,
	start: number,
): Promise<boolean> {
	if (!mayBePruned(retention, start, Number(context.getExecutionId()))) return false;
	return !(await hasExecutionBefore(context, start));
}

export async function reportFor(context: IExecuteFunctions, index: number): Promise<object[]> {
	const { id, since } = readForm(context, index);
	const workflow = await fetchStoredWorkflow(context, id);
	const includeTests = context.getNodeParameter('options.includeTests', index, false) === true;
	const report = new CallReport({ since, includeTests });
	await readExecutions(context, id, (page) => report.addPage(page));

	const retention = hostRetention();
	const gaps = [...notSaved(workflow, retention), ...report.gaps()];
	const start = Math.max(since, Date.parse(String(workflow.createdAt)) || 0);
	if ((report.oldest ?? Infinity) > start && (await isPruned(context, retention, start)))
		gaps.push(prunedBefore(report.oldest));

	const tools = report.tools();
	if (gaps.length === 0) return tools.length > 0 ? tools : [nothingItem(report.whyEmpty())];
	const text = gaps.join(' ');
	context.addExecutionHints(warning(text));
	if (tools.length === 0) return [nothingItem(text)];
	return tools.map((tool) => ({ ...tool, warning: text }));
}
