import {
	NodeConnectionTypes,
	type EngineRequest,
	type EngineResponse,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type ISupplyDataFunctions,
	type SupplyData,
} from 'n8n-workflow';
import { versionsOf } from '../../core';

import { supplyTools } from '../shared/call/supply';
import { forgetToolRuns } from '../shared/host/patches/test-runs';
import { isTestStep } from '../shared/host/read/test-step';
import { methods } from '../shared/toolbox/editor/lists';
import { supplyForTest } from './test-step';
import { offerToolbox } from '../shared/toolbox/offers';
import { properties } from './properties';
import { executeToolbox } from './engine';

export class AtdfToolbox implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Toolbox',
		name: 'atdfToolbox',
		icon: { light: 'file:../icons/toolbox.svg', dark: 'file:../icons/toolbox.dark.svg' },
		group: ['transform'],
		version: versionsOf('atdfToolbox'),
		subtitle: '={{ $parameter.mode === "search" ? "search and call" : "each tool" }}',
		description: 'Give any tools validated inputs and errors that an agent can act on',
		defaults: { name: 'ATDF Toolbox' },
		builderHint: {
			searchHint:
				'Stands between tool nodes and their caller, and checks each call. Connect the tool output of each tool node to its Tools input, and its tool output to an AI Agent or an MCP Server Trigger. Do not also connect those tools to the caller. ATDF MCP Server needs no Toolbox.',
		},
		inputs: [{ type: NodeConnectionTypes.AiTool, displayName: 'Tools' }],
		outputs: [NodeConnectionTypes.AiTool],
		outputNames: ['Tools'],
		properties,
	};

	methods = methods;

	/** For the MCP Server Trigger, AI Agent 2 and a test in the editor. */
	async supplyData(this: ISupplyDataFunctions): Promise<SupplyData> {
		if (!isTestStep(this)) return { response: await supplyTools(this, offerToolbox, 'toolkit') };
		return { response: await supplyForTest(this), closeFunction: async () => forgetToolRuns(this) };
	}

	/** For AI Agent 3. */
	async execute(
		this: IExecuteFunctions,
		response?: EngineResponse,
	): Promise<INodeExecutionData[][] | EngineRequest> {
		return await executeToolbox(this, offerToolbox, response);
	}
}
