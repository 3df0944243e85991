import {
	NodeConnectionTypes,
	VersionedNodeType,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeBaseDescription,
	type INodeTypeDescription,
	type ISupplyDataFunctions,
	type SupplyData,
} from 'n8n-workflow';
import { remember, traitsOf, versionsOf, type Traits } from '../../core';

import { executeForAgent } from '../shared/call/execute';
import { supplyTools } from '../shared/call/supply';
import { isTestStep } from '../shared/host/read/test-step';
import { methods } from './editor/methods';
import { supplyForTest } from './editor/test-step';
import { offerWorkflow } from './offer';
import { propertiesForRuns, propertiesOf } from './properties';

const TOOL_ID =
	'($parameter.describeWith !== "form" && ($parameter.description || "").match(/^ *tool_id: *([\\w.-]+)/m) || [])[1]';
// `$parameter.workflowId` is the ID alone.
const WORKFLOW_NAME = '($nodeVersion < 3 && $parameter.toJSON().workflowId.cachedResultName)';
const SUBTITLE = `={{ $parameter.toolName || $parameter.options.toolName || ${TOOL_ID} || ${WORKFLOW_NAME} || "" }}`;

const VERSIONS = versionsOf('atdfTool');

const traitsAt = (typeVersion: number): Traits => traitsOf({ type: 'atdfTool', typeVersion });

const base: INodeTypeBaseDescription = {
	displayName: 'ATDF Workflow Tool',
	name: 'atdfTool',
	icon: { light: 'file:../icons/tool.svg', dark: 'file:../icons/tool.dark.svg' },
	group: ['transform'],
	defaultVersion: Math.max(...VERSIONS),
	subtitle: SUBTITLE,
	builderHint: {
		searchHint:
			'Offers a sub-workflow as a tool. Connect its tool output to an AI Agent, an MCP Server Trigger or ATDF MCP Server. It has no main input or output. The sub-workflow starts with Execute Workflow Trigger, and has to be published.',
	},
	description:
		'Offer a sub-workflow as a tool with checked inputs and errors that an agent can act on',
};

// eslint-disable-next-line @n8n/community-nodes/icon-validation -- The icon is in `base`.
class WorkflowTool implements INodeType {
	description: INodeTypeDescription;

	constructor(version: number) {
		this.description = {
			...base,
			version,
			defaults: { name: 'ATDF Workflow Tool' },
			inputs: [],
			outputs: [NodeConnectionTypes.AiTool],
			outputNames: ['Tool'],
			properties: propertiesOf(traitsAt(version)),
		};
	}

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

/**
 * For each call, n8n goes three times through all parameters of every tool. So each version has only its own,
 * and a run gets fewer of them than the editor, which reads `nodeVersions`.
 */
export class AtdfTool extends VersionedNodeType {
	private readonly forRuns = new Map<number, INodeType>();

	constructor() {
		const versions = VERSIONS.map((version) => [version, new WorkflowTool(version)] as const);
		super(Object.fromEntries(versions), { ...base });
	}

	/** An unknown version counts as the newest. n8n would throw, and take the server's other tools down too. */
	getNodeType(asked = this.currentVersion): INodeType {
		const version = asked in this.nodeVersions ? asked : this.currentVersion;
		return remember(this.forRuns, version, (): INodeType => {
			const { description } = super.getNodeType(version);
			const properties = propertiesForRuns(traitsAt(version));
			return Object.assign(new WorkflowTool(version), {
				description: { ...description, properties },
			});
		});
	}
}
