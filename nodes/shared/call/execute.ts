// Serves AI Agent 3, which has the engine run the tool node.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { misconfiguredBy } from '../errors';
import { nameInHistory } from '../host/patches/agent-history';
import { markAsFailed } from '../host/patches/failed-run';
import { isParked } from '../host/patches/parked-call';
import { callOf, requestOf } from '../host/read/agent-request';
import { approvedCall } from '../host/read/human-review';
import { internal } from '../host/read/internals';
import { asItemJson } from '../items';
import { offerNamed } from './broken';
import { Caller } from './caller';
import type { Offers, WrittenEnvelope } from './offer';
import { writeCall } from './write';

async function serveRequest(context: IExecuteFunctions, offers: Offers): Promise<WrittenEnvelope> {
	try {
		const { action } = requestOf(context, internal(context, 'executeData'));
		const { name, args } = approvedCall(context, action) ?? callOf(action);
		const offered = await offers(new Caller(context, 'call'), name);
		const offer = offerNamed(name, offered);
		const written = await offer.call(args);
		// A parked call reads its request once more.
		if (!isParked(context)) nameInHistory(action, name ?? offer.name);
		return written;
	} catch (error) {
		const named = { name: context.getNode().name, options: {} };
		return await writeCall(named, () => ({ envelope: misconfiguredBy(error) }));
	}
}

/** The answer has no `error` flag here: n8n's Retry On Fail would take it for a reason to run a refused call again. */
export async function executeForAgent(
	context: IExecuteFunctions,
	offers: Offers,
): Promise<INodeExecutionData[]> {
	const { json, metadata, fault } = await serveRequest(context, offers);
	if (metadata) context.setMetadata(metadata);
	if (fault) markAsFailed(context, context.getExecuteData().runIndex, fault);
	return [{ json: asItemJson(json), pairedItem: { item: 0 } }];
}
