import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { declaredInputs } from '../../core';
import { asItemJson } from '../shared/items';
import { modelArguments } from './agent-arguments';
import { callTool } from './call';
import { readSetup } from './setup';

/** The answer has no `error` flag here: n8n's Retry On Fail would take it for a reason to run a refused call again. */
export async function executeForAgent(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const answers: INodeExecutionData[] = [];
	for (const [index, item] of context.getInputData().entries()) {
		const setup = readSetup(context, index);
		const args = setup.problem
			? {}
			: modelArguments(context, item.json, index, declaredInputs(setup.tool));
		const { json, metadata } = await callTool(context, setup, args, index);
		if (metadata) context.setMetadata(metadata);
		answers.push({ json: asItemJson(json), pairedItem: { item: index } });
	}
	return answers;
}
