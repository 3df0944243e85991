// Serves the MCP Server Trigger and AI Agent 2, which call a tool's `invoke`, and every agent's listing.
import { NodeConnectionTypes, type ISupplyDataFunctions } from 'n8n-workflow';

import { exceededLimit, isObject, type JsonObject } from '../../../core';
import { misconfiguredBy } from '../errors';
import { forAgentsTab } from '../host/patches/agents-tab';
import { markAsFailed } from '../host/patches/failed-run';
import { whyNoToolkit } from '../host/read/abilities';
import { isAgentsTab } from '../host/read/connected-tools';
import { toolkitClass } from '../host/read/host-modules';
import { unsupported } from '../host/read/internals';
import { queuedTool } from '../host/read/mcp-request';
import { asItemJson } from '../items';
import { atdfHostTool } from './atdf-tool';
import { brokenOffer, offerNamed } from './broken';
import { Caller } from './caller';
import { callNow, type CallHost, type Offer, type Offers, type WrittenEnvelope } from './offer';
import { forVendor, vendorOf } from './vendors';

function forLog(args: unknown): JsonObject {
	if (exceededLimit(args)) return { arguments: 'too large to show' };
	return isObject(args) ? args : { arguments: args };
}

export async function loggedCall(
	context: ISupplyDataFunctions,
	offer: Pick<Offer, 'call'>,
	args: unknown,
	host?: CallHost,
): Promise<WrittenEnvelope> {
	const type = NodeConnectionTypes.AiTool;
	const { index } = context.addInputData(type, [[{ json: asItemJson(forLog(args)) }]]);
	const written = await callNow(offer, args, host);
	context.addOutputData(type, index, [[{ json: asItemJson(written.json) }]], written.metadata);
	if (written.fault) markAsFailed(context, index, written.fault);
	return written;
}

/** A listing that threw would take all other tools of the server with it. */
function listable(offer: Offer): Offer {
	try {
		const listing = offer.listing();
		return { ...offer, listing: () => listing };
	} catch (error) {
		return brokenOffer({ name: offer.name, options: {}, problem: misconfiguredBy(error) });
	}
}

function queuedOffer(context: ISupplyDataFunctions, offers: Offer[]): Offer {
	const name = queuedTool(context);
	if (name !== undefined) return offerNamed(name, offers);
	const problem = misconfiguredBy(unsupported('a worker which tool was called'));
	return brokenOffer({ name: context.getNode().name, options: {}, problem });
}

/**
 * Gives n8n the node's tools. `lone` says how to give a single one. A node whose tools can change asks for
 * 'toolkit', because a queue worker runs a bare tool without checking the name that was called.
 */
export async function supplyTools(
	context: ISupplyDataFunctions,
	offers: Offers,
	lone: 'tool' | 'toolkit',
): Promise<object> {
	const caller = new Caller(context, 'listing');
	const forCall = async (listed: Offer): Promise<Offer> =>
		caller.isUncertain
			? offerNamed(listed.name, await offers(new Caller(context, 'call'), listed.name))
			: listed;
	const logged = (listed: Offer): Offer => ({
		...listed,
		call: async (args, host) => await loggedCall(context, await forCall(listed), args, host),
	});
	const vendor = vendorOf(context);
	const offered = (await offers(caller)).map((offer) => forVendor(logged(listable(offer)), vendor));
	const tools = offered.map(atdfHostTool);
	if (tools[0] && isAgentsTab(context)) return forAgentsTab(tools[0]);
	const Toolkit = toolkitClass();
	const isLone = tools.length === 1 && (lone === 'tool' || whyNoToolkit(context, 'It', 1));
	if (isLone || !Toolkit) return Object(tools[0]);
	// Before n8n 2.40, a worker may call `invoke` on whatever a node supplies, and does not say for which tool.
	const invoke = async (args: unknown): Promise<unknown> =>
		await atdfHostTool(queuedOffer(context, offered)).invoke(args);
	return Object.assign(new Toolkit(tools), { invoke });
}
