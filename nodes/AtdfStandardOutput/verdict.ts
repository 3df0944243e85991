import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import {
	errorEnvelope,
	isObject,
	judge,
	parseJson,
	withDeclaredFailure,
	type JudgeOptions,
	type ResultFields,
	type ResultItem,
	type Verdict,
} from '../../core';
import type { CallMemory } from '../shared/call-memory';
import { perItem } from '../shared/parameters';

type Judge = (resultItem: ResultItem, index: number, isAlone: boolean) => Verdict;

function ownError(context: IExecuteFunctions, options: JudgeOptions & CallMemory): Judge {
	const { tool, secrets } = options;
	const fields = ['code', 'message', 'field', 'expected', 'solution'].map((name) =>
		perItem<unknown>(context, name, ''),
	);
	return (resultItem, index) => {
		const [code = '', message, field, expected, solution] = fields.map(
			(at) => secrets.hideValues(String(at(index) ?? '')).trim() || undefined,
		);
		const incoming = judge(resultItem, { secrets, fields: options.fields }).envelope;
		const reason = incoming?.status === 'error' ? incoming.data.message : undefined;
		const declared = tool?.failures.find((each) => each.code === code)?.description;
		const envelope = errorEnvelope({
			code,
			message: message ?? reason ?? declared ?? 'The tool could not do what was asked.',
			details: { field, expected, solution },
		});
		// The author chose this code, so no `when` may replace it. A declared failure only adds advice.
		const advice = tool && {
			...tool,
			failures: tool.failures.map((each) => ({ ...each, when: undefined })),
		};
		return advice ? withDeclaredFailure(advice, { envelope }, true) : { envelope };
	};
}

/** The Data option arrives as JSON text, or as whatever its expression gave. */
function readData(
	context: IExecuteFunctions,
	data: unknown,
	isTyped: boolean,
	itemIndex: number,
): unknown {
	const parsed =
		typeof data === 'string' && (isTyped || /^\s*[[{]/.test(data)) ? parseJson(data) : data;
	if (parsed !== undefined) return parsed;
	if (data === undefined || /^\s*[[{]/.test(String(data))) {
		throw new NodeOperationError(
			context.getNode(),
			`The Data option ${data === undefined ? 'gave no value' : 'is not valid JSON'}`,
			{
				itemIndex,
				description:
					'Use JSON such as { "booked": true }, or an expression that gives an object, such as {{ { id: $json.id } }}.',
			},
		);
	}
	return data;
}

/**
 * Returns the function that judges items in the given mode. `isSameForAll` says that the Data
 * option is a fixed value, so the envelope needs it only once, however many items there are.
 */
export function judgeFor(
	context: IExecuteFunctions,
	mode: unknown,
	memory: CallMemory,
	fields?: ResultFields,
): { judge: Judge; isSameForAll: boolean } {
	if (mode === 'error')
		return { judge: ownError(context, { ...memory, fields }), isSameForAll: false };
	const { secrets, tool } = memory;
	const options = { rowsAreData: mode === 'success', secrets, tool, fields };
	const rawData = context.getNodeParameter('options.data', 0, '', { rawExpressions: true });
	const isExpression = typeof rawData === 'string' && rawData.startsWith('=');
	const dataAt = perItem<unknown>(context, 'options.data', '');

	const judgeItem: Judge = (resultItem, index, isAlone) => {
		const verdict = judge(resultItem, options, isAlone);
		if (rawData === '' || verdict.envelope?.status === 'error') return verdict;
		const value = readData(context, dataAt(index), !isExpression, index);
		return isObject(value) ? judge({ value }, options, isAlone) : { data: value };
	};
	return { judge: judgeItem, isSameForAll: rawData !== '' && !isExpression };
}
