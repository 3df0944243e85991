// "Execute step" shows the owner what the Toolbox offers, and what is wrong.
import type { ISupplyDataFunctions } from 'n8n-workflow';

import { asObject, jsonSchemaOf, successEnvelope } from '../../core';
import { atdfHostTool, type AtdfHostTool } from '../shared/call/atdf-tool';
import { Caller } from '../shared/call/caller';
import type { Listing } from '../shared/call/offer';
import { loggedCall } from '../shared/call/supply';
import { writeCall } from '../shared/call/write';
import { toNodeError } from '../shared/errors';
import { warning } from '../shared/hints';
import { hostZod } from '../shared/host/read/host-modules';
import { hasExpression } from '../shared/parameters';
import { checkWires, warningsAbout } from './findings';
import { innerOffers } from './inner-offers';
import { readSettings } from './settings';

export async function supplyOverview(context: ISupplyDataFunctions): Promise<AtdfHostTool> {
	const caller = new Caller(context, 'listing');
	const settings = readSettings(caller);
	if (settings.fault) throw toNodeError(context, settings.fault, 0);
	checkWires(context);
	// A test has no caller to choose the allowed tools for.
	if (hasExpression(asObject(caller.raw('options', {})).allowedTools)) settings.allowed = undefined;
	const all = await innerOffers(context, { ...settings, allowed: undefined });
	const offers = settings.allowed ? await innerOffers(context, settings) : all;
	const warnings = await warningsAbout(context, settings, { all, offers });
	context.addExecutionHints(...warnings.map(warning));
	const tools = offers.map((offer) => {
		const { description, schema } = offer.listing();
		return { name: offer.name, description, inputSchema: jsonSchemaOf(schema) };
	});
	const name = 'toolbox';
	const call = async (): ReturnType<typeof writeCall> =>
		await writeCall({ name, options: {} }, () => ({ envelope: successEnvelope(tools) }));
	const listing = (): Listing => ({ description: '', schema: hostZod().object({}) });
	return atdfHostTool({ name, listing, call: async () => await loggedCall(context, { call }, {}) });
}
