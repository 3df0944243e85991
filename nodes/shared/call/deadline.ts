import { executionFailed, notStarted, stopped, type ErrorEnvelope } from '../../../core';
import { internals, type ToolContext } from '../host/read/internals';

/** Node.js fires a timer at once if its delay is longer than this, about 25 days. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time `seconds` from now, or `outer` if that is sooner. Infinity and 0 seconds mean no limit. */
export const deadlineIn = (seconds?: number, outer = Infinity): number =>
	Math.min(outer, seconds ? Date.now() + seconds * 1000 : Infinity);

/**
 * Waits for `work` until the time `until`. It returns undefined when the time runs out or the execution is
 * cancelled. The work then gets an abort signal, but may keep running.
 */
export async function untilDeadline<T>(
	context: ToolContext,
	until: number,
	work: (signal?: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
	const left = Math.ceil(until - Date.now());
	if (left <= 0) return undefined;
	const signals = [
		context.getExecutionCancelSignal(),
		left <= LONGEST_TIMER_MS ? AbortSignal.timeout(left) : undefined,
	].filter((each) => each !== undefined);
	if (signals.length === 0) return await work();
	if (signals.some(({ aborted }) => aborted)) return undefined;
	return await new Promise((resolve, reject) => {
		const giveUp = (): void => resolve(undefined);
		for (const each of signals) each.addEventListener('abort', giveUp);
		work(AbortSignal.any(signals))
			.then(resolve, reject)
			.finally(() => signals.forEach((each) => each.removeEventListener('abort', giveUp)));
	});
}

/** What ATDF MCP Server knows about the calls of its execution, and n8n does not. */
interface CallerWatch {
	/** The caller has hung up or cancelled. */
	left: AbortSignal;
	/** n8n's limit on the execution, and the error that names it. */
	limit?: { until: number; failure: ErrorEnvelope };
}

const watched = new WeakMap<object, CallerWatch>();

const stateOf = (context: ToolContext): object => internals(context).runExecutionData ?? context;

export const watchCaller = (context: ToolContext, watch: CallerWatch): void =>
	void watched.set(stateOf(context), watch);

/**
 * Does a call's work until the time `until`, or gives the error for why it did not. When the caller leaves, the
 * work is told to start nothing new, but is still awaited, so that the call's record says how it ended.
 */
export async function whileWanted<T>(
	context: ToolContext,
	until: number,
	progress: { isQueued?: boolean },
	work: (signal?: AbortSignal) => Promise<T>,
): Promise<T | { failure: ErrorEnvelope }> {
	const { left, limit } = watched.get(stateOf(context)) ?? {};
	const start = async (signal?: AbortSignal): Promise<T> => {
		left?.throwIfAborted();
		progress.isQueued = false;
		return await work(left ? AbortSignal.any([left, signal ?? []].flat()) : signal);
	};
	const result = await untilDeadline(context, until, start).catch(async (error: unknown) =>
		left?.aborted && progress.isQueued ? undefined : await Promise.reject(error),
	);
	if (result !== undefined) return result;
	if (progress.isQueued) return { failure: left?.aborted ? leftBeforeStart() : notStarted() };
	return { failure: limit && until >= limit.until ? limit.failure : stopped() };
}

export const leftBeforeStart = (): ErrorEnvelope =>
	executionFailed('The call was not run, because its caller no longer waited for it.', {
		solution: 'Nothing was run.',
	});
