import { NodeOperationError, type IExecuteFunctions, type INodeExecutionData } from 'n8n-workflow';

import {
	describeFailure,
	errorEnvelope,
	isObject,
	judgeItem,
	parseJson,
	type Outcome,
} from '../../core';
import type { CallMemory } from '../shared/call-memory';
import { perItem } from '../shared/parameters';

type Judge = (item: INodeExecutionData, index: number) => Outcome;

function ownError(context: IExecuteFunctions, { secrets }: CallMemory): Judge {
	const fields = ['code', 'message', 'field', 'expected', 'solution'].map((name) =>
		perItem<unknown>(context, name, ''),
	);
	return ({ json }, index) => {
		const [code = '', message, field, expected, solution] = fields.map(
			(at) => secrets.hideValues(String(at(index) ?? '')).trim() || undefined,
		);
		const incoming = judgeItem(json, { secrets }).envelope;
		const fallback =
			incoming?.status === 'error'
				? incoming.data.message
				: 'The tool could not do what was asked.';
		return {
			envelope: errorEnvelope({
				code,
				message: message ?? fallback,
				details: { field, expected, solution },
			}),
		};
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

/** `isSameForAll` says that the answer does not depend on the item, so that many items need it only once. */
export function judgeFor(
	context: IExecuteFunctions,
	mode: unknown,
	memory: CallMemory,
): { judge: Judge; isSameForAll: boolean } {
	if (mode === 'error') return { judge: ownError(context, memory), isSameForAll: false };
	const options = { rowsAreData: mode === 'success', secrets: memory.secrets };
	const rawData = context.getNodeParameter('options.data', 0, '', { rawExpressions: true });
	const isExpression = typeof rawData === 'string' && rawData.startsWith('=');
	const dataAt = perItem<unknown>(context, 'options.data', '');

	const judge: Judge = ({ json, error }, index) => {
		const outcome = error
			? { envelope: describeFailure(error, options.secrets) }
			: judgeItem(json, options);
		if (rawData === '' || outcome.envelope?.status === 'error') return outcome;
		const data = readData(context, dataAt(index), !isExpression, index);
		return isObject(data) ? judgeItem(data, options) : { data };
	};
	return { judge, isSameForAll: rawData !== '' && !isExpression };
}
