// Serves AI Agent 3, which has the engine run the tool node.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { misconfiguredBy } from '../errors';
import { nameInHistory } from '../host/patches/agent-history';
import { markAsFailed } from '../host/patches/failed-run';
import { isParked } from '../host/patches/parked-call';
import { requestOf } from '../host/read/agent-request';
import { approvedCall } from '../host/read/human-review';
import { internal } from '../host/read/internals';
import { asItemJson } from '../items';
import { offerNamed } from './broken';
import { Caller } from './caller';
import { callNow, type CallHost, type Offer, type Offers, type WrittenEnvelope } from './offer';
import { writeCall } from './write';

/** The envelope for a fault of the node itself, which belongs to none of its tools. */
export const failedRequest = (context: IExecuteFunctions, error: unknown): WrittenEnvelope =>
	writeCall({ name: context.getNode().name, options: {} }, { envelope: misconfiguredBy(error) });

export async function serveRequest<T>(
	context: IExecuteFunctions,
	offers: Offers,
	call: (offer: Offer, args: unknown, host: CallHost) => Promise<T>,
): Promise<T | WrittenEnvelope> {
	try {
		const { action } = requestOf(context, internal(context, 'executeData'));
		const asked = { name: action.metadata?.toolName, args: action.input };
		const { name, args } = approvedCall(context, action) ?? asked;
		const offered = await offers(new Caller(context, 'call'), name);
		const offer = offerNamed(name, offered);
		const given = await call(offer, args, { limits: action.metadata?.atdfLimits });
		// A call that waits for a sub-workflow runs again later, and needs its request unchanged.
		if (!isParked(context)) nameInHistory(action, name ?? offer.name);
		return given;
	} catch (error) {
		return failedRequest(context, error);
	}
}

/**
 * The node's output: the envelope as one item. The item has no `error` flag, because n8n's Retry On Fail would
 * then run a refused call again.
 */
export function outputOf(
	context: IExecuteFunctions,
	{ json, metadata, fault }: WrittenEnvelope,
): INodeExecutionData[] {
	if (metadata) context.setMetadata(metadata);
	if (fault) markAsFailed(context, context.getExecuteData().runIndex, fault);
	return [{ json: asItemJson(json), pairedItem: { item: 0 } }];
}

export const executeForAgent = async (
	context: IExecuteFunctions,
	offers: Offers,
): Promise<INodeExecutionData[]> => outputOf(context, await serveRequest(context, offers, callNow));
