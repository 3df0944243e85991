import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { orRefusal } from '../shared/errors';
import { writeOutput } from './execute';
import { properties } from './properties';

export class AtdfStandardOutput implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'ATDF Standard Output',
		name: 'atdfStandardOutput',
		icon: { light: 'file:../icons/output.svg', dark: 'file:../icons/output.dark.svg' },
		group: ['transform'],
		version: 1,
		subtitle: '={{ $parameter.mode === "error" ? "error: " + $parameter.code : $parameter.mode }}',
		description: 'Answer an agent with one status, data and meta envelope, whatever happened',
		defaults: { name: 'ATDF Standard Output' },
		builderHint: {
			searchHint:
				'Turns its input items into one envelope with status, data and meta. Connect it on the main path as the last node of a sub-workflow, with every branch and error output leading into it. ATDF Workflow Tool does not need it.',
		},
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		hints: [
			{
				message:
					'n8n does not run this node without items. To answer with an empty list, turn on Always Output Data in the Settings of the node that may find nothing.',
				displayCondition: '={{ $parameter.options?.resultShape === "list" }}',
				whenToDisplay: 'beforeExecution',
				location: 'outputPane',
			},
		],
		properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await orRefusal(this, async () => await writeOutput(this))];
	}
}
