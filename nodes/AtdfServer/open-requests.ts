// The requests whose clients wait for an execution. n8n stores the item that starts an execution, so a request
// with its headers and arguments stays here, in memory. Only a worker gets a copy, which is encrypted.
import type { IExecuteFunctions } from 'n8n-workflow';

import { onShutdown } from '../shared/host/patches/server/limits';
import { hasMark, removeMark, seal, setMark, unseal } from '../shared/host/patches/server/workers';
import { isQueueMode } from '../shared/host/read/host-modules';
import type { McpRequest } from './protocol/http';

/** The item that starts an execution. It is all that n8n keeps of a call that never ran. */
export interface HandedOver {
	id: string;
	/** The tool of each call. A request of 2025-03-26 may be a batch of several. */
	tools: string[];
	caller: string | null;
	at: string;
	/** The time by which the tools have to answer. */
	until?: number;
	sealed?: string;
}

/** A request, and the signal that nobody waits for its answer any more. */
export interface Taken {
	request: McpRequest;
	left: AbortSignal;
}

interface Open {
	request: McpRequest;
	/** What a notification that cancels this request has in common with it. */
	cancelKey?: string;
	/** Answers the client, because n8n is about to exit. */
	shutDown(): void;
}

const LOOK_EVERY_MS = 200;

const open = new Map<string, Open & { left: AbortController; isTaken?: boolean }>();

let isShuttingDown: boolean | undefined;

/** n8n lets running executions end. In a single process it starts none of those that wait. */
function shutDown(isLastSecond: boolean): void {
	isShuttingDown = true;
	for (const each of open.values())
		if (isLastSecond || !(each.isTaken || isQueueMode())) each.shutDown();
}

const ownerOf = (context: IExecuteFunctions, id: string): unknown => [
	'request',
	context.getWorkflow().id,
	id,
];

/** Keeps a request until `close`, and gives the item with what a worker needs. */
export async function keep(
	context: IExecuteFunctions,
	item: HandedOver,
	kept: Open,
): Promise<HandedOver> {
	open.set(item.id, { ...kept, left: new AbortController() });
	if (isShuttingDown === undefined) onShutdown(shutDown);
	isShuttingDown ??= false;
	if (isShuttingDown) shutDown(false);
	if (!isQueueMode()) return item;
	await setMark(`waiting:${item.id}`);
	return { ...item, sealed: seal(kept.request, ownerOf(context, item.id)) };
}

export const close = (id: string): void => void open.delete(id);

/**
 * Lets nothing new start for a request, and says whether it is certain that nothing has. A worker removes
 * its mark before it looks for ours, so one of the two always sees the other.
 */
export async function withdraw(id: string): Promise<boolean> {
	const { left, isTaken } = open.get(id) ?? {};
	left?.abort();
	if (isTaken || !isQueueMode()) return !isTaken;
	try {
		await setMark(`left:${id}`);
		return await hasMark(`waiting:${id}`);
	} catch {
		return false;
	}
}

/** Clients number their requests alike, so a notification that fits two requests cancels neither. */
export async function cancel(cancelKey: string): Promise<void> {
	const [first, second] = [...open].filter(([, each]) => each.cancelKey === cancelKey);
	if (first && !second) await withdraw(first[0]);
}

async function onWorker<T>(
	id: string,
	request: McpRequest,
	work: (taken: Taken) => Promise<T>,
): Promise<T | undefined> {
	await removeMark(`waiting:${id}`);
	if (await hasMark(`left:${id}`)) return undefined;
	const left = new AbortController();
	const look = async (): Promise<unknown> => (await hasMark(`left:${id}`)) && left.abort();
	// While Redis does not answer, the call goes on as if its caller were there.
	const timer = setInterval(() => void look().catch(() => undefined), LOOK_EVERY_MS);
	try {
		return await work({ request, left: left.signal });
	} finally {
		clearInterval(timer);
	}
}

/** Does `work` for the request of an execution. Undefined if nobody waits for it, as after a restart. */
export async function take<T>(
	context: IExecuteFunctions,
	{ id, sealed, until = Infinity }: HandedOver,
	work: (taken: Taken) => Promise<T>,
): Promise<T | undefined> {
	if (Date.now() >= until || context.getMode() === 'retry') return undefined;
	const here = open.get(id);
	if (here) {
		if (here.left.signal.aborted) return undefined;
		here.isTaken = true;
		return await work({ request: here.request, left: here.left.signal });
	}
	const request = sealed && unseal(sealed, ownerOf(context, id));
	return request ? await onWorker(id, request as McpRequest, work) : undefined;
}
