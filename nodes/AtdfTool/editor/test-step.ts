// "Execute step" in the editor, where the author calls the tool and not an agent.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import { toYaml, traitsOf } from '../../../core';
import { atdfHostTool, type AtdfHostTool } from '../../shared/call/atdf-tool';
import { Caller } from '../../shared/call/caller';
import type { WrittenEnvelope } from '../../shared/call/offer';
import { withResultHints } from '../../shared/call/result-hints';
import { loggedCall } from '../../shared/call/supply';
import { toNodeError } from '../../shared/errors';
import { blankHints, foldedText, warning } from '../../shared/hints';
import { offersOf } from '../offer';
import { readSetup } from '../setup';
import { checkBeforeRun } from './findings';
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

/** Here a broken set-up is a node error: there is no server to take down, and a green tick would mislead. */
export async function supplyForTest(context: ISupplyDataFunctions): Promise<AtdfHostTool> {
	const caller = new Caller(context, 'listing');
	const setup = setupForTest(caller);
	if (setup.problem) throw toNodeError(context, setup.cause, 0);
	const { hasForm, keepsForm } = traitsOf(caller.node);
	if (hasForm) await checkBeforeRun(context, setup);
	context.addExecutionHints(...blankHints(caller.node, setup.tool, setup.fixedInputs));
	// Later versions keep their form when Describe With is switched, and show it as ATDF there.
	if (setup.form && !keepsForm) {
		const atdf = toYaml({ tool_id: setup.name, ...setup.form });
		context.addExecutionHints(
			...foldedText('This tool as ATDF', 'Copy this before you switch Describe With.', atdf),
		);
	}
	const args = testArguments(context);
	const [offer] = offersOf(caller, setup);
	const call = async (): Promise<WrittenEnvelope> => {
		const hinting = withResultHints(context, offer, 'the options Result Fields to Keep or to Hide');
		const written = await loggedCall(context, hinting, args);
		if (written.fault) throw new NodeOperationError(context.getNode(), written.fault);
		return written;
	};
	return atdfHostTool({ ...offer, call });
}
