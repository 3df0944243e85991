import { misconfigured, resultName } from '../../core';
import { brokenOffer } from '../shared/call/broken';
import type { Caller } from '../shared/call/caller';
import { claimNames } from '../shared/call/names';
import type { Offer } from '../shared/call/offer';
import { offerOf, type Runner } from '../shared/call/pipeline';
import type { BrokenSetup } from '../shared/call/setup';
import { misconfiguredBy } from '../shared/errors';
import { canPark, waitedFor } from '../shared/host/patches/parked-call';
import { whyNoToolkit } from '../shared/host/read/abilities';
import { unsupported, type ToolContext } from '../shared/host/read/internals';
import { canReadExecutions } from '../shared/host/read/executions/stored-execution';
import { jobOffers } from './jobs';
import { resumedRunner, subWorkflowRunner } from './run';
import { readSetup, type WorkflowSetup } from './setup';

type Offered = [Offer, ...Offer[]];

function asJob(context: ToolContext, setup: WorkflowSetup): Offered {
	const reason = whyNoToolkit(context, 'Slow Calls set to Job', 2);
	if (!reason && canReadExecutions(context)) return jobOffers(context, setup);
	const problem = misconfigured(reason ?? unsupported('a tool the executions of its jobs').message);
	return [brokenOffer({ ...setup, problem })];
}

/** The offers of a broken node. With jobs, the tool that fetches results stays and reports the fault too. */
function broken(setup: BrokenSetup & Pick<WorkflowSetup, 'options'>): Offered {
	const { name, options } = setup;
	if (options.slowCalls !== 'job') return [brokenOffer(setup)];
	return [
		brokenOffer(setup),
		{ ...brokenOffer({ ...setup, name: resultName(name) }), goesWith: name },
	];
}

export function offersOf({ context }: Caller, setup: WorkflowSetup | BrokenSetup): Offered {
	if (setup.problem) return broken(setup);
	const { tool, options, workflowId } = setup;
	const unchosen: Runner = async () => ({ failure: misconfigured('No sub-workflow is chosen.') });
	if (!workflowId) return [offerOf(context, setup, unchosen)];
	if (options.slowCalls === 'job') return asJob(context, setup);

	const parks = options.slowCalls === 'pause' && canPark(context);
	const executionId = parks ? waitedFor(context) : undefined;
	if (executionId === undefined)
		return [offerOf(context, setup, subWorkflowRunner(context, setup, parks))];
	// The rules are skipped: they passed at the start, and one that compares with `now` may fail by now.
	const started = { ...setup, tool: { ...tool, rules: [] } };
	return [offerOf(context, started, resumedRunner(context, workflowId, executionId))];
}

export function offerWorkflow(caller: Caller): Offer[] {
	const setup = readSetup(caller);
	const { options } = setup;
	try {
		const offers = offersOf(caller, setup);
		const clash = claimNames(
			caller.context,
			caller.node,
			offers.map(({ name }) => name),
		);
		if (!clash) return offers;
		const problem = misconfigured(clash.reason);
		if (!clash.freeName) return broken({ name: setup.name, options, problem });
		return [brokenOffer({ name: clash.freeName, options, problem })];
	} catch (error) {
		return broken({ ...setup, problem: misconfiguredBy(error) });
	}
}
