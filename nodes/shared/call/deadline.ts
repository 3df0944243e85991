import type { ToolContext } from '../host/read/internals';

/** Node.js fires a timer at once if its delay is longer than this, about 25 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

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
