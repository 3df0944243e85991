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
import type { Limits, Offers, WrittenEnvelope } from './offer';
import { writeCall } from './write';

/** The envelope for a fault of the node itself, which belongs to none of its tools. */
export async function failedRequest(
	context: IExecuteFunctions,
	error: unknown,
): Promise<WrittenEnvelope> {
	const named = { name: context.getNode().name, options: {} };
	return await writeCall(named, () => ({ envelope: misconfiguredBy(error) }));
}

/** Makes the call that AI Agent 3, or a Toolbox under it, has asked for. */
export async function serveRequest(
	context: IExecuteFunctions,
	offers: Offers,
	limits?: Limits,
): Promise<WrittenEnvelope> {
	try {
		const { action } = requestOf(context, internal(context, 'executeData'));
		const { name, args } = approvedCall(context, action) ?? callOf(action);
		const offered = await offers(new Caller(context, 'call'), name);
		const offer = offerNamed(name, offered);
		const written = await offer.call(args, { ...action.metadata?.atdfLimits, ...limits });
		// A call that waits for a sub-workflow runs again later, and needs its request unchanged.
		if (!isParked(context)) nameInHistory(action, name ?? offer.name);
		return written;
	} catch (error) {
		return await failedRequest(context, error);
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

/** Runs the call that AI Agent 3 asked for, and returns its envelope. */
export const executeForAgent = async (
	context: IExecuteFunctions,
	offers: Offers,
): Promise<INodeExecutionData[]> => outputOf(context, await serveRequest(context, offers));
