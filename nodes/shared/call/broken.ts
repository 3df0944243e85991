import { LACKS_CLAIM, ProblemError, toolNotFound, toolNotFoundAmong } from '../../../core';
import { listingOf } from './listing';
import type { Offer } from './offer';
import type { BrokenSetup } from './setup';
import { namedFor, writeCall } from './write';

/** A tool that keeps its place in the list, and answers every call with what is wrong. */
export function brokenOffer(setup: BrokenSetup): Offer {
	const { name, problem, cause } = setup;
	return {
		name,
		problem,
		lacksClaim: cause instanceof ProblemError && cause.problem.rule === LACKS_CLAIM,
		listing: () => listingOf(setup),
		call: async (_args, host) => writeCall(namedFor(setup, host), { envelope: problem }),
	};
}

/**
 * Finds the offer that a call names, or makes one that answers "tool not found". A lone broken offer matches
 * any name, because a node that broke after it was listed may have lost its name.
 */
export function offerNamed(name: string | undefined, offers: Offer[]): Offer {
	const [first, second] = offers;
	const named = offers.find((offer) => offer.name === name);
	if (named) return named;
	if (first && !second && (name === undefined || first.problem)) return first;
	const names = offers.map((offer) => offer.name);
	const problem = toolNotFound(toolNotFoundAmong(name ?? '', names));
	return brokenOffer({ name: name ?? '', options: {}, problem });
}
