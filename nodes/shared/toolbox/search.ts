// Two tools in place of many. The many are fetched only when one of the two is called.
import {
	jsonSchemaOf,
	omit,
	parseDescription,
	search,
	toolNotFound,
	toolNotFoundAmong,
} from '../../../core';
import type { Offer } from '../call/offer';
import { offerOf, type Runner } from '../call/pipeline';
import type { ToolContext } from '../host/read/internals';
import { innerOffers } from './inner-offers';
import type { Settings } from './settings';

const searchTool = (callName: string): string => `
description: Finds the tools for a task, with their inputs. Then run one with ${callName}.
inputs:
  - { name: query, type: string, minLength: 1, description: What the tool should do. Words are matched, not meanings. }
  - { name: limit, type: integer, minimum: 1, maximum: 20, default: 5 }`;

const callTool = (searchName: string): string => `
description: Runs a tool that ${searchName} has found, or that an answer tells you to call.
inputs:
  - { name: name, type: string, minLength: 1 }
  - { name: arguments, type: object, default: {}, description: The tool's inputs as its inputSchema describes them. }`;

const NO_MATCH = {
	next_steps: 'No tool has these words. Search again with other words for the task.',
};

function searching(context: ToolContext, settings: Settings): Runner {
	return async ({ input }) => {
		const tools = (await innerOffers(context, settings)).map(({ name, tool, listing }) => {
			const { description, schema } = listing();
			return { name, description, inputSchema: jsonSchemaOf(schema), tool };
		});
		const found = search(tools, String(input.query), Number(input.limit));
		const value = found.map(({ listed }) => omit(listed, ['tool']));
		return { results: [{ value }], meta: value.length === 0 ? NO_MATCH : undefined };
	};
}

function calling(context: ToolContext, settings: Settings, searchName: string): Runner {
	return async ({ input, host }) => {
		const wanted = String(input.name);
		const offers = await innerOffers(context, settings, { wanted });
		const offer = offers.find(({ name }) => name === wanted);
		if (offer) return { ...(await offer.call(input.arguments, host)), origin: offer.origin };
		const names = offers.map(({ name }) => name);
		return {
			failure: toolNotFound(toolNotFoundAmong(wanted, names), `Find the name with ${searchName}.`),
		};
	};
}

export function searchOffers(
	context: ToolContext,
	settings: Settings,
	[searchName, callName]: [string, string],
): Offer[] {
	// The options about results, and the time limit, are for the tools behind these two.
	const { errorFormat, flagErrors, maxBytes, repair, showsFaults } = settings.options;
	const options = {
		errorFormat,
		flagErrors,
		maxBytes,
		repair,
		showsFaults,
		unknownFields: 'reject',
	} as const;
	const offer = (name: string, text: string, run: Runner, keepsTime = false): Offer =>
		offerOf(context, { name, options, keepsTime, tool: parseDescription(text) }, run);
	const caller = offer(
		callName,
		callTool(searchName),
		calling(context, settings, searchName),
		true,
	);
	// When it answers by itself, the arguments were meant for a tool whose secrets it does not know.
	const call: Offer['call'] = async (args, host) => {
		const written = await caller.call(args, host);
		return 'origin' in written ? written : { ...written, secrets: undefined };
	};
	return [
		offer(searchName, searchTool(callName), searching(context, settings)),
		{ ...caller, call },
	];
}
