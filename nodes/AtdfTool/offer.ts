import type { Caller } from '../shared/call/caller';
import type { Offer } from '../shared/call/offer';
import { brokenOffer, offerOf } from '../shared/call/pipeline';
import { subWorkflowRunner } from './run';
import { readSetup } from './setup';

export function offersOf(
	{ context }: Caller,
	setup: ReturnType<typeof readSetup>,
): [Offer, ...Offer[]] {
	if (setup.problem) return [brokenOffer(setup)];
	return [offerOf(context, setup, subWorkflowRunner(context, setup.workflowId))];
}

export const offerWorkflow = (caller: Caller): Offer[] => offersOf(caller, readSetup(caller));
