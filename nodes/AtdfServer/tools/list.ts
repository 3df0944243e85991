// What `tools/list` answers.
import type { IExecuteFunctions } from 'n8n-workflow';

import {
	advertise,
	asText,
	envelopeSchema,
	isObject,
	jsonSchemaOf,
	listedSchema,
	toolOfSchema,
	withoutUndefined,
	type Advertised,
	type JsonObject,
} from '../../../core';
import { innerOffers } from '../../shared/toolbox/inner-offers';
import { SEARCH_NAMES } from '../../shared/toolbox/neighbours';
import { offerToolbox } from '../../shared/toolbox/offers';
import { readSettings } from '../../shared/toolbox/settings';
import { Caller } from '../../shared/call/caller';
import type { Listing, Offer } from '../../shared/call/offer';
import type { McpTool } from '../libraries';
import { cachedListing } from './list-cache';

/** A schema that cannot be read, for example for a backreference in a pattern, is listed as n8n would list it. */
function inputSchemaOf(name: string, { advertised, schema }: Listing): JsonObject {
	const inputs: Advertised = advertised ?? advertise(toolOfSchema(name, schema)).schema;
	if (advertised || inputs.properties?.length) return listedSchema(inputs);
	return { properties: {}, ...jsonSchemaOf(schema), type: 'object' };
}

function entryOf(offer: Offer): McpTool {
	const { name, tool } = offer;
	const listing = offer.listing();
	const given = offer.annotations?.() ?? {};
	const annotations = withoutUndefined({ ...given, title: asText(given.title) });
	return withoutUndefined({
		name,
		title: asText(tool?.forClients.title) ?? annotations.title,
		description: listing.description,
		inputSchema: inputSchemaOf(name, listing),
		outputSchema: tool?.outputSchema && envelopeSchema(tool.outputSchema),
		annotations: Object.keys(annotations).length > 0 ? annotations : undefined,
		_meta: isObject(tool?.forClients._meta) ? tool.forClients._meta : undefined,
	}) as McpTool;
}

/** Searching changes nothing. Calling changes nothing only if that is known of every tool that it reaches. */
function withSearchEffects(offers: Offer[], reached: Offer[]): Offer[] {
	const onlyReads = reached.every((offer) => offer.annotations?.().readOnlyHint === true);
	return offers.map((offer) => ({
		...offer,
		annotations: () => ({ readOnlyHint: offer.name === SEARCH_NAMES[0] || onlyReads }),
	}));
}

/** The tools that this request's caller may use. */
export async function mcpTools(context: IExecuteFunctions): Promise<McpTool[]> {
	return await cachedListing(context, async () => {
		const caller = new Caller(context, 'listing');
		const offers = await offerToolbox(caller);
		const isSearch = caller.raw('mode', 'each') === 'search';
		const reached = isSearch ? await innerOffers(context, readSettings(caller)) : offers;
		return {
			tools: (isSearch ? withSearchEffects(offers, reached) : offers).map(entryOf),
			hasFaults: reached.some(({ problem }) => problem),
		};
	});
}
