// What `tools/list` answers.
import type { IExecuteFunctions, INode } from 'n8n-workflow';

import {
	advertise,
	asText,
	cacheOf,
	envelopeSchema,
	expressionsIn,
	hasRole,
	isKind,
	isObject,
	jsonSchemaOf,
	kindOf,
	listedSchema,
	omit,
	orWaiting,
	toolOfSchema,
	traitsOf,
	withoutUndefined,
	type Advertised,
	type JsonObject,
} from '../../../core';
import { toolNodes } from '../../shared/host/read/connected-tools';
import { internal } from '../../shared/host/read/internals';
import { innerOffers } from '../../shared/toolbox/inner-offers';
import { offerToolbox, SEARCH_NAMES } from '../../shared/toolbox/offers';
import { readGrants, readSettings } from '../../shared/toolbox/settings';
import { Caller } from '../../shared/call/caller';
import type { Listing, Offer } from '../../shared/call/offer';
import type { McpTool } from '../libraries';

/** A schema that cannot be read, for example for a backreference in a pattern, is listed as n8n would list it. */
function inputSchemaOf(name: string, { advertised, schema }: Listing): JsonObject {
	const inputs: Advertised = advertised ?? advertise(toolOfSchema(name, schema)).schema;
	if (advertised || inputs.properties?.length) return listedSchema(inputs);
	return { properties: {}, ...jsonSchemaOf(schema), type: 'object' };
}

function outputSchemaOf({ tool, resultFields }: Offer, hasJobs: boolean): JsonObject | undefined {
	const success = tool?.outputSchema && envelopeSchema(tool.outputSchema, resultFields);
	return success && hasJobs ? orWaiting(success) : success;
}

function entryOf(offer: Offer, hasJobs: boolean): McpTool {
	const { name, tool } = offer;
	const listing = offer.listing();
	const given = offer.annotations?.() ?? {};
	const annotations = withoutUndefined({ ...given, title: asText(given.title) });
	return withoutUndefined({
		name,
		title: asText(tool?.forClients.title) ?? annotations.title,
		description: listing.description,
		inputSchema: inputSchemaOf(name, listing),
		outputSchema: outputSchemaOf(offer, hasJobs),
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

/** The last listing of each server for each set of rights, with the text of the workflow that it was made from. */
const kept = cacheOf<{ source: string; tools: McpTool[] }>(100);

/** A remote MCP server, or a tool node of an unknown kind, may have other tools the next time. */
const listsItsParameters = (node: INode): boolean =>
	kindOf(node).runs === 'node' ||
	isKind(node, 'atdfTool', 'toolbox', 'callWorkflow', 'code', 'think', 'calculator');

/** Such an expression is evaluated only for a call. Any other may give each caller a different listing. */
const onlyReadsArguments = (expression: string): boolean =>
	/\$fromAI\(/.test(expression) && !/\$(?!fromAI\()\w/.test(expression);

/** Hidden parameters whose expressions only the editor uses. */
const FOR_EDITOR = ['ownWorkflow', 'editedNode', 'inputsKey'];

function isSameForAll(node: INode): boolean {
	const expressions = expressionsIn(omit(node.parameters, FOR_EDITOR));
	return hasRole(node, 'atdf') ? expressions.length === 0 : expressions.every(onlyReadsArguments);
}

/**
 * A listing sets every tool node up, so it is kept while the workflow is unchanged, if it follows from the saved
 * workflow alone. A fault may pass, so a listing with one is not kept.
 */
async function cachedListing(
	context: IExecuteFunctions,
	list: () => Promise<{ tools: McpTool[]; hasFaults: boolean }>,
): Promise<McpTool[]> {
	const caller = new Caller(context, 'listing');
	const server = caller.node;
	const { id, nodes, connectionsBySourceNode, settings } = internal(context, 'workflow');
	const key = JSON.stringify([
		id,
		server.name,
		readGrants(caller)?.map(({ may, tools }) => [may, tools]),
	]);
	const source = JSON.stringify([nodes, connectionsBySourceNode, settings]);
	const last = kept.get(key);
	if (last?.source === source) return last.tools;

	const { tools, hasFaults } = await list();
	const below = toolNodes(context, server.name, -1);
	kept.delete(key);
	if (!hasFaults && below.every(listsItsParameters) && [server, ...below].every(isSameForAll))
		kept.set(key, { source, tools });
	return tools;
}

export async function mcpTools(context: IExecuteFunctions): Promise<McpTool[]> {
	return await cachedListing(context, async () => {
		const caller = new Caller(context, 'listing');
		const offers = await offerToolbox(caller);
		const isSearch = caller.raw('mode', 'each') === 'search';
		const reached = isSearch ? await innerOffers(context, readSettings(caller)) : offers;
		const { answersOnce } = traitsOf(caller.node);
		const withJobs = new Set(answersOnce ? offers.map(({ goesWith }) => goesWith) : []);
		return {
			tools: (isSearch ? withSearchEffects(offers, reached) : offers).map((offer) =>
				entryOf(offer, withJobs.has(offer.name)),
			),
			hasFaults: reached.some(({ problem }) => problem),
		};
	});
}
