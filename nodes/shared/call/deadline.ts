import type { ToolContext } from '../n8n/internals';

/** Undefined when the time ran out or the execution was cancelled. The work is then only no longer awaited. */
export async function untilDeadline<T>(
	context: ToolContext,
	seconds: number | undefined,
	work: (signal?: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
	const signals = [
		context.getExecutionCancelSignal(),
		seconds ? AbortSignal.timeout(Math.ceil(seconds * 1000)) : undefined,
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
