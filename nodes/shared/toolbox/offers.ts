import type { INode } from 'n8n-workflow';

import { isToolbox, misconfigured, safeToolName, type ErrorEnvelope } from '../../../core';
import { brokenOffer } from '../call/broken';
import type { Caller } from '../call/caller';
import { toolNames } from '../call/names';
import type { Offer } from '../call/offer';
import { misconfiguredBy } from '../errors';
import { whyNoToolkit } from '../host/read/abilities';
import { hostsOf } from '../host/read/connected-tools';
import type { ToolContext } from '../host/read/internals';
import { requestedTool } from '../host/read/mcp-request';
import { innerOffers } from './inner-offers';
import { searchOffers } from './search';
import { readSettings } from './settings';

/** The names of the two tools of Search and Call, unless a neighbour has taken them. */
export const SEARCH_NAMES = ['search_tools', 'call_tool'] as const;

/**
 * n8n refuses a whole server on which two tools have one name, so the Toolbox avoids its neighbours' names.
 * Of two Toolboxes, the one whose node name sorts first keeps a name.
 */
function takenNames(context: ToolContext, own: string): Set<string> {
	const all = toolNames(context);
	const neighbours = all
		.listing(hostsOf(context, own))
		.flatMap((host) => all.membersOf(host))
		.filter((node) => !isToolbox(node) || node.name < own);
	return new Set(neighbours.flatMap((node) => all.namesOf(node)));
}

/**
 * The prefix for a tool name that is taken. It is the node's name, or its ID if the name is long or has
 * unusual characters, because a name that is cut or stripped could still clash.
 */
const ownPrefix = ({ name, id }: INode): string =>
	/^[\w -]{1,24}$/.test(name) ? name : `toolbox_${id.slice(0, 8)}`;

async function offersOf(caller: Caller, own: string, wanted?: string): Promise<Offer[]> {
	const { context } = caller;
	const settings = readSettings(caller);
	const taken = takenNames(context, own);
	const freeName = (name: string): string =>
		taken.has(name) ? safeToolName(`${ownPrefix(context.getNode())} ${name}`) : name;
	if (caller.raw('mode', 'each') === 'search')
		return searchOffers(context, settings, [freeName(SEARCH_NAMES[0]), freeName(SEARCH_NAMES[1])]);

	const only = taken.size === 0 ? wanted : undefined;
	const offers = await innerOffers(context, settings, {
		wanted: only,
		asked: wanted ?? requestedTool(context),
	});
	return offers.map((offer) => {
		if (!taken.has(offer.name)) return offer;
		const reason = `A tool named ${offer.name} is also connected beside "${own}". Remove that connection, or rename one.`;
		const problem = misconfigured(reason);
		return brokenOffer({ name: freeName(offer.name), options: settings.options, problem });
	});
}

export async function offerToolbox(caller: Caller, wanted?: string): Promise<Offer[]> {
	const own = caller.context.getNode().name;
	const name = wanted ?? (safeToolName(own) || 'toolbox');
	const broken = (problem: ErrorEnvelope): Offer[] => [brokenOffer({ name, options: {}, problem })];
	try {
		const early = whyNoToolkit(caller.context, 'ATDF Toolbox', 0);
		const offers = early ? [] : await offersOf(caller, own, wanted);
		// A call that names its tool comes from a host that can.
		const reason =
			early ?? whyNoToolkit(caller.context, 'ATDF Toolbox', wanted ? 1 : offers.length);
		return reason ? broken(misconfigured(reason)) : offers;
	} catch (error) {
		return broken(misconfiguredBy(error));
	}
}
