// The trigger's run in the execution that a call starts.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { setImmediate } from 'node:timers/promises';

import { traitsOf, withMeta } from '../../core';
import { Caller } from '../shared/call/caller';
import { leftBeforeStart, watchCaller } from '../shared/call/deadline';
import { resultHints } from '../shared/call/result-hints';
import { markExecutionAsFailed } from '../shared/host/patches/failed-run';
import { addRuns, setCustomData } from '../shared/host/patches/server/execution-log';
import { timeLimit } from '../shared/host/patches/server/limits';
import { withRequestContext } from '../shared/host/patches/server/request-context';
import { internals } from '../shared/host/read/internals';
import { asItemJson } from '../shared/items';
import { contentsOf } from '../shared/toolbox/contents';
import { showProblems } from '../shared/toolbox/editor/findings';
import { readSettings } from '../shared/toolbox/settings';
import { take, type HandedOver, type Taken } from './open-requests';
import { serve } from './serve';
import { isOn, logOf, recordOf, type Logged } from './tools/log';
import { neverStarted, pastTimeLimit } from './unanswered';
import { showRoles } from './who-may-call';

/** n8n drops the answer and the record of an execution that it ends, so a call is ended this much sooner. */
const BEFORE_LIMIT_MS = 300;

function limitOf(trigger: IExecuteFunctions): Parameters<typeof watchCaller>[1]['limit'] {
	const limit = timeLimit(trigger);
	const endsAt = internals(trigger).additionalData?.executionTimeoutTimestamp;
	if (!limit || !endsAt) return undefined;
	return { until: endsAt - BEFORE_LIMIT_MS, failure: pastTimeLimit(limit) };
}

async function serveHere(
	trigger: IExecuteFunctions,
	{ until = Infinity }: HandedOver,
	{ request, left }: Taken,
): Promise<Logged[]> {
	const isTest = trigger.getMode() === 'manual';
	const { showsWork } = traitsOf(trigger.getNode());
	const savesRuns = isTest || (showsWork === true && isOn(trigger, 'saveToolRuns', true));
	const work = async (context: IExecuteFunctions): Promise<Logged[]> => {
		const limit = limitOf(trigger);
		watchCaller(context, { left, limit });
		const { response, calls } = await serve(
			context,
			request,
			Math.min(until, limit?.until ?? until),
		);
		// n8n writes bytes at once. Before it writes a text, it replaces the request's expression engine.
		await trigger.sendResponse({ ...response, body: Buffer.from(response.body) });
		await setImmediate();

		const logs = await Promise.all(calls.map(async (call) => await logOf(context, call)));
		if (savesRuns)
			addRuns(
				context,
				logs.flatMap(({ run }) => run ?? []),
			);
		// "Execute step" waits for a call at the test URL. After it, the set-up is checked as a Toolbox's is.
		if (isTest) {
			const supplied = await contentsOf(context);
			for (const { written } of calls)
				trigger.addExecutionHints(...resultHints(written, 'Result Fields'));
			showRoles(trigger, context, supplied);
			showProblems(trigger, context, readSettings(new Caller(context, 'listing')), supplied);
		}
		return logs;
	};
	return await withRequestContext(trigger, asItemJson(request), work, savesRuns);
}

/** The client of such a call has its answer from the process that received it, or has left. */
function notRun(
	trigger: IExecuteFunctions,
	{ tools, caller, until = Infinity }: HandedOver,
): Logged[] {
	const envelope = Date.now() >= until ? neverStarted.late() : leftBeforeStart();
	const user = caller === null ? undefined : { id: caller };
	return tools.map((tool) => ({
		record: recordOf(trigger, withMeta(envelope, { tool }), { milliseconds: 0, user }),
		failure: `${tool}: ${envelope.data.message}`,
	}));
}

const joined = (values: unknown[]): string => [...new Set(values.filter(Boolean))].join(', ');

/** One item for each call. The client has its answer before the next node starts. */
export async function execute(trigger: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const item = trigger.getInputData()[0]?.json as unknown as HandedOver;
	if (!item?.tools) return [];
	// If n8n ends the execution while a tool runs, this is all that tells of the call.
	setCustomData(trigger, { tool: joined(item.tools), caller: item.caller });
	const logs =
		(await take(trigger, item, async (taken) => await serveHere(trigger, item, taken))) ??
		notRun(trigger, item);

	const { showsWork } = traitsOf(trigger.getNode());
	const of = (key: string): string =>
		showsWork ? joined(logs.map(({ record }) => record[key])) : '';
	const cut = joined(logs.map(({ record, isCut }) => isCut && record.tool));
	setCustomData(trigger, { tool: of('tool'), code: of('code'), caller: of('caller'), cut });
	const failure = logs.find((log) => log.failure)?.failure;
	if (failure) markExecutionAsFailed(trigger, failure);
	const link = logs.find((log) => log.metadata)?.metadata;
	if (link) trigger.setMetadata(link);
	return logs.map(({ record }) => ({ json: asItemJson(record), pairedItem: { item: 0 } }));
}
