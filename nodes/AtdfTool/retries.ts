// Retry On Fail, which n8n applies only to a node that throws.
import { sleep } from 'n8n-workflow';

import { judge, stopped } from '../../core';
import type { Result, RunRequest } from '../shared/call/pipeline';
import type { ToolContext } from '../shared/host/read/internals';

type Try = (request: RunRequest) => Promise<Result>;

function isWorthRetrying(result: Result): boolean {
	if (result.failure || !result.isThrown) return false;
	return judge(result.results[0] ?? {}).envelope?.data.code !== 'TOOL_MISCONFIGURED';
}

/** n8n cannot stop a sub-workflow from here. A timeout or a cancellation only ends the retries. */
export function withRetries(context: ToolContext, runOnce: Try): Try {
	return async (request) => {
		const earlierTries: Result['earlierTries'] = [];
		for (let tries = 1; !request.signal?.aborted; tries++) {
			const result = { ...(await runOnce(request)), earlierTries };
			if (!isWorthRetrying(result)) return result;
			// The bounds are those of n8n's own Retry On Fail.
			const { retryOnFail, maxTries = 3, waitBetweenTries = 1000 } = context.getNode();
			if (!retryOnFail || tries >= Math.min(5, Math.max(2, maxTries))) return result;
			const pause = Math.min(5000, waitBetweenTries);
			if (Date.now() + pause >= request.until) return result;
			earlierTries.push(result.subExecution?.executionId);
			await sleep(pause);
		}
		return { failure: stopped() };
	};
}
