import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { formatEnvelope, listSome, nothingItem, remember, type ErrorFormat } from '../../core';
import { refusalFor } from '../shared/errors';
import { warning } from '../shared/hints';
import { asItemJson } from '../shared/items';
import { OPERATIONS, type Operation, type OperationOutput, type Queries } from './operations';
import { isVersion1 } from './sources';

/** Each item asks a question of its own, and so needs its own answer. The others make one list. */
const ANSWERING_EACH_ITEM = ['search', 'diff'];
const LONGEST_HINT = 1000;

/** Tools may come one to an item, as List gives them, so items with the same query are searched together. */
function groupByQuery(context: IExecuteFunctions): Queries {
	const groups = new Map<string, number[]>();
	for (const index of context.getInputData().keys()) {
		const query = String(context.getNodeParameter('query', index) ?? '');
		remember(groups, query, (): number[] => []).push(index);
	}
	return new Map([...groups].map(([query, items]) => [items[0] ?? 0, { query, items }]));
}

function refusal(context: IExecuteFunctions, error: unknown, index: number): OperationOutput {
	const format = context.getNodeParameter('options.errorFormat', index, 'standard') as ErrorFormat;
	const envelope = refusalFor(context, error, index);
	return { results: [formatEnvelope(envelope, format)], nothing: '' };
}

/** Shown above the output in the editor, which reads it as HTML. */
function say(context: IExecuteFunctions, text: string): void {
	context.addExecutionHints({ ...warning(text), type: 'info' });
}

function itemFor({ nothing, leftOut = [] }: OperationOutput): object {
	return { ...nothingItem(nothing), ...(leftOut.length > 0 && { skipped: leftOut }) };
}

export async function runOperation(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const name = context.getNodeParameter('operation', 0) as keyof typeof OPERATIONS;
	const operation: Operation = OPERATIONS[name];
	const queries: Queries = name === 'search' ? groupByQuery(context) : new Map();
	const outputs: Array<[number, OperationOutput]> = [];
	for (const index of context.getInputData().keys()) {
		try {
			const output = await operation(context, index, queries);
			if (output) outputs.push([index, output]);
		} catch (error) {
			outputs.push([index, refusal(context, error, index)]);
		}
	}

	const leftOut = new Set(outputs.flatMap(([, output]) => output.leftOut ?? []));
	if (leftOut.size > 0) say(context, `Skipped: ${listSome([...leftOut], LONGEST_HINT)}`);
	const isEmpty = outputs.every(([, { results }]) => results.length === 0);
	if (isEmpty && isVersion1(context) && outputs[0]) say(context, outputs[0][1].nothing);

	const saysNothing = (position: number): boolean => {
		if (isVersion1(context)) return false;
		return ANSWERING_EACH_ITEM.includes(name) || (isEmpty && position === 0);
	};
	return outputs.flatMap(([item, output], position) => {
		const isSaid = output.results.length === 0 && saysNothing(position);
		// Copied, because cached tools are frozen and later nodes may change an item.
		const results = isSaid ? [itemFor(output)] : structuredClone(output.results);
		return results.map((result) => ({ json: asItemJson(result), pairedItem: { item } }));
	});
}
