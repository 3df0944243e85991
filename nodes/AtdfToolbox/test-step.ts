// "Execute step" shows the owner what the Toolbox offers, and what is wrong.
import type { ISupplyDataFunctions } from 'n8n-workflow';

import { asObject, jsonSchemaOf, listSome, successEnvelope } from '../../core';
import { Caller } from '../shared/call/caller';
import { answerWith } from '../shared/call/answer';
import type { Offer } from '../shared/call/offer';
import { loggedCall } from '../shared/call/supply';
import { toNodeError } from '../shared/errors';
import { warning } from '../shared/hints';
import { hostZod } from '../shared/n8n/host-modules';
import { plainTool, type PlainTool } from '../shared/n8n/plain-tool';
import { hasExpression } from '../shared/parameters';
import { contentsOf } from './contents';
import { definitionsOf } from './descriptions';
import { innerOffers } from './inner-offers';
import { readSettings, type Settings } from './settings';

async function unusedDefinitions(
	context: ISupplyDataFunctions,
	settings: Settings,
): Promise<string[]> {
	if (settings.definitions.size === 0) return [];
	const { tools } = await contentsOf(context);
	const used = new Set(
		tools.flatMap((inner) => definitionsOf(inner, settings)).map(({ name }) => name),
	);
	return [...settings.definitions.keys()].filter((name) => !used.has(name));
}

function unknownNames({ allowed = new Set() }: Settings, all: Offer[]): string[] {
	const names = all.map(({ name }) => name);
	return [...allowed]
		.filter((name) => !names.includes(name))
		.map((name) => `Allowed Tools names ${name}, but the tools are: ${listSome(names)}.`);
}

export async function supplyOverview(context: ISupplyDataFunctions): Promise<PlainTool> {
	const caller = new Caller(context, 'listing');
	const settings = readSettings(caller);
	if (settings.fault) throw toNodeError(context, settings.fault, 0);
	// A test has no caller to choose the allowed tools for.
	if (hasExpression(asObject(caller.raw('options', {})).allowedTools)) settings.allowed = undefined;
	const all = await innerOffers(context, { ...settings, allowed: undefined });
	const offers = settings.allowed ? await innerOffers(context, settings) : all;
	const warnings = [
		...offers.flatMap(({ name, problem }) => (problem ? `${name}: ${problem.data.message}` : [])),
		...unknownNames(settings, all),
		...(await unusedDefinitions(context, settings)).map(
			(name) => `Definitions describes ${name}, but no connected tool has that name.`,
		),
	];
	context.addExecutionHints(...warnings.map(warning));
	const tools = offers.map((offer) => {
		const { description, schema } = offer.listing();
		return { name: offer.name, description, inputSchema: jsonSchemaOf(schema) };
	});
	const name = 'toolbox';
	const call = async (): ReturnType<typeof answerWith> =>
		await answerWith({ name, options: {} }, () => ({ envelope: successEnvelope(tools) }));
	const listing = { description: '', schema: hostZod().object({}) };
	return plainTool({ name }, listing, async () => await loggedCall(context, { call }, {}));
}
