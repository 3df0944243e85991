import {
	NodeOperationError,
	type IBinaryKeyData,
	type IExecuteFunctions,
	type INodeExecutionData,
} from 'n8n-workflow';

import {
	answersWithList,
	asObject,
	bothFields,
	canonical,
	combine,
	fieldsOfOptions,
	mayBeNoRow,
	mayFindNothing,
	mayPassFile,
	pathMistake,
	returnsRows,
	withChosenFields,
	withMeta,
	withoutEchoes,
	withRepeatAdvice,
	writeEnvelope,
	type Meta,
	type Progress,
	type ResultFields,
	type Verdict,
	type WriteOptions,
} from '../../core';
import { recallCall } from '../shared/call-memory';
import { progressSoFar } from '../shared/call/progress';
import { refusalFor } from '../shared/errors';
import { warning } from '../shared/hints';
import { inputErrors, nodeBefore } from '../shared/host/read/executions/error-output';
import { asItemJson, filesOf } from '../shared/items';
import { perItem } from '../shared/parameters';
import { withEarlierBranches } from './branches';
import { judgeFor } from './verdict';

/** Collects the files of all items. A name that is taken gets the item's index, as in `data_1`. */
function mergeBinary(
	items: INodeExecutionData[],
	fields?: ResultFields,
): { binary?: IBinaryKeyData } {
	const binary: IBinaryKeyData = {};
	items.forEach((item, index) => {
		for (const [name, file] of Object.entries(item.binary ?? {}))
			if (mayPassFile(file, fields)) binary[name in binary ? `${name}_${index}` : name] = file;
	});
	return Object.keys(binary).length > 0 ? { binary } : {};
}

function ownFields(context: IExecuteFunctions): ResultFields | undefined {
	const fields = fieldsOfOptions(asObject(context.getNode().parameters.options));
	const mistake = pathMistake(fields);
	if (mistake) throw new NodeOperationError(context.getNode(), mistake);
	return fields;
}

function warnOfSilentSearch(context: IExecuteFunctions): void {
	const search = answersWithList(context.getNode()) && nodeBefore(context);
	if (!search || search.alwaysOutputData || !mayFindNothing(search)) return;
	context.addExecutionHints(
		warning(
			`When "${search.name}" gives no item, n8n does not run this node. To answer with an empty list, turn on Always Output Data in the Settings of "${search.name}".`,
		),
	);
}

export async function writeOutput(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	if (context.getMode() === 'manual') warnOfSilentSearch(context);
	const items = context.getInputData();
	const mode = context.getNodeParameter('mode', 0);
	const memory = recallCall(context);
	const fields = bothFields(memory.tool?.resultFields, ownFields(context));
	const { judge, isSameForAll } = judgeFor(context, mode, memory, fields);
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

	const isPerItem = option('perItem', false)(0);
	const withheld = (some: INodeExecutionData[]): number =>
		fields ? filesOf(some).filter((file) => !mayPassFile(file, fields)).length : 0;

	const write = (
		verdicts: Verdict[],
		index: number,
		progress: Progress,
		extra: Partial<Meta> = {},
	): INodeExecutionData['json'] => {
		const combined = withChosenFields(combine(verdicts, resultShape(index) === 'list'), fields);
		const envelope = withRepeatAdvice(combined, progress, context.getMode() !== 'integrated');
		const [first] = verdicts;
		const read = verdicts.length === 1 && first?.envelope ? first.read : undefined;
		const isIntended = envelope.status === 'success' || mode === 'error';
		const meta = {
			...extra,
			omitted_files: withheld(isPerItem ? items.slice(index, index + 1) : items) || undefined,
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

	const errorOf = inputErrors(context);
	const all = items.map((item, index) => ({ value: item.json, error: errorOf(item), index }));
	const before = mayBeNoRow(all, memory.tool) && nodeBefore(context);
	if (before && returnsRows(before)) all[0] = { value: {}, error: undefined, index: 0 };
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
			...mergeBinary(items.slice(index, index + 1), fields),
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
		{
			json,
			...mergeBinary(items, fields),
			pairedItem: items.map((_item, index) => ({ item: index })),
		},
	];
}
