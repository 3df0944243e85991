// Where list, search and audit get their workflows and tools.
import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import {
	audit,
	decodeText,
	listTools,
	listWorkflowTools,
	readWorkflows,
	type AuditFinding,
	type Listed,
	type Workflow,
} from '../../core';
import { fetchAllWorkflows, fetchWorkflow, selectedId } from '../shared/api';
import { fieldOf } from '../shared/items';

const usesApi = (context: IExecuteFunctions): boolean =>
	context.getNodeParameter('source', 0) === 'api';

/** The texts or objects of one item: a named field or file, else its files, else the item. */
async function contentsOf(context: IExecuteFunctions, index: number): Promise<unknown[]> {
	const { json = {}, binary = {} } = context.getInputData()[index] ?? {};
	const field = context.getNodeParameter('inputField', index, '') as string;
	const value = field ? fieldOf(json, field) : json;
	const files = Object.keys(binary).filter((name) => !field || name === field);
	if (files.length > 0) {
		return await Promise.all(
			files.map(async (name) => decodeText(await context.helpers.getBinaryDataBuffer(index, name))),
		);
	}
	if (value !== undefined) return [value];
	throw new NodeOperationError(context.getNode(), `The item has no field or file "${field}"`, {
		itemIndex: index,
	});
}

async function chosenWorkflows(
	context: IExecuteFunctions,
	index: number,
): Promise<Workflow[] | undefined> {
	const id = selectedId(context.getNodeParameter('workflowId', index, ''));
	return id ? [await fetchWorkflow(context, id)] : undefined;
}

export async function toolsFor(context: IExecuteFunctions, items: number[]): Promise<Listed[]> {
	if (usesApi(context))
		return (
			(await chosenWorkflows(context, items[0] ?? 0)) ?? (await fetchAllWorkflows(context))
		).flatMap(listWorkflowTools);
	const contents = await Promise.all(items.map(async (index) => await contentsOf(context, index)));
	const lists = contents.flat().map(listTools);
	// A single list is passed on as it is, because its search index is cached with it.
	return lists.length === 1 && lists[0] ? lists[0] : lists.flat();
}

/** From items, all workflows are audited together, since a server's sub-workflows come in other items. */
export async function auditFor(context: IExecuteFunctions, index: number): Promise<AuditFinding[]> {
	if (usesApi(context)) {
		const chosen = await chosenWorkflows(context, index);
		const instance = await fetchAllWorkflows(context);
		return audit(chosen ?? instance, { instance });
	}
	const workflows: Workflow[] = [];
	for (const itemIndex of index === 0 ? context.getInputData().keys() : []) {
		const found = (await contentsOf(context, itemIndex)).map(readWorkflows);
		if (found.some(({ length }) => length === 0)) {
			throw new NodeOperationError(context.getNode(), `Item ${itemIndex} is not an n8n workflow`, {
				itemIndex,
				description:
					'Pass exported workflows as items or as files, or name their field under Input Field.',
			});
		}
		workflows.push(...found.flat());
	}
	return audit(workflows);
}
