import { NodeOperationError, type IExecuteFunctions, type INodeExecutionData } from 'n8n-workflow';

import {
	fieldOf,
	formatEnvelope,
	hasRole,
	parseDescription,
	toolCalling,
	toolMeta,
	traitsOf,
	validateArguments,
	validationError,
	type ErrorEnvelope,
	type ErrorFormat,
	type JsonObject,
	type Tool,
	type ValidateOptions,
} from '../../core';
import { selectedId } from '../shared/api';
import { argumentsIn, rememberCall } from '../shared/call-memory';
import { refusalFor } from '../shared/errors';
import { blankHints, lintHints, warning } from '../shared/hints';
import { isConnected, nodeBefore } from '../shared/host/read/executions/error-output';
import { itemFrom } from '../shared/items';
import { perItem } from '../shared/parameters';
import { serverTools } from './server';

interface ValidateNodeOptions extends Pick<ValidateOptions, 'repair' | 'unknownFields'> {
	toolName?: string;
	inputField?: string;
	errorFormat?: ErrorFormat;
}

/** Finds the tool for an item. `carrier` is the item's field that held the description, if any. */
type DescriptionSource = (
	json: JsonObject,
	index: number,
	toolName?: string,
) => { tool: Tool; carrier?: string };

function fieldSource(context: IExecuteFunctions): DescriptionSource {
	const fieldAt = perItem(context, 'definitionField', 'atdf');
	return (json, index, toolName) => {
		const field = fieldAt(index);
		const definition = fieldOf(json, field);
		if (definition) return { tool: parseDescription(definition, { toolName }), carrier: field };
		throw new NodeOperationError(
			context.getNode(),
			`The item has no description in the field "${field}"`,
			{
				itemIndex: index,
				description: `Add "${field}" to this workflow's trigger, and in the calling tool node map it to {{ $parameter.description }}.`,
			},
		);
	};
}

async function openSource(context: IExecuteFunctions, source: unknown): Promise<DescriptionSource> {
	if (source === 'field') return fieldSource(context);
	if (source === 'server') {
		const serverId = selectedId(context.getNodeParameter('serverWorkflowId', 0));
		const tools = await serverTools(context, serverId);
		const workflowId = context.getWorkflow().id ?? '';
		return (_json, _index, toolName) => ({ tool: toolCalling(tools, workflowId, toolName) });
	}
	const definitionAt = perItem<unknown>(context, 'definition', '');
	return (_json, index, toolName) => ({
		tool: parseDescription(definitionAt(index), { toolName }),
	});
}

/**
 * Whether validation changed nothing, so that the original object can be passed on. n8n stores a
 * shared object only once, and with many items storing takes most of the time.
 */
function isUnchanged(sent: JsonObject, value: JsonObject): boolean {
	const keys = Object.keys(value);
	return keys.length === Object.keys(sent).length && keys.every((key) => sent[key] === value[key]);
}

function followsFields(context: IExecuteFunctions): boolean {
	const node = nodeBefore(context);
	if (!node || !hasRole(node, 'subWorkflowTrigger')) return false;
	return (node.parameters.inputSource ?? 'passthrough') !== 'passthrough';
}

function warnOfOpenInvalid(context: IExecuteFunctions): void {
	if (isConnected(context, 1) !== false) return;
	context.addExecutionHints(
		warning(
			'The Invalid output is not connected, so a caller may get no answer to a faulty call. Connect it to ATDF Standard Output.',
		),
	);
}

export async function validateItems(context: IExecuteFunctions): Promise<INodeExecutionData[][]> {
	const items = context.getInputData();
	const source = context.getNodeParameter('source', 0);
	// If the source cannot be opened, every item fails as it would with an unreadable description.
	const read = await openSource(context, source).catch(
		(error: unknown): DescriptionSource =>
			() => {
				throw error;
			},
	);
	const optionsAt = perItem<ValidateNodeOptions>(context, 'options', {});
	const timeZone = context.getTimezone();
	const { defaults, nullIsLeftOut: dropsNull } = traitsOf(context.getNode());
	const nullIsLeftOut = dropsNull && source === 'field' && followsFields(context);
	const valid: INodeExecutionData[] = [];
	const invalid: INodeExecutionData[] = [];

	for (const [index, item] of items.entries()) {
		let options: ValidateNodeOptions = {};
		let refusal: ErrorEnvelope;
		try {
			options = optionsAt(index);
			const { toolName, inputField, repair, unknownFields = 'keep' } = options;
			const wanted = 'toolName' in options ? String(toolName ?? '') : undefined;
			const { tool, carrier } = read(item.json, index, wanted);
			if (index === 0 && context.getMode() === 'manual')
				context.addExecutionHints(...lintHints(tool), ...blankHints(context.getNode(), tool));
			const place = { inputField, carrier, isFromToolNode: source !== 'inline', nullIsLeftOut };
			const settings = { ...defaults, repair, unknownFields, timeZone };
			const result = validateArguments(tool, argumentsIn(tool, item.json, place), settings);
			if (index === 0) {
				const isRepaired = result.valid && items.length === 1 && result.repairs.length > 0;
				rememberCall(context, tool, isRepaired ? { place, settings } : undefined);
			}
			if (result.valid) {
				valid.push(
					itemFrom(item, index, isUnchanged(item.json, result.value) ? item.json : result.value),
				);
				continue;
			}
			refusal = validationError(result, toolMeta(tool));
		} catch (error) {
			refusal = refusalFor(context, error, index);
		}
		invalid.push(itemFrom(item, index, formatEnvelope(refusal, options.errorFormat)));
	}
	if (context.getMode() === 'manual' || invalid.length > 0) warnOfOpenInvalid(context);
	return [valid, invalid];
}
