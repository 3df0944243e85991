// "Execute step" says what is wrong with the Toolbox. It then calls the Tool to Test, or shows what is offered.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	asObject,
	formRows,
	formTypeOf,
	jsonSchemaOf,
	listSome,
	pickedName,
	readPick,
	successEnvelope,
	toolsPicked,
	valueOfText,
	type Held,
	type JsonObject,
} from '../../core';
import { atdfHostTool, type AtdfHostTool } from '../shared/call/atdf-tool';
import { Caller } from '../shared/call/caller';
import type { Listing, Offer, WrittenEnvelope } from '../shared/call/offer';
import { withResultHints } from '../shared/call/result-hints';
import { loggedCall } from '../shared/call/supply';
import { writeCall } from '../shared/call/write';
import { warning } from '../shared/hints';
import { whyNoToolkit } from '../shared/host/read/abilities';
import { hostZod } from '../shared/host/read/host-modules';
import { hasExpression } from '../shared/parameters';
import { contentsOf } from '../shared/toolbox/contents';
import { offersIn } from '../shared/toolbox/inner-offers';
import { SEARCH_NAMES } from '../shared/toolbox/offers';
import { readSettings, type Settings } from '../shared/toolbox/settings';
import { checkWires, showProblems, warningsAbout } from '../shared/toolbox/editor/findings';

const NO_CALLER =
	'A test has no caller, so a fixed input that depends on the caller has no value. To test a tool that has it, give it under Test Arguments.';

function settingsForTest(context: ISupplyDataFunctions): Settings {
	const caller = new Caller(context, 'listing');
	let isMissing = false;
	const settings = readSettings(caller, () => (isMissing = true));
	if (isMissing) context.addExecutionHints(warning(NO_CALLER));
	// If Allowed Tools is an expression, it is ignored, because a test has no caller to evaluate it for.
	const isForCaller = hasExpression(asObject(caller.raw('options', {})).allowedTools);
	return isForCaller ? { ...settings, allowed: undefined } : settings;
}

function overview(offers: Offer[]): Offer['call'] {
	const tools = offers.map((offer) => {
		const { description, schema } = offer.listing();
		return { name: offer.name, description, inputSchema: jsonSchemaOf(schema) };
	});
	return async () =>
		writeCall({ name: 'toolbox', options: {} }, { envelope: successEnvelope(tools) });
}

function testArguments(context: ISupplyDataFunctions, offer: Offer, held?: Held): JsonObject {
	const inputSchema = jsonSchemaOf(offer.listing().schema);
	const rows = formRows(context.getNodeParameter('testArguments', 0, {}));
	const entries = rows.flatMap(({ name, value = '' }) => {
		const picked = pickedName(name);
		if (picked === undefined) return [];
		const input = held?.nameOf?.(picked) ?? picked;
		return [
			[
				input,
				typeof value === 'string' ? valueOfText(value, formTypeOf(inputSchema, input)) : value,
			],
		];
	});
	return Object.fromEntries(entries) as JsonObject;
}

function testCall(
	context: ISupplyDataFunctions,
	offers: Offer[],
	helds: Map<string, Held>,
	picked: unknown,
): () => Promise<WrittenEnvelope> {
	const tools = offers.map((each) => ({ ...each, node: each.origin ?? context.getNode() }));
	const [offer] = toolsPicked(picked, tools);
	if (!offer) {
		const description = `The tools are: ${listSome(offers.map((each) => each.name))}.`;
		throw new NodeOperationError(
			context.getNode(),
			`Tool to Test is ${readPick(picked).name}, but the Toolbox offers no such tool`,
			{ description },
		);
	}
	const args = testArguments(context, offer, helds.get(offer.name));
	return async () => {
		const hinting = withResultHints(context, offer, 'Result Fields');
		const written = await loggedCall(context, hinting, args);
		if (written.fault) throw new NodeOperationError(context.getNode(), written.fault);
		return written;
	};
}

/** The one tool that n8n calls for Execute step. */
export async function supplyForTest(context: ISupplyDataFunctions): Promise<AtdfHostTool> {
	const settings = settingsForTest(context);
	checkWires(context);
	const supplied = await contentsOf(context);
	const helds = showProblems(context, context, settings, supplied);
	const offers = offersIn(context, settings, supplied);
	const isSearch = context.getNode().parameters.mode === 'search';
	const reason = whyNoToolkit(
		context,
		'ATDF Toolbox',
		isSearch ? SEARCH_NAMES.length : offers.length,
	);
	if (reason) throw new NodeOperationError(context.getNode(), reason);
	context.addExecutionHints(...(await warningsAbout(context, offers, helds)).map(warning));

	const tested = context.getNodeParameter('testTool', 0, '');
	const call = pickedName(tested)
		? testCall(context, offers, helds, tested)
		: async () => await loggedCall(context, { call: overview(offers) }, {});
	const listing = (): Listing => ({ description: '', schema: hostZod().object({}) });
	return atdfHostTool({ name: 'toolbox', listing, call });
}
