import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { declaredInputs, validationError, type JsonObject } from '../../core';
import { asItemJson } from '../shared/items';
import { readAgentCall } from './agent-arguments';
import { callTool } from './call';
import { readSetup, type Setup } from './setup';

function prepare(
	context: IExecuteFunctions,
	json: JsonObject,
	index: number,
): { setup: Setup; args: JsonObject } {
	const setup = readSetup(context, index);
	if (setup.problem) return { setup, args: {} };
	const declared = declaredInputs(setup.tool);
	const { args, hijacked } = readAgentCall(context, json, index, declared);
	// An expression may well read an input that the model is asked for.
	const field = hijacked.find(
		(key) => !declared.has(key) || Object.hasOwn(setup.fixedInputs ?? {}, key),
	);
	if (field === undefined) return { setup, args };
	const fault = {
		field,
		expected: 'no such key',
		received: 'an undeclared key',
		solution: 'Remove it.',
	};
	const problem = validationError({
		valid: false,
		code: 'VALIDATION_ERROR',
		message: `1 parameter is invalid: ${field}.`,
		errors: [fault],
		errorCount: 1,
	});
	return { setup: { name: setup.name, options: setup.options, problem }, args };
}

/** The answer has no `error` flag here: n8n's Retry On Fail would take it for a reason to run a refused call again. */
export async function executeForAgent(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const answers: INodeExecutionData[] = [];
	for (const [index, item] of context.getInputData().entries()) {
		const { setup, args } = prepare(context, item.json, index);
		const { json, metadata } = await callTool(context, setup, args, index);
		if (metadata) context.setMetadata(metadata);
		answers.push({ json: asItemJson(json), pairedItem: { item: index } });
	}
	return answers;
}
