// Retry On Fail, which n8n applies only to a node that throws.
import { sleep } from 'n8n-workflow';

import { judge, stopped } from '../../core';
import type { Run, RunRequest } from '../shared/call/pipeline';
import type { ToolContext } from '../shared/host/read/internals';

type Try = (request: RunRequest) => Promise<Run>;

function isWorthRetrying(run: Run): boolean {
	if (run.failure || !run.isThrown) return false;
	return judge(run.results[0] ?? {}).envelope?.data.code !== 'TOOL_MISCONFIGURED';
}

/** n8n cannot stop a sub-workflow from here. A timeout or a cancellation only ends the retries. */
export function withRetries(context: ToolContext, runOnce: Try): Try {
	return async (request) => {
		for (let tries = 1; !request.signal?.aborted; tries++) {
			const run = await runOnce(request);
			if (!isWorthRetrying(run)) return run;
			// The bounds are those of n8n's own Retry On Fail.
			const { retryOnFail, maxTries = 3, waitBetweenTries = 1000 } = context.getNode();
			if (!retryOnFail || tries >= Math.min(5, Math.max(2, maxTries))) return run;
			const pause = Math.min(5000, waitBetweenTries);
			if (Date.now() + pause >= request.until) return run;
			await sleep(pause);
		}
		return { failure: stopped() };
	};
}
