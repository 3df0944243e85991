import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { orRefusal } from '../shared/errors';
import { runOperation } from './execute';
import { properties } from './properties';

export class AtdfCatalog implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Catalog',
		name: 'atdfCatalog',
		icon: { light: 'file:../icons/catalog.svg', dark: 'file:../icons/catalog.dark.svg' },
		group: ['transform'],
		version: [1, 2],
		subtitle: '={{ $parameter.operation }}',
		description:
			'List, search, lint, audit, convert and compare the tools of an MCP server or agent',
		defaults: { name: 'ATDF Catalog' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [
			{
				name: 'atdfN8nApi',
				required: true,
				displayOptions: {
					show: { operation: ['list', 'search', 'audit', 'convert'], source: ['api'] },
				},
			},
		],
		properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await orRefusal(this, async () => await runOperation(this))];
	}
}
