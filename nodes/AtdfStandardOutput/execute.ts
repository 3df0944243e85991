import type { IBinaryKeyData, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import {
	canonical,
	combine,
	withMeta,
	withoutEchoes,
	withRepeatAdvice,
	writeEnvelope,
	type Meta,
	type Progress,
	type Verdict,
	type WriteOptions,
} from '../../core';
import { recallCall } from '../shared/call-memory';
import { progressSoFar } from '../shared/call/progress';
import { refusalFor } from '../shared/errors';
import { inputErrors } from '../shared/host/read/executions/error-output';
import { asItemJson } from '../shared/items';
import { perItem } from '../shared/parameters';
import { withEarlierBranches } from './branches';
import { judgeFor } from './verdict';

/** Collects the files of all items. A name that is taken gets the item's index, as in `data_1`. */
function mergeBinary(items: INodeExecutionData[]): { binary?: IBinaryKeyData } {
	const binary: IBinaryKeyData = {};
	items.forEach((item, index) => {
		for (const [name, file] of Object.entries(item.binary ?? {}))
			binary[name in binary ? `${name}_${index}` : name] = file;
	});
	return Object.keys(binary).length > 0 ? { binary } : {};
}

export async function writeOutput(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const items = context.getInputData();
	const mode = context.getNodeParameter('mode', 0);
	const memory = recallCall(context);
	const { judge, isSameForAll } = judgeFor(context, mode, memory);
	const option = <T>(name: string, fallback: T): ((index: number) => T) =>
		perItem(context, `options.${name}`, fallback);
	const [nextSteps, maxBytes] = [
		option<Meta['next_steps']>('nextSteps', ''),
		option('maxBytes', 0),
	];
	const [resultShape, errorFormat] = [
		mode === 'error' ? () => 'auto' : option('resultShape', 'auto'),
		option<WriteOptions['errorFormat'] | ''>('errorFormat', ''),
	];

	const write = (
		verdicts: Verdict[],
		index: number,
		progress: Progress,
		extra: Partial<Meta> = {},
	): INodeExecutionData['json'] => {
		const combined = combine(verdicts, resultShape(index) === 'list');
		const envelope = withRepeatAdvice(combined, progress, context.getMode() !== 'integrated');
		const [first] = verdicts;
		const read = verdicts.length === 1 && first?.envelope ? first.read : undefined;
		const isIntended = envelope.status === 'success' || mode === 'error';
		const meta = {
			...extra,
			repairs: read ? undefined : memory.repairs,
			next_steps: (isIntended && nextSteps(index)) || undefined,
		};
		const options = { errorFormat: errorFormat(index) || undefined, maxBytes: maxBytes(index) };
		return asItemJson(writeEnvelope(withMeta(envelope, meta), options, read));
	};

	const progressFor = async (verdicts: Verdict[]): Promise<Progress> =>
		verdicts.some(({ envelope }) => envelope?.status === 'error')
			? await progressSoFar(context, memory.tool)
			: { written: 'unknown' };

	const isPerItem = option('perItem', false)(0);
	const errorOf = inputErrors(context);
	const all = items.map((item, index) => ({ value: item.json, error: errorOf(item), index }));
	const resultItems = isPerItem ? all : withoutEchoes(all);
	let verdicts = resultItems.map((resultItem): Verdict => {
		try {
			return judge(resultItem, resultItem.index, isPerItem || resultItems.length === 1);
		} catch (error) {
			return { envelope: refusalFor(context, error, resultItem.index) };
		}
	});
	if (isPerItem) {
		const progress = await progressFor(verdicts);
		return verdicts.map((verdict, index) => ({
			json: write([verdict], index, progress),
			...mergeBinary(items.slice(index, index + 1)),
			pairedItem: { item: index },
		}));
	}

	const isRepeated =
		mode === 'error'
			? new Set(verdicts.map(({ envelope }) => canonical(envelope?.data))).size === 1
			: isSameForAll && verdicts.every(({ envelope }) => envelope?.status !== 'error');
	if (isRepeated) verdicts = verdicts.slice(0, 1);
	const covered = withEarlierBranches(context, verdicts, resultShape(0) === 'list');
	const json = write(covered.verdicts, 0, await progressFor(covered.verdicts), covered.meta);
	return [
		{ json, ...mergeBinary(items), pairedItem: items.map((_item, index) => ({ item: index })) },
	];
}
