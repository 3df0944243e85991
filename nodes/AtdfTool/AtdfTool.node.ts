import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type ISupplyDataFunctions,
	type SupplyData,
} from 'n8n-workflow';
import { versionsOf } from '../../core';

import { executeForAgent } from '../shared/call/execute';
import { supplyTools } from '../shared/call/supply';
import { isTestStep } from '../shared/host/read/test-step';
import { methods } from './editor/methods';
import { supplyForTest } from './editor/test-step';
import { offerWorkflow } from './offer';
import { properties } from './properties';

const TOOL_ID =
	'($parameter.describeWith !== "form" && ($parameter.description || "").match(/^ *tool_id: *([\\w.-]+)/m) || [])[1]';
// `$parameter.workflowId` is the ID alone.
const WORKFLOW_NAME = '($nodeVersion < 3 && $parameter.toJSON().workflowId.cachedResultName)';
const SUBTITLE = `={{ $parameter.toolName || $parameter.options.toolName || ${TOOL_ID} || ${WORKFLOW_NAME} || "" }}`;

export class AtdfTool implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Workflow Tool',
		name: 'atdfTool',
		icon: { light: 'file:../icons/tool.svg', dark: 'file:../icons/tool.dark.svg' },
		group: ['transform'],
		version: versionsOf('atdfTool'),
		subtitle: SUBTITLE,
		description:
			'Offer a sub-workflow as a tool with checked inputs and errors that an agent can act on',
		defaults: { name: 'ATDF Workflow Tool' },
		inputs: [],
		outputs: [NodeConnectionTypes.AiTool],
		outputNames: ['Tool'],
		properties,
	};

	methods = methods;

	/** For the MCP Server Trigger, AI Agent 2 and a test in the editor. */
	async supplyData(this: ISupplyDataFunctions): Promise<SupplyData> {
		return {
			response: isTestStep(this)
				? await supplyForTest(this)
				: await supplyTools(this, offerWorkflow, 'tool'),
		};
	}

	/** For AI Agent 3. */
	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await executeForAgent(this, offerWorkflow)];
	}
}
