import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { checkItems } from './execute';
import { properties } from './properties';

export class AtdfResponseCheck implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Response Structure Check',
		name: 'atdfResponseCheck',
		icon: { light: 'file:../icons/check.svg', dark: 'file:../icons/check.dark.svg' },
		group: ['transform'],
		version: 1,
		subtitle:
			'={{ $parameter.options.statusOnly ? "status only" : $parameter.options.definition ? "envelope and data" : "envelope" }}',
		description: 'Check that a sub-workflow or an MCP server answered with status, data and meta',
		defaults: { name: 'ATDF Response Check' },
		builderHint: {
			searchHint:
				'Checks that each item is an envelope with status, data and meta. Connect it on the main path, after the node that calls a sub-workflow or an MCP server. Output 0 has the valid envelopes, and output 1 has an error envelope for each other item.',
		},
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main, NodeConnectionTypes.Main],
		outputNames: ['Valid', 'Invalid'],
		properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return checkItems(this);
	}
}
