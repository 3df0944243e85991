// A call runs inside an execution, which also answers it. This answers if the execution does not.
import type { IExecuteFunctions, IWebhookFunctions } from 'n8n-workflow';
import { randomUUID } from 'node:crypto';

import { asObject, asText, canonical, clip, type ErrorEnvelope } from '../../core';
import { Caller } from '../shared/call/caller';
import { deadlineIn, LONGEST_TIMER_MS } from '../shared/call/deadline';
import { writeCall } from '../shared/call/write';
import {
	checkCredentials,
	withCheckedCredentials,
} from '../shared/host/patches/server/credentials';
import { timeLimit } from '../shared/host/patches/server/limits';
import { onLostResponse } from '../shared/host/patches/server/lost-response';
import { isQueueMode } from '../shared/host/read/host-modules';
import { readSettings } from '../shared/toolbox/settings';
import { cancel, close, keep, withdraw, type HandedOver } from './open-requests';
import { answer } from './protocol/answer';
import { send, type McpRequest } from './protocol/http';
import { serviceOf } from './serve';
import { calledTool, toolResult } from './tools/call';
import { neverEnded, neverStarted, refusedCredential, type Cause } from './unanswered';

/** Without a limit, a client would wait for ever once the last worker has gone. */
const SECONDS_TO_WAIT_FOR_WORKER = 120;
/** An execution that is alive has this long to report a timeout itself. */
const GRACE_MS = 3000;

/** The headers that tell one client from another. */
const OF_CLIENT = ['authorization', 'user-agent', 'x-forwarded-for'];

function cancelKeyOf(trigger: IWebhookFunctions, { user }: McpRequest, requestId: unknown): string {
	const { headers, socket } = trigger.getRequestObject();
	const client = [socket.remoteAddress, user?.id, ...OF_CLIENT.map((name) => headers[name])];
	return canonical([trigger.getNode().id, trigger.getWorkflow().id, client, requestId]);
}

async function whyUnanswered(
	context: IExecuteFunctions,
	{ id, at, until = Infinity }: HandedOver,
	given: Cause,
): Promise<ErrorEnvelope> {
	const cause = given === 'ended' && Date.now() >= until ? 'late' : given;
	if (!(await withdraw(id))) return neverEnded(cause, timeLimit(context), Date.parse(at));
	const error: unknown = await checkCredentials(context).catch((thrown: unknown) => thrown);
	const isRefused = error instanceof Error && 'node' in error;
	return isRefused ? refusedCredential(error.message) : neverStarted[cause]();
}

/** Answers a request that has no valid call. For any other, it gives the item that starts the execution. */
export async function handOver(
	trigger: IWebhookFunctions,
	context: IExecuteFunctions,
	request: McpRequest,
): Promise<HandedOver | undefined> {
	const { method, params, id: requestId } = asObject(request.body);
	if (method === 'notifications/cancelled')
		await cancel(cancelKeyOf(trigger, request, asObject(params).requestId));

	const tools: string[] = [];
	const service = serviceOf(withCheckedCredentials(context), async (name, args) => {
		tools.push(calledTool(context, name, args));
		return { content: [] };
	});
	const withoutCalls = await answer(request, service);
	if (tools.length === 0) return void send(trigger, withoutCalls);

	const { errorFormat, timeout = isQueueMode() ? SECONDS_TO_WAIT_FOR_WORKER : 0 } = readSettings(
		new Caller(context, 'call'),
	).options;
	const until = deadlineIn(timeout);
	const item: HandedOver = {
		id: randomUUID(),
		tools,
		caller: asText(request.user?.id) ?? null,
		at: new Date().toISOString(),
		...(Number.isFinite(until) && { until }),
	};
	const answerInstead = async (cause: Cause): Promise<void> => {
		const envelope = await whyUnanswered(context, item, cause);
		const call: typeof service.call = async (name) =>
			toolResult(writeCall({ name: clip(name, 100), options: { errorFormat } }, { envelope }).json);
		send(trigger, await answer(request, { ...service, call }));
	};
	const response = trigger.getResponseObject();
	const giveUp = (cause: Cause): void => {
		if (!response.headersSent) answerInstead(cause).catch(() => response.destroy());
	};
	const wait = until + GRACE_MS - Date.now();
	const timer = wait <= LONGEST_TIMER_MS ? setTimeout(giveUp, wait, 'late') : undefined;
	const onClose = (): void => {
		clearTimeout(timer);
		if (!response.writableEnded) void withdraw(item.id);
		close(item.id);
	};

	onLostResponse(trigger, () => giveUp('ended'));
	const cancelKey = requestId === undefined ? undefined : cancelKeyOf(trigger, request, requestId);
	const kept = keep(context, item, { request, cancelKey, shutDown: () => giveUp('shutdown') });
	if (response.closed) onClose();
	else response.once('close', onClose);
	return await kept;
}
