import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';
import { versionsOf } from '../../core';

import { orRefusal } from '../shared/errors';
import { runOperation } from './execute';
import { methods } from './lists';
import { properties } from './properties';

export class AtdfCatalog implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Catalog',
		name: 'atdfCatalog',
		icon: { light: 'file:../icons/catalog.svg', dark: 'file:../icons/catalog.dark.svg' },
		group: ['transform'],
		version: versionsOf('atdfCatalog'),
		subtitle: '={{ $parameter.operation }}',
		description:
			'List, check and compare the tools of an MCP server or agent, and report on their calls',
		defaults: { name: 'ATDF Catalog' },
		builderHint: {
			searchHint:
				'Lists, audits and compares tools, and reports on their calls. It is no tool itself. Connect it on the main path, after a Manual Trigger or a Schedule Trigger, and choose an operation and the workflow to read.',
		},
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [
			{
				name: 'atdfN8nApi',
				required: true,
				displayOptions: {
					show: { operation: ['list', 'search', 'audit', 'convert', 'report'] },
					// Report has no Source, and always needs the credential.
					hide: { source: ['input', 'definition'] },
				},
			},
		],
		properties,
	};

	methods = methods;

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await orRefusal(this, async () => await runOperation(this))];
	}
}
