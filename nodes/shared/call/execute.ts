// Serves AI Agent 3, which has the engine run the tool node.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { misconfiguredBy } from '../errors';
import { asItemJson } from '../items';
import { nameInHistory } from '../n8n/agent-history';
import { requestOf } from '../n8n/agent-request';
import { approvedCall } from '../n8n/human-review';
import { internal } from '../n8n/internals';
import { Caller } from './caller';
import type { Answer, Offer, Offers } from './offer';
import { brokenOffer } from './pipeline';

async function answerRequest(context: IExecuteFunctions, offer: Offer): Promise<Answer> {
	try {
		const { action } = requestOf(context, internal(context, 'executeData'));
		const args = approvedCall(context, action)?.args ?? action.input;
		nameInHistory(action, offer.name);
		return await offer.call(args);
	} catch (error) {
		return await brokenOffer({
			name: offer.name,
			options: {},
			problem: misconfiguredBy(error),
		}).call({});
	}
}

/** The answer has no `error` flag here: n8n's Retry On Fail would take it for a reason to run a refused call again. */
export async function executeForAgent(
	context: IExecuteFunctions,
	offers: Offers,
): Promise<INodeExecutionData[]> {
	const { json, metadata } = await answerRequest(context, offers(new Caller(context, 'call')));
	if (metadata) context.setMetadata(metadata);
	return [{ json: asItemJson(json), pairedItem: { item: 0 } }];
}
