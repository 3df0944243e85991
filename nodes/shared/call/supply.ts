import { NodeConnectionTypes, type ISupplyDataFunctions } from 'n8n-workflow';

import { exceededLimit, isObject, type JsonObject } from '../../core';
import { asItemJson } from '../shared/items';
import { callTool } from './call';
import { listingOf, type Listing } from './listing';
import { readSetup } from './setup';
import { isTestStep, testArguments } from './test-step';

/** Not a LangChain tool, which would refuse bad arguments itself, with an error that is no envelope. */
export interface PlainTool extends Listing {
	name: string;
	invoke(args: unknown, config?: unknown): Promise<JsonObject | string>;
}

function forLog(args: unknown): JsonObject {
	if (exceededLimit(args)) return { arguments: 'too large to show' };
	return isObject(args) ? args : { arguments: args };
}

export function supplyTool(context: ISupplyDataFunctions, itemIndex: number): PlainTool {
	const setup = readSetup(context, itemIndex);
	const testArgs = isTestStep(context) ? testArguments(context, setup, itemIndex) : undefined;
	return {
		name: setup.name,
		...listingOf(setup),
		async invoke(sent, config) {
			const args = testArgs ?? sent;
			const { index } = context.addInputData(NodeConnectionTypes.AiTool, [
				[{ json: asItemJson(forLog(args)) }],
			]);
			const { json, flag, metadata } = await callTool(context, setup, args, itemIndex);
			context.addOutputData(
				NodeConnectionTypes.AiTool,
				index,
				[[{ json: asItemJson(json) }]],
				metadata,
			);
			// Only an agent passes a config, and it takes nothing but text.
			return config === undefined ? { ...json, ...flag } : JSON.stringify(json);
		},
	};
}
