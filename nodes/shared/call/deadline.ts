import type { ToolContext } from '../host/read/internals';

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time in `seconds` from now, or `outer` if that is sooner. Infinity is no limit, and so are 0 seconds. */
export const deadlineIn = (seconds?: number, outer = Infinity): number =>
	Math.min(outer, seconds ? Date.now() + seconds * 1000 : Infinity);

/** Undefined when the time ran out or the execution was cancelled. The work is then only no longer awaited. */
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
