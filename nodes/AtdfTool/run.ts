// Runs the sub-workflow, and names what went wrong if it did not end with items.
import { sleep, type ExecuteWorkflowData, type RelatedExecution } from 'n8n-workflow';

import {
	describeFailure,
	executionFailed,
	misconfigured,
	waiting,
	type ErrorEnvelope,
	type JsonObject,
	type Secrets,
} from '../../core';
import { messageOf } from '../shared/errors';
import { asItemJson } from '../shared/items';
import type { ToolContext } from './setup';

export type Run = { subExecution?: RelatedExecution } & (
	| { outputs: ExecuteWorkflowData['data']; failure?: undefined }
	| { failure: ErrorEnvelope; isWorthRetrying?: boolean }
);

export interface RunRequest {
	workflowId: string;
	input: JsonObject;
	secrets: Secrets;
	timeout?: number;
}

/** n8n has no error classes for these, only messages. */
const CANNOT_START: Array<[RegExp, string]> = [
	[/^Workflow does not exist/, 'Its sub-workflow does not exist.'],
	[/^Workflow is not active/, 'Its sub-workflow is not published, or does not exist.'],
	[
		/^Missing node to start execution/,
		'Its sub-workflow has no "When Executed by Another Workflow" trigger.',
	],
	[
		/^The sub-workflow \(.*\) cannot be called by/,
		"Its sub-workflow's settings do not allow this caller.",
	],
	[/^The workflow has issues|^Unrecognized node type/, 'A node in its sub-workflow is not set up.'],
];

const MAY_HAVE_RUN = { solution: 'Part of the work may be done. Check before you call again.' };
const stopped = (): ErrorEnvelope =>
	executionFailed('The tool timed out or was cancelled.', MAY_HAVE_RUN);

function failureOf(error: unknown, { workflowId, secrets }: RunRequest): Run {
	const { executionId, node } = error as { executionId?: string; node?: unknown };
	const subExecution = executionId ? { executionId, workflowId } : undefined;
	const message = messageOf(error);
	// A node inside the sub-workflow may fail with the same words about a workflow of its own.
	const cause = CANNOT_START.find(([pattern]) => pattern.test(message))?.[1];
	if (cause && (!node || !/^Workflow /.test(message)))
		return { subExecution, failure: misconfigured(cause) };
	// A run that n8n stops at the workflow's time limit comes back without an error of its own.
	if (/^(The execution was cancelled|An error occurred$)/.test(message))
		return { subExecution, failure: stopped() };
	return { subExecution, failure: describeFailure(error, secrets), isWorthRetrying: true };
}

/**
 * When a sub-workflow pauses, `executeWorkflow` parks the calling execution too, and has no option against it.
 * An agent would then never read TOOL_WAITING, and an MCP call would lose its log entry.
 */
function neverWaiting(context: ToolContext): ToolContext {
	return Object.create(context, {
		putExecutionToWait: { value: async () => undefined },
	}) as ToolContext;
}

async function runOnce(context: ToolContext, request: RunRequest): Promise<Run> {
	const { workflowId, input } = request;
	try {
		const parentExecution = {
			executionId: context.getExecutionId(),
			workflowId: context.getWorkflow().id ?? '',
			shouldResume: false,
		};
		const { executionId, data, waitTill } = await neverWaiting(context).executeWorkflow(
			{ id: workflowId },
			[{ json: asItemJson(input) }],
			undefined,
			{
				parentExecution,
				executionMode: context.getMode(),
			},
		);
		const subExecution = { executionId, workflowId };
		// A paused sub-workflow returns its Wait node's input as if it had finished.
		return waitTill ? { subExecution, failure: waiting() } : { subExecution, outputs: data };
	} catch (error) {
		return failureOf(error, request);
	}
}

async function runWithRetries(
	context: ToolContext,
	request: RunRequest,
	signal: AbortSignal | undefined,
): Promise<Run> {
	for (let tries = 1; ; tries++) {
		if (signal?.aborted) return { failure: stopped() };
		const run = await runOnce(context, request);
		if (!run.failure || !run.isWorthRetrying) return run;
		// The bounds are those of n8n's own Retry On Fail.
		const { retryOnFail, maxTries = 3, waitBetweenTries = 1000 } = context.getNode();
		if (!retryOnFail || tries >= Math.min(5, Math.max(2, maxTries))) return run;
		await sleep(Math.min(5000, waitBetweenTries));
	}
}

/** n8n cannot stop a sub-workflow from here. On a timeout or a cancellation it is only no longer awaited. */
export async function runSubWorkflow(context: ToolContext, request: RunRequest): Promise<Run> {
	const { timeout } = request;
	const signals = [
		context.getExecutionCancelSignal(),
		timeout ? AbortSignal.timeout(Math.ceil(timeout * 1000)) : undefined,
	].filter((each) => each !== undefined);
	if (signals.length === 0) return await runWithRetries(context, request, undefined);
	const signal = AbortSignal.any(signals);
	return await new Promise((resolve, reject) => {
		const giveUp = (): void => resolve({ failure: stopped() });
		for (const each of signals) each.addEventListener('abort', giveUp);
		runWithRetries(context, request, signal)
			.then(resolve, reject)
			.finally(() => signals.forEach((each) => each.removeEventListener('abort', giveUp)));
	});
}
