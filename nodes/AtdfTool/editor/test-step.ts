// "Execute step" in the editor, where the author calls the tool and not an agent.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import { toYaml, traitsOf } from '../../../core';
import { atdfHostTool, type AtdfHostTool } from '../../shared/call/atdf-tool';
import { Caller } from '../../shared/call/caller';
import { callNow, type Offer, type WrittenEnvelope } from '../../shared/call/offer';
import { loggedCall } from '../../shared/call/supply';
import { toNodeError } from '../../shared/errors';
import { foldedText, warning } from '../../shared/hints';
import { offersOf } from '../offer';
import { readSetup, type WorkflowSetup } from '../setup';
import { checkAfterRun, checkBeforeRun } from './findings';
import { testArguments } from './test-form';

/**
 * Reads the set-up for a test. If Fixed Inputs needs a caller's data, it is left out, and the owner gives its
 * values in Test Arguments.
 */
function setupForTest(caller: Caller): ReturnType<typeof readSetup> {
	let isMissing = false;
	const setup = readSetup(caller, () => (isMissing = true));
	if (setup.problem || !isMissing) return setup;
	caller.context.addExecutionHints(
		warning(
			'A test has no caller, so a fixed input that depends on the caller has no value. Give it one under Test Arguments.',
		),
	);
	return { ...setup, options: { ...setup.options, unknownFields: 'keep' } };
}

/** Wraps the offer so that a test also warns of dropped inputs, and shows the form as ATDF. */
function forOwner(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
	offer: Offer,
): Pick<Offer, 'call'> {
	const { name, form } = setup;
	return {
		async call(args): Promise<WrittenEnvelope> {
			const written = await callNow(offer, args);
			if (!written.fault)
				await checkAfterRun(context, setup, written.metadata?.subExecution?.executionId);
			// Version 3 keeps its form when Describe With is switched, and shows it as ATDF there.
			if (form && !traitsOf(context.getNode()).keepsForm) {
				const atdf = toYaml({ tool_id: name, ...form });
				context.addExecutionHints(
					...foldedText('This tool as ATDF', 'Copy this before you switch Describe With.', atdf),
				);
			}
			return written;
		},
	};
}

/** Here a broken set-up is a node error: there is no server to take down, and a green tick would mislead. */
export async function supplyForTest(context: ISupplyDataFunctions): Promise<AtdfHostTool> {
	const caller = new Caller(context, 'listing');
	const setup = setupForTest(caller);
	if (setup.problem) throw toNodeError(context, setup.cause, 0);
	const speaksToOwner = traitsOf(context.getNode()).hasForm;
	if (speaksToOwner) await checkBeforeRun(context, setup);
	const args = testArguments(context);
	const [offer] = offersOf(caller, setup);
	const tested = speaksToOwner ? forOwner(context, setup, offer) : offer;
	const call = async (): Promise<WrittenEnvelope> => {
		const written = await loggedCall(context, tested, args);
		if (written.fault) throw new NodeOperationError(context.getNode(), written.fault);
		return written;
	};
	return atdfHostTool({ ...offer, call });
}
