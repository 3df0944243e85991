import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import {
	checkResponse,
	fieldOf,
	formatEnvelope,
	misconfigured,
	parseDescription,
	type ErrorEnvelope,
	type ErrorFormat,
} from '../../core';
import { refusalFor } from '../shared/errors';
import { itemFrom } from '../shared/items';
import { perItem } from '../shared/parameters';

interface ResponseCheckOptions {
	responseField?: string;
	definition?: unknown;
	toolName?: string;
	statusOnly?: boolean;
	errorFormat?: ErrorFormat;
}

export function checkItems(context: IExecuteFunctions): INodeExecutionData[][] {
	const optionsAt = perItem<ResponseCheckOptions>(context, 'options', {});
	const valid: INodeExecutionData[] = [];
	const invalid: INodeExecutionData[] = [];

	for (const [index, item] of context.getInputData().entries()) {
		let options: ResponseCheckOptions = {};
		let replacement: ErrorEnvelope;
		try {
			options = optionsAt(index);
			const { responseField, definition, toolName, statusOnly, errorFormat } = options;
			const tool = definition ? parseDescription(definition, { toolName }) : undefined;
			const given = responseField ? fieldOf(item.json, responseField) : item.json;
			const result = checkResponse(given, { tool, toolName, statusOnly });
			if (result.valid) {
				const { read, response } = result;
				const needsRewriting = read && errorFormat && errorFormat !== read.format;
				const json = needsRewriting ? formatEnvelope(read.envelope, errorFormat) : response;
				valid.push(itemFrom(item, index, json));
				continue;
			}
			replacement =
				given === undefined
					? misconfigured(`Response Field is "${responseField}", but the item has no such field.`)
					: result.error;
		} catch (error) {
			replacement = refusalFor(context, error, index);
		}
		invalid.push(itemFrom(item, index, formatEnvelope(replacement, options.errorFormat)));
	}
	return [valid, invalid];
}
