// "Execute step" in the editor, where the author calls the tool and not an agent.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import { isObject, parseJson, type JsonObject } from '../../core';
import { Caller } from '../shared/call/caller';
import { loggedCall } from '../shared/call/supply';
import { toNodeError } from '../shared/errors';
import { warning } from '../shared/hints';
import { plainTool, type PlainTool } from '../shared/n8n/plain-tool';
import { MissingFixedInput } from './fixed-inputs';
import { offersOf } from './offer';
import { readSetup } from './setup';

function testArguments(context: ISupplyDataFunctions): JsonObject {
	const given = context.getNodeParameter('testArguments', 0, '{}');
	const args = typeof given === 'string' ? parseJson(given.trim() || '{}') : given;
	if (isObject(args)) return args;
	throw new NodeOperationError(context.getNode(), 'Test Arguments is not a JSON object', {
		description: 'Write the inputs as JSON, such as { "order_id": "A-1042" }.',
	});
}

/** A test has no request, so there a value that comes from the caller is one of the test arguments. */
function setupForTest(caller: Caller): ReturnType<typeof readSetup> {
	const setup = readSetup(caller);
	if (!(setup.problem && setup.cause instanceof MissingFixedInput)) return setup;
	caller.context.addExecutionHints(
		warning(
			'A test has no caller, so Fixed Inputs was left out. Put its values in Test Arguments.',
		),
	);
	const open = readSetup(caller, () => undefined);
	return open.problem ? open : { ...open, options: { ...open.options, unknownFields: 'keep' } };
}

/** Here a broken set-up is a node error: there is no server to take down, and a green tick would mislead. */
export function supplyForTest(context: ISupplyDataFunctions): PlainTool {
	const caller = new Caller(context, 'listing');
	const setup = setupForTest(caller);
	if (setup.problem) throw toNodeError(context, setup.cause, 0);
	const args = testArguments(context);
	const [offer] = offersOf(caller, setup);
	return plainTool(offer, offer.listing(), async () => await loggedCall(context, offer, args));
}
