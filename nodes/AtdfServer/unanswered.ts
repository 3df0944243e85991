// The envelopes for a call that n8n refused, ended or never started.
import { count, executionFailed, MAY_BE_DONE, misconfigured, type ErrorEnvelope } from '../../core';
import { limitsConcurrency, type TimeLimit } from '../shared/host/patches/server/limits';
import { isQueueMode } from '../shared/host/read/host-modules';

/** `late` is the server's own limit, and `ended` is n8n's word that no answer will come. */
export type Cause = 'late' | 'shutdown' | 'ended';

const notRun = (message: string): ErrorEnvelope =>
	executionFailed(message, { solution: 'Nothing was run. Call again later.', retryable: true });

const cutOff = (message: string): ErrorEnvelope =>
	executionFailed(message, { solution: MAY_BE_DONE, retryable: false });

const reached = ({ seconds, setting }: TimeLimit): string =>
	`The call reached n8n's time limit of ${count(seconds, 'second')} (${setting}).`;

function waitedFor(): string {
	if (isQueueMode()) return 'No worker of n8n took the call in time.';
	return limitsConcurrency()
		? "The call waited too long behind n8n's concurrency limit (N8N_CONCURRENCY_PRODUCTION_LIMIT)."
		: 'n8n did not start the call in time.';
}

export const neverStarted: Record<Cause, () => ErrorEnvelope> = {
	late: () => notRun(waitedFor()),
	shutdown: () => notRun('n8n is shutting down, and did not start the call.'),
	ended: () =>
		executionFailed("n8n did not start the call. The server's executions have the reason.", {
			solution: 'Nothing was run. Tell the user.',
		}),
};

/** `limit` is n8n's own, and `since` the time when the request came. */
export function neverEnded(
	cause: Cause,
	limit: TimeLimit | undefined,
	since: number,
): ErrorEnvelope {
	if (cause === 'shutdown') return cutOff('n8n shut down before the tool had answered.');
	if (limit && Date.now() >= since + limit.seconds * 1000) return cutOff(reached(limit));
	const worker = isQueueMode() ? ' Its worker stopped, or is too busy.' : '';
	if (cause === 'late') return cutOff(`n8n did not finish the call in time.${worker}`);
	return cutOff(
		`The call's execution${worker && ' or its worker'} stopped before the tool had answered.`,
	);
}

export const refusedCredential = (reason: string): ErrorEnvelope =>
	misconfigured(`Nothing was run, because n8n refuses to start the server's workflow: ${reason}.`);

export const pastTimeLimit = (limit: TimeLimit): ErrorEnvelope =>
	executionFailed(reached(limit), { temporary: 'cut_off', solution: MAY_BE_DONE });
