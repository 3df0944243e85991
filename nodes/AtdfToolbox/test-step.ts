// "Execute step" says what is wrong with the Toolbox. It then calls the Tool to Test, or shows what is offered.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	asObject,
	formRows,
	formTypeOf,
	jsonSchemaOf,
	listSome,
	parseJson,
	pickedName,
	successEnvelope,
	type JsonObject,
} from '../../core';
import { atdfHostTool, type AtdfHostTool } from '../shared/call/atdf-tool';
import { Caller } from '../shared/call/caller';
import type { Listing, Offer, WrittenEnvelope } from '../shared/call/offer';
import { loggedCall } from '../shared/call/supply';
import { writeCall } from '../shared/call/write';
import { toNodeError } from '../shared/errors';
import { warning } from '../shared/hints';
import { hostZod } from '../shared/host/read/host-modules';
import { hasExpression } from '../shared/parameters';
import { contentsOf } from '../shared/toolbox/contents';
import { offersIn } from '../shared/toolbox/inner-offers';
import { readSettings, type Settings } from '../shared/toolbox/settings';
import { checkNames, checkWires, warningsAbout } from '../shared/toolbox/editor/findings';

const NO_CALLER =
	'A test has no caller, so a fixed input that depends on the caller has no value. To test a tool that has it, give it under Test Arguments.';

function settingsForTest(context: ISupplyDataFunctions): Settings {
	const caller = new Caller(context, 'listing');
	let isMissing = false;
	const settings = readSettings(caller, () => (isMissing = true));
	if (settings.fault) throw toNodeError(context, settings.fault, 0);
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

/** A row's box holds only text. For an input that takes no text, `5` or `true` means that value. */
function testArguments(context: ISupplyDataFunctions, offer: Offer): JsonObject {
	const inputSchema = jsonSchemaOf(offer.listing().schema);
	const entries = formRows(context.getNodeParameter('testArguments', 0, {})).flatMap(
		({ name, value = '' }) => {
			const input = pickedName(name);
			if (input === undefined) return [];
			const isText =
				typeof value !== 'string' || ['string', 'any'].includes(formTypeOf(inputSchema, input));
			return [[input, isText ? value : (parseJson(value) ?? value)]];
		},
	);
	return Object.fromEntries(entries) as JsonObject;
}

function testCall(
	context: ISupplyDataFunctions,
	offers: Offer[],
	name: string,
): () => Promise<WrittenEnvelope> {
	const offer = offers.find((each) => each.name === name);
	if (!offer) {
		const description = `The tools are: ${listSome(offers.map((each) => each.name))}.`;
		throw new NodeOperationError(
			context.getNode(),
			`Tool to Test is ${name}, but the Toolbox offers no such tool`,
			{ description },
		);
	}
	const args = testArguments(context, offer);
	return async () => {
		const written = await loggedCall(context, offer, args);
		if (written.fault) throw new NodeOperationError(context.getNode(), written.fault);
		return written;
	};
}

/** The one tool that n8n calls for Execute step. */
export async function supplyForTest(context: ISupplyDataFunctions): Promise<AtdfHostTool> {
	const settings = settingsForTest(context);
	checkWires(context);
	const supplied = await contentsOf(context);
	checkNames(context, settings, supplied);
	const all = offersIn(context, { ...settings, allowed: undefined }, supplied);
	const offers = offersIn(context, settings, supplied);
	const warnings = await warningsAbout(context, settings, { all, offers, tools: supplied.tools });
	context.addExecutionHints(...warnings.map(warning));
	const tested = pickedName(context.getNodeParameter('testTool', 0, ''));
	const call = tested
		? testCall(context, offers, tested)
		: async () => await loggedCall(context, { call: overview(offers) }, {});
	const listing = (): Listing => ({ description: '', schema: hostZod().object({}) });
	return atdfHostTool({ name: 'toolbox', listing, call });
}
