// Serves the MCP Server Trigger and AI Agent 2, which call a tool's `invoke`, and every agent's listing.
import { NodeConnectionTypes, type ISupplyDataFunctions } from 'n8n-workflow';

import { exceededLimit, isObject, type JsonObject } from '../../../core';
import { asItemJson } from '../items';
import { plainTool, type PlainTool } from '../n8n/plain-tool';
import { Caller } from './caller';
import type { Answer, Offer, Offers } from './offer';

function forLog(args: unknown): JsonObject {
	if (exceededLimit(args)) return { arguments: 'too large to show' };
	return isObject(args) ? args : { arguments: args };
}

export async function loggedCall(
	context: ISupplyDataFunctions,
	offer: Offer,
	args: unknown,
): Promise<Answer> {
	const type = NodeConnectionTypes.AiTool;
	const { index } = context.addInputData(type, [[{ json: asItemJson(forLog(args)) }]]);
	const answer = await offer.call(args);
	context.addOutputData(type, index, [[{ json: asItemJson(answer.json) }]], answer.metadata);
	return answer;
}

export function supplyTool(context: ISupplyDataFunctions, offers: Offers): PlainTool {
	const caller = new Caller(context, 'listing');
	const listed = offers(caller);
	return plainTool(listed.name, listed.listing(), async (args) => {
		const offer = caller.isUncertain ? offers(new Caller(context, 'call')) : listed;
		return await loggedCall(context, offer, args);
	});
}
