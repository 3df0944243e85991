// Runs the sub-workflow and waits for its end or its first pause.
import { sleep } from 'n8n-workflow';

import { judge, listSome, misconfigured, stopped, waiting } from '../../core';
import type { Result, Runner, RunRequest } from '../shared/call/pipeline';
import { asIfAwaited, endedWith, fromOutputs, threw } from '../shared/call/sub-workflow-result';
import { park, resumedOutputs } from '../shared/host/patches/parked-call';
import { asParent, executeSubWorkflow } from '../shared/host/patches/sub-workflow';
import type { ToolContext } from '../shared/host/read/internals';
import { readTrigger, type Trigger } from '../shared/host/read/executions/called-nodes';
import { readExecution } from '../shared/host/read/executions/stored-execution';
import type { WorkflowSetup } from './setup';

type Try = (request: RunRequest) => Promise<Result>;

export const quoted = (names: string[]): string => listSome(names.map((name) => `"${name}"`));

/** A trigger that lists fields drops every other input, so the work would run with `null` in its place. */
export const droppedBy = ({ fields }: Trigger, given: string[]): string[] =>
	fields ? given.filter((name) => !fields.includes(name)) : [];

/** The result of a call that must not start, because the trigger drops an input or cannot be read. */
async function refusal(
	context: ToolContext,
	{ workflowId, neededFields }: WorkflowSetup,
	isFirstTry: boolean,
): Promise<Result | undefined> {
	if (neededFields.length === 0) return undefined;
	try {
		const trigger = await readTrigger(workflowId, context.getMode());
		if (trigger.fault) return { failure: misconfigured(trigger.fault) };
		const dropped = droppedBy(trigger, neededFields);
		if (dropped.length === 0) return undefined;
		const outcome = isFirstTry ? 'This call has not run.' : 'This call was not tried again.';
		const cause = `The trigger of its sub-workflow has no field for ${quoted(dropped)}, so it drops that input. ${outcome}`;
		return { failure: misconfigured(cause) };
	} catch (error) {
		return threw(error, workflowId);
	}
}

function isWorthRetrying(result: Result): boolean {
	if (result.failure || !result.isThrown) return false;
	return judge(result.results[0] ?? {}).envelope?.data.code !== 'TOOL_MISCONFIGURED';
}

/**
 * Checks the trigger and starts the sub-workflow, as often as Retry On Fail says. n8n applies that setting
 * only to a node that throws. A timeout or a cancellation ends the tries, but cannot stop a running one.
 */
export function inTries(context: ToolContext, setup: WorkflowSetup, start: Try): Try {
	return async (request) => {
		const earlierTries: Result['earlierTries'] = [];
		for (let tries = 1; !request.signal?.aborted; tries++) {
			const result = {
				...((await refusal(context, setup, tries === 1)) ?? (await start(request))),
				earlierTries,
			};
			if (!isWorthRetrying(result)) return result;
			// The bounds are those of n8n's own Retry On Fail.
			const { retryOnFail, maxTries = 3, waitBetweenTries = 1000 } = context.getNode();
			if (!retryOnFail || tries >= Math.min(5, Math.max(2, maxTries))) return result;
			const pause = Math.min(5000, waitBetweenTries);
			if (Date.now() + pause >= request.until) return result;
			earlierTries.push(result.subExecution?.executionId);
			await sleep(pause);
			if (request.signal?.aborted) return { ...result, earlierTries: earlierTries.slice(0, -1) };
		}
		return { failure: stopped() };
	};
}

/** With `parks`, the calling execution pauses too, and `resumedRunner` answers when both go on. */
export function subWorkflowRunner(
	context: ToolContext,
	setup: WorkflowSetup,
	parks: boolean,
): Runner {
	const { workflowId } = setup;
	return inTries(context, setup, async ({ input, signal }): Promise<Result> => {
		const parent = { ...asParent(context), shouldResume: parks };
		// After a timeout the caller has its answer, and a later pause must not hold it or wake it.
		if (parks)
			signal?.addEventListener('abort', () => (parent.shouldResume = false), { once: true });
		try {
			const executed = await executeSubWorkflow(context, workflowId, input, parent);
			const { executionId, data, waitTill } = executed;
			const subExecution = { executionId, workflowId };
			// A paused sub-workflow returns its Wait node's input as if it had finished.
			if (!waitTill)
				return { subExecution, ...(await endedWith(context, subExecution, data, input)) };
			if (parent.shouldResume) await park(context, executionId);
			return { subExecution, failure: waiting() };
		} catch (error) {
			return threw(error, workflowId);
		}
	});
}

export function resumedRunner(
	context: ToolContext,
	workflowId: string,
	executionId: string,
): Runner {
	return async () => {
		const subExecution = { executionId, workflowId };
		const { state, data } = await readExecution(context, executionId);
		if (state === 'ended' && data) return await asIfAwaited(context, data, subExecution);
		return { subExecution, ...fromOutputs(resumedOutputs(context)) };
	};
}
