import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';
import { versionsOf } from '../../core';

import { validateItems } from './execute';
import { properties } from './properties';

export class AtdfValidate implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Validate',
		name: 'atdfValidate',
		icon: { light: 'file:../icons/validate.svg', dark: 'file:../icons/validate.dark.svg' },
		group: ['transform'],
		version: versionsOf('atdfValidate'),
		subtitle:
			'={{ { inline: "defined here", field: "from a field", server: "from the server" }[$parameter.source] }}',
		description: "Check and repair a tool's arguments against its ATDF description",
		defaults: { name: 'ATDF Validate' },
		builderHint: {
			searchHint:
				'Checks and repairs each item against an ATDF description. Connect it on the main path, after a Webhook or an Execute Workflow Trigger. Output 0 has the valid items, and output 1 has an error envelope for each other item, to be returned to the caller.',
		},
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main, NodeConnectionTypes.Main],
		outputNames: ['Valid', 'Invalid'],
		credentials: [
			{ name: 'atdfN8nApi', required: true, displayOptions: { show: { source: ['server'] } } },
		],
		properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await validateItems(this);
	}
}
