// In queue mode, and for a test in the editor, a call runs inside the execution, which also answers it.
import type { IExecuteFunctions, IWebhookFunctions } from 'n8n-workflow';

import { clip, executionFailed } from '../../core';
import { readSettings } from '../shared/toolbox/settings';
import { Caller } from '../shared/call/caller';
import { deadlineIn, untilDeadline } from '../shared/call/deadline';
import { writeCall } from '../shared/call/write';
import { executionAnswers } from '../shared/host/patches/server/lost-response';
import { answer } from './protocol/answer';
import { send, type McpRequest } from './protocol/http';
import { serviceOf } from './serve';
import { toolResult } from './tools/call';

/** A request that the execution has to serve, by the time `until` if there is one. */
export interface HandedOver {
	request: McpRequest;
	until?: number;
}

/** Without a limit, a client would wait for ever once the last worker has gone. */
const SECONDS_TO_WAIT = 120;
/** A worker that is alive has this long to report a timeout itself. */
const GRACE_MS = 3000;

const lost = (): ReturnType<typeof executionFailed> =>
	executionFailed('n8n did not finish the call. Its worker stopped, or none answered in time.', {
		solution: 'Part of the work may be done. Check before you call again.',
	});

/**
 * First answers the request as if each call in it were lost. A request without a valid call gets that
 * response at once. For any other it is kept, and sent if the execution gives none.
 */
export async function leaveToExecution(
	trigger: IWebhookFunctions,
	context: IExecuteFunctions,
	request: McpRequest,
): Promise<HandedOver | undefined> {
	const { errorFormat, timeout = SECONDS_TO_WAIT } = readSettings(
		new Caller(context, 'call'),
	).options;
	let hasCall = false;
	const service = serviceOf(context, async (name) => {
		hasCall = true;
		const named = { name: clip(name, 100), options: { errorFormat } };
		return toolResult(writeCall(named, { envelope: lost() }).json);
	});
	const response = await answer(request, service);
	if (!hasCall) return void send(trigger, response);

	const until = deadlineIn(timeout);
	void untilDeadline(context, until + GRACE_MS, async () => await executionAnswers(trigger)).then(
		(isAnswered) => isAnswered || send(trigger, response),
	);
	return { request, until: Number.isFinite(until) ? until : undefined };
}
