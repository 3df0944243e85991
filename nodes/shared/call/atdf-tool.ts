// n8n takes any object with a name, a schema and `invoke` for a tool. A LangChain tool would refuse bad
// arguments itself, with an error that is no envelope.
import type { JsonObject } from '../../../core';
import { historyMetadata } from '../host/patches/agent-history';
import { callNow, type Listing, type Offer } from './offer';

export interface AtdfHostTool extends Listing {
	name: string;
	/** A Toolbox that this node is connected to calls the offer directly. n8n itself calls `invoke`. */
	atdfOffer: Offer;
	metadata: object;
	invoke(args: unknown, config?: unknown): Promise<JsonObject | string>;
}

export const offerBehind = (tool: object): Offer | undefined =>
	(tool as Partial<AtdfHostTool>).atdfOffer;

export function atdfHostTool(offer: Offer): AtdfHostTool {
	const listing = offer.listing();
	return {
		name: offer.name,
		atdfOffer: offer,
		...listing,
		metadata: historyMetadata(() => 'tool' in (Object(listing.schema).shape ?? {})),
		async invoke(args, config) {
			const { json, flag } = await callNow(offer, args);
			// AI Agent 2 passes a config, and takes nothing but text.
			return config === undefined ? { ...json, ...flag } : JSON.stringify(json);
		},
	};
}
