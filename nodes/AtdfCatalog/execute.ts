import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import {
	convert,
	describeListed,
	diff,
	formatEnvelope,
	lint,
	listTools,
	parseDescription,
	remember,
	search,
	type ErrorFormat,
	type Target,
} from '../../core';
import { refusalFor } from '../shared/errors';
import { asItemJson } from '../shared/items';
import { auditFor, toolsFor } from './sources';

/** By the index of the first item that has the query. */
type Queries = Map<number, { query: string; items: number[] }>;

/** Tools may come one to an item, as List gives them, so items with the same query are searched together. */
function groupByQuery(context: IExecuteFunctions): Queries {
	const groups = new Map<string, number[]>();
	for (const index of context.getInputData().keys()) {
		remember(
			groups,
			String(context.getNodeParameter('query', index) ?? ''),
			(): number[] => [],
		).push(index);
	}
	return new Map([...groups].map(([query, items]) => [items[0] ?? 0, { query, items }]));
}

type Operation = (
	context: IExecuteFunctions,
	index: number,
	queries: Queries,
) => Promise<object[]> | object[];

const definition = (context: IExecuteFunctions, index: number): unknown =>
	context.getNodeParameter('definition', index);

const OPERATIONS = {
	parse(context, index) {
		const toolName = context.getNodeParameter('options.toolName', index, '') as string;
		if (toolName) return [parseDescription(definition(context, index), { toolName })];
		return listTools(definition(context, index)).map(({ tool, error, description }) => {
			if (error) throw error;
			return tool ?? parseDescription(description);
		});
	},
	lint: (context, index) => lint(definition(context, index)),
	convert: (context, index) =>
		convert(definition(context, index), context.getNodeParameter('target', index) as Target),
	list: async (context, index) => (await toolsFor(context, [index])).map(describeListed),
	async search(context, index, queries) {
		const sharing = queries.get(index);
		if (!sharing) return [];
		const hits = search(
			await toolsFor(context, sharing.items),
			sharing.query,
			context.getNodeParameter('maxResults', index) as number,
		);
		return hits.map(({ listed, score }) => ({ ...describeListed(listed), score }));
	},
	audit: async (context, index) =>
		(await auditFor(context, index)).map((finding) => ({
			...finding,
			workflow: finding.workflow.name,
			workflow_id: finding.workflow.id,
		})),
	diff: (context, index) =>
		diff(
			listTools(context.getNodeParameter('before', index)),
			listTools(context.getNodeParameter('after', index)),
		),
} satisfies Record<string, Operation>;

export async function runOperation(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const name = context.getNodeParameter('operation', 0) as keyof typeof OPERATIONS;
	const operation: Operation = OPERATIONS[name];
	const queries: Queries = name === 'search' ? groupByQuery(context) : new Map();
	const output: INodeExecutionData[] = [];
	for (const index of context.getInputData().keys()) {
		let results: object[];
		try {
			// Copied, because cached tools are frozen and later nodes may change an item.
			results = structuredClone(await operation(context, index, queries));
		} catch (error) {
			const format = context.getNodeParameter(
				'options.errorFormat',
				index,
				'standard',
			) as ErrorFormat;
			results = [formatEnvelope(refusalFor(context, error, index), format)];
		}
		for (const result of results)
			output.push({ json: asItemJson(result), pairedItem: { item: index } });
	}
	return output;
}
