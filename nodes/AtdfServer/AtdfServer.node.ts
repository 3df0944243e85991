import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';
import { versionsOf } from '../../core';

import { methods } from '../shared/toolbox/editor/lists';
import { asItemJson } from '../shared/items';
import { execute } from './execute';
import { properties } from './properties';
import { receive } from './receive';
import { webhooks } from './webhooks';
import { toolsToGive } from './who-may-call';

const HELP =
	'Select "Execute step", and then call a tool at the test URL to see that call here. Calls to the production URL of a published workflow are in the <a data-key="executions">executions list</a>.';

export class AtdfServer implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF MCP Server',
		name: 'atdfServer',
		icon: { light: 'file:../icons/server.svg', dark: 'file:../icons/server.dark.svg' },
		group: ['trigger'],
		version: versionsOf('atdfServer'),
		subtitle: '={{ "/mcp/" + $parameter.path }}',
		description: 'Offer tools to MCP clients, with validated inputs and a record of each call',
		defaults: { name: 'ATDF MCP Server' },
		builderHint: {
			searchHint:
				'A trigger that serves tools to MCP clients, in place of the MCP Server Trigger. Connect the tool output of each tool node to its Tools input. Its main output is optional, and gives one record after each call, for a log or an alert. Nodes there cannot change the answer.',
		},
		eventTriggerDescription: 'Call a tool at the test URL with an MCP client',
		activationMessage: 'You can now connect MCP clients to the production URL.',
		triggerPanel: {
			header: 'Listen for a tool call',
			executionsHelp: { active: HELP, inactive: HELP },
		},
		inputs: [{ type: NodeConnectionTypes.AiTool, displayName: 'Tools' }],
		outputs: [NodeConnectionTypes.Main],
		outputNames: ['Calls'],
		credentials: [
			{
				name: 'atdfServerToken',
				required: true,
				displayOptions: { show: { authentication: ['token'] } },
			},
			{
				name: 'atdfServerKeys',
				required: true,
				displayOptions: { show: { authentication: ['keys'] } },
			},
		],
		webhooks,
		properties,
	};

	methods = { ...methods, loadOptions: { toolsToGive } };

	/** For each HTTP request. */
	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		const item = await receive(this);
		if (item === undefined) return { noWebhookResponse: true };
		return { workflowData: [[{ json: asItemJson(item) }]] };
	}

	/** For each request that calls a tool. */
	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await execute(this)];
	}
}
