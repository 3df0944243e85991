// Serves AI Agent 3, which has the engine run the tool node.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { misconfiguredBy } from '../errors';
import { asItemJson } from '../items';
import { nameInHistory } from '../host/patches/agent-history';
import { callOf, requestOf } from '../host/read/agent-request';
import { markAsFailed } from '../host/patches/failed-run';
import { approvedCall } from '../host/read/human-review';
import { internal } from '../host/read/internals';
import { isParked } from '../host/patches/parked-call';
import { Caller } from './caller';
import type { Answer, Offers } from './offer';
import { answerWith } from './write';
import { offerNamed } from './broken';

async function answerRequest(context: IExecuteFunctions, offers: Offers): Promise<Answer> {
	try {
		const { action } = requestOf(context, internal(context, 'executeData'));
		const { name, args } = approvedCall(context, action) ?? callOf(action);
		const offered = await offers(new Caller(context, 'call'), name);
		const offer = offerNamed(name, offered);
		const answer = await offer.call(args);
		// A parked call reads its request once more.
		if (!isParked(context)) nameInHistory(action, name ?? offer.name);
		return answer;
	} catch (error) {
		const named = { name: context.getNode().name, options: {} };
		return await answerWith(named, () => ({ envelope: misconfiguredBy(error) }));
	}
}

/** The answer has no `error` flag here: n8n's Retry On Fail would take it for a reason to run a refused call again. */
export async function executeForAgent(
	context: IExecuteFunctions,
	offers: Offers,
): Promise<INodeExecutionData[]> {
	const { json, metadata, fault } = await answerRequest(context, offers);
	if (metadata) context.setMetadata(metadata);
	if (fault) markAsFailed(context, context.getExecuteData().runIndex, fault);
	return [{ json: asItemJson(json), pairedItem: { item: 0 } }];
}
