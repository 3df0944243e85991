// Reads the node's parameters. This never throws: one tool that did would take its whole server down.
import { UserError, type IExecuteFunctions, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	isObject,
	nameInBrokenText,
	parseDescription,
	parseJson,
	safeToolName,
	type AnswerOptions,
	type ErrorEnvelope,
	type JsonObject,
	type Tool,
	type ValidateOptions,
	type WriteOptions,
} from '../../core';
import { misconfiguredBy } from '../shared/errors';
import { perItem } from '../shared/parameters';

export type ToolContext = IExecuteFunctions | ISupplyDataFunctions;

export interface Options
	extends AnswerOptions, WriteOptions, Pick<ValidateOptions, 'repair' | 'unknownFields'> {
	toolName?: string;
	fixedInputs?: unknown;
	descriptionStyle?: 'compact' | 'xml' | 'atdf';
	language?: string;
	flagErrors?: boolean;
	timeout?: number;
}

interface Named {
	/** As clients see it. */
	name: string;
	options: Options;
}

export interface ReadySetup extends Named {
	tool: Tool;
	source: unknown;
	fixedInputs?: JsonObject;
	problem?: undefined;
}

export type Setup = ReadySetup | (Named & { problem: ErrorEnvelope; cause?: unknown });

function readFixedInputs(value: unknown): JsonObject | undefined {
	if (value === undefined || value === '') return undefined;
	const fixed = typeof value === 'string' ? parseJson(value) : value;
	if (!isObject(fixed)) throw new UserError('The Fixed Inputs option is not a JSON object.');
	return Object.keys(fixed).length > 0 ? fixed : undefined;
}

export function readSetup(context: ToolContext, itemIndex: number): Setup {
	let options: Options = {};
	let source: unknown;
	try {
		source = perItem<unknown>(context, 'description', '')(itemIndex);
		options = perItem<Options>(context, 'options', {})(itemIndex);
		const toolName = options.toolName || undefined;
		const tool = parseDescription(source, { toolName });
		const given = tool.name || context.getNode().name;
		const name = safeToolName(given);
		if (!name)
			throw new UserError(
				`The name "${given}" has no Latin letter or digit, which clients need. Set the Tool Name option.`,
			);
		return { name, options, tool, source, fixedInputs: readFixedInputs(options.fixedInputs) };
	} catch (error) {
		const node = context.getNode();
		const names = [
			options.toolName,
			typeof source === 'string' && nameInBrokenText(source),
			node.name,
			`misconfigured_${node.id}`,
		];
		const name = names.map((each) => safeToolName(String(each || ''))).find(Boolean) ?? '';
		return { name, options, problem: misconfiguredBy(error), cause: error };
	}
}
