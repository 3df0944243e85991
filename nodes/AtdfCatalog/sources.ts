// Where the operations get their workflows and tools.
import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import {
	contentsToAudit,
	decodeText,
	fieldOf,
	listWorkflowTools,
	readContents,
	traitsOf,
	type Contents,
	type Listed,
	type Workflow,
} from '../../core';
import { fetchAllWorkflows, fetchWorkflow, noSuchWorkflow, selectedId } from '../shared/api';
import { messageOf } from '../shared/errors';

export interface Unreadable {
	itemIndex: number;
	name: string;
	message: string;
	error: unknown;
}

export interface Gathered extends Contents {
	faults: Unreadable[];
	/** Every workflow of the instance, if they were read. */
	instance?: Workflow[];
}

/** Version 1 gives what it always gave: it stops at a bad item, and finding nothing is an empty output. */
export const isVersion1 = (context: IExecuteFunctions): boolean =>
	!traitsOf(context.getNode()).reportsEachItem;

export const usesApi = (context: IExecuteFunctions): boolean =>
	context.getNodeParameter('source', 0) === 'api';

const chosenId = (context: IExecuteFunctions, index: number): string =>
	selectedId(context.getNodeParameter('workflowId', index, ''));

const contentsOf = (workflows: Workflow[]): Gathered => ({
	workflows,
	tools: workflows.flatMap(listWorkflowTools),
	faults: [],
});

interface Part {
	name: string;
	load(): Promise<unknown>;
}

/** What a Manual Trigger gives, and so what a new node meets on its first run. */
function emptyItem(context: IExecuteFunctions, itemIndex: number): NodeOperationError {
	const message = `The input item is empty. To read this n8n's workflows, set Source to "Published Workflows".`;
	const description = 'With "Input Items", pass in exported workflows, as items or as files.';
	return new NodeOperationError(context.getNode(), message, { itemIndex, description });
}

/** The texts or objects of one item: a named field or file, else its files, else the item. */
function partsOf(context: IExecuteFunctions, itemIndex: number): Part[] {
	const { json = {}, binary = {} } = context.getInputData()[itemIndex] ?? {};
	const field = context.getNodeParameter('inputField', itemIndex, '') as string;
	const files = Object.entries(binary)
		.filter(([key]) => !field || key === field)
		.map(([key, { fileName }]) => ({
			name: fileName ?? `Item ${itemIndex}`,
			load: async () => decodeText(await context.helpers.getBinaryDataBuffer(itemIndex, key)),
		}));
	if (files.length > 0) return files;
	const load = async (): Promise<unknown> => {
		if (!field && Object.keys(json).length === 0) throw emptyItem(context, itemIndex);
		const value = field ? fieldOf(json, field) : json;
		if (value !== undefined) return value;
		throw new NodeOperationError(context.getNode(), `The item has no field or file "${field}"`, {
			itemIndex,
		});
	};
	return [{ name: `Item ${itemIndex}`, load }];
}

async function readItems(
	context: IExecuteFunctions,
	items: number[],
	read: (source: unknown, itemIndex: number) => Contents,
): Promise<{ found: Contents[]; faults: Unreadable[] }> {
	const found: Contents[] = [];
	const faults: Unreadable[] = [];
	for (const itemIndex of items) {
		for (const { name, load } of partsOf(context, itemIndex)) {
			try {
				found.push(read(await load(), itemIndex));
			} catch (error) {
				faults.push({ itemIndex, name, message: messageOf(error), error });
			}
		}
	}
	// A bad item is reported beside the others. With no others there is nothing to go on with.
	const isAllThereIs = found.length === 0 && items.length === context.getInputData().length;
	if (faults[0] && (isAllThereIs || isVersion1(context))) throw faults[0].error;
	return { found, faults };
}

export async function publishedFor(context: IExecuteFunctions, index: number): Promise<Gathered> {
	const id = chosenId(context, index);
	return contentsOf(id ? [await fetchWorkflow(context, id)] : await fetchAllWorkflows(context));
}

export async function toolsFor(
	context: IExecuteFunctions,
	items: number[],
): Promise<{ tools: Listed[]; faults: Unreadable[] }> {
	if (usesApi(context)) return await publishedFor(context, items[0] ?? 0);
	const { found, faults } = await readItems(context, items, readContents);
	const [first, second] = found;
	// A single list is passed on as it is, because its search index is cached with it.
	return { tools: first && !second ? first.tools : found.flatMap(({ tools }) => tools), faults };
}

async function fromInstance(context: IExecuteFunctions, index: number): Promise<Gathered> {
	const id = chosenId(context, index);
	const instance = await fetchAllWorkflows(context);
	const chosen = id ? instance.filter((workflow) => workflow.id === id) : instance;
	if (id && chosen.length === 0) throw noSuchWorkflow(context, id);
	return { ...contentsOf(chosen), instance };
}

/** From items, all workflows are audited with the first, since a server's sub-workflows come in other items. */
export async function workflowsFor(
	context: IExecuteFunctions,
	index: number,
): Promise<Gathered | undefined> {
	if (usesApi(context)) return await fromInstance(context, index);
	if (index > 0) return undefined;
	const items = [...context.getInputData().keys()];
	const { found, faults } = await readItems(context, items, (source, itemIndex) => {
		const contents = contentsToAudit(source, false);
		if (contents.workflows.length > 0) return contents;
		throw new NodeOperationError(context.getNode(), `Item ${itemIndex} is not an n8n workflow`, {
			itemIndex,
			description:
				'Pass exported workflows as items or as files, or name their field under Input Field. To read the workflows of this n8n, set Source to "Published Workflows".',
		});
	});
	const workflows = found.flatMap((each) => each.workflows);
	return { workflows, tools: found.flatMap(({ tools }) => tools), faults };
}
