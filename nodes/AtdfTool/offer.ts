import type { Caller } from '../shared/call/caller';
import type { Offer } from '../shared/call/offer';
import { brokenOffer, offerOf } from '../shared/call/pipeline';
import { subWorkflowRunner } from './run';
import { readSetup } from './setup';

export function offerWorkflow(caller: Caller, setup = readSetup(caller)): Offer {
	if (setup.problem) return brokenOffer(setup);
	return offerOf(caller.context, setup, subWorkflowRunner(caller.context, setup.workflowId));
}
