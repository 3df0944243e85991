// A trigger that lists fields drops every other input, so after a field is renamed the work runs with `null`.
// n8n shows a running node no other workflow, but a stored execution shows what its trigger let through.
// So we look at an execution now and then, and remember what we saw.
import { listSome, misconfigured, withMeta, type ErrorEnvelope } from '../../core';
import { brokenOffer } from '../shared/call/broken';
import { callNow, type CallHost, type Offer, type WrittenEnvelope } from '../shared/call/offer';
import type { ToolContext } from '../shared/host/read/internals';
import { storedExecution } from '../shared/host/read/executions/stored-execution';
import { keptByTrigger } from '../shared/host/read/executions/trigger-item';
import type { WorkflowSetup } from './setup';

/** How long a look counts, and so how soon after publishing a change is noticed. */
const FRESH_MS = 10_000;
const MOST_UNSEEN = 1000;

interface Look {
	/** The only fields that the trigger let through. Unset if it took all, or the execution was not saved. */
	kept?: string[];
	startedAt: number;
	seenAt: number;
}

/** The latest look at each published sub-workflow, by its ID. */
const looks = new Map<string, Look>();

/** The jobs that had stored nothing yet when they were due for a look, each with the fields that it needs. */
const unseen = new Map<string, string[]>();

const droppedBy = (kept: string[] | undefined, needed: string[]): string[] =>
	kept ? needed.filter((name) => !kept.includes(name)) : [];

function changedTrigger(dropped: string[], hasRun: boolean): ErrorEnvelope {
	const names = listSome(dropped.map((name) => `"${name}"`));
	const effect = hasRun ? 'The work has run without it.' : 'This call has not run.';
	return misconfigured(
		`The trigger of its sub-workflow has no field for ${names}, so it drops that input. ${effect}`,
	);
}

/** Watches the calls of one tool. */
class TriggerWatch {
	constructor(
		private readonly context: ToolContext,
		private readonly setup: WorkflowSetup,
	) {}

	/** For a call that starts the sub-workflow. */
	async start(offer: Offer, args: unknown, host?: CallHost): Promise<WrittenEnvelope> {
		const { workflowId, neededFields } = this.setup;
		// A run in the editor uses the sub-workflow's draft, which is changed from one moment to the next.
		const isDraft = ['manual', 'chat'].includes(this.context.getMode());
		const last = isDraft ? undefined : looks.get(workflowId);
		const startedAt = Date.now();
		const dropped = droppedBy(last?.kept, neededFields);
		if (last && dropped.length > 0 && startedAt - last.seenAt < FRESH_MS)
			return await this.refuse(changedTrigger(dropped, false), host);

		const written = await callNow(offer, args, host);
		const id = written.metadata?.subExecution?.executionId;
		const isKnownToFit = last && dropped.length === 0 && startedAt - last.startedAt < FRESH_MS;
		if (id === undefined || isKnownToFit) return written;
		const seen = await this.look(id);
		if (!seen) {
			unseen.set(id, neededFields);
			if (unseen.size > MOST_UNSEEN) unseen.delete([...unseen.keys()][0] ?? '');
			return written;
		}
		if (!isDraft && startedAt >= (looks.get(workflowId)?.startedAt ?? 0))
			looks.set(workflowId, { ...seen, startedAt, seenAt: Date.now() });
		return await this.judge(written, droppedBy(seen.kept, neededFields), host);
	}

	/** For a call that fetches the result of an earlier one. `needed` is unset if the tool may have changed since. */
	async fetch(
		written: WrittenEnvelope,
		host?: CallHost,
		needed?: string[],
	): Promise<WrittenEnvelope> {
		const id = written.metadata?.subExecution?.executionId;
		const fields = id === undefined ? undefined : (needed ?? unseen.get(id));
		if (id === undefined || !fields) return written;
		return await this.judge(written, droppedBy((await this.look(id))?.kept, fields), host);
	}

	/** Undefined while nothing can be told. The work is done, so a failed query must not make it a failure. */
	private async look(id: string): Promise<Pick<Look, 'kept'> | undefined> {
		try {
			const stored = await storedExecution(this.context, id);
			const isEmpty = stored && Object.keys(stored.resultData.runData).length === 0;
			return isEmpty ? undefined : { kept: keptByTrigger(stored) };
		} catch {
			return undefined;
		}
	}

	private async judge(
		written: WrittenEnvelope,
		dropped: string[],
		host?: CallHost,
	): Promise<WrittenEnvelope> {
		if (dropped.length === 0) return written;
		const { metadata } = written;
		const execution_id = metadata?.subExecution?.executionId;
		const problem = withMeta(changedTrigger(dropped, true), { execution_id });
		return { ...(await this.refuse(problem, host)), metadata };
	}

	private async refuse(problem: ErrorEnvelope, host?: CallHost): Promise<WrittenEnvelope> {
		const { name, options } = this.setup;
		return await callNow(brokenOffer({ name, options, problem }), {}, host);
	}
}

/**
 * Makes an offer answer `TOOL_MISCONFIGURED` when the trigger drops a field that the tool needs. `role` says
 * whether its calls start the sub-workflow, fetch a job's result, or go on after the agent was paused.
 */
export function watchingTrigger(
	context: ToolContext,
	setup: WorkflowSetup,
	offer: Offer,
	role: 'starts' | 'fetches' | 'resumes',
): Offer {
	const { neededFields } = setup;
	if (neededFields.length === 0) return offer;
	const watch = new TriggerWatch(context, setup);
	const needed = role === 'resumes' ? neededFields : undefined;
	return {
		...offer,
		call: async (args, host) =>
			await (role === 'starts'
				? watch.start(offer, args, host)
				: watch.fetch(await callNow(offer, args, host), host, needed)),
	};
}
