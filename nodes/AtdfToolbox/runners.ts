// The part of the table of kinds that needs n8n: each way to run a tool.
import type { INode } from 'n8n-workflow';

import { kindOf, readText, waiting, type WayToRun } from '../../core';
import type { Offer } from '../shared/call/offer';
import type { Result, RunRequest } from '../shared/call/pipeline';
import { endedWith, threw } from '../shared/call/sub-workflow-result';
import { restoreIsError } from '../shared/host/patches/remote-errors';
import { withFreshTool } from '../shared/host/patches/run-numbers';
import { invokedSubAgents } from '../shared/host/patches/sub-agent';
import { watchFiles } from '../shared/host/patches/tool-files';
import { stopAtPause, watchSubWorkflows } from '../shared/host/patches/workflow-tool';
import type { InnerTool } from '../shared/host/read/connected-tools';
import { forFromAi } from '../shared/host/read/from-ai';
import type { ToolContext } from '../shared/host/read/internals';

/** A tool, the node that supplies it, and the context that it was asked with. */
export interface Inner {
	tool: InnerTool;
	node: INode;
	scope: ToolContext;
	/** Set when the node is one of this package's. */
	offer?: Offer;
	/** Another tool gives the results of its slow calls. */
	hasJobs: boolean;
}

/** `input` is as the tool takes it. */
export type InnerCall = Pick<RunRequest, 'input' | 'signal' | 'until'>;

type Invoke = (inner: Inner, call: InnerCall) => Promise<Result>;

const invoke: Invoke = async ({ tool, node }, { input }) => {
	const { read = readText } = kindOf(node);
	try {
		return read(await tool.invoke(input));
	} catch (error) {
		return { results: [{ error }] };
	}
};

const callRemoteServer: Invoke = async (inner, call) => {
	restoreIsError(inner.tool);
	return await invoke(inner, call);
};

async function callNode(inner: Inner, call: InnerCall, fields?: object): Promise<Result> {
	const use = async (tool: InnerTool): Promise<Result> => await invoke({ ...inner, tool }, call);
	return await withFreshTool(inner.scope, inner.node, { fields, signal: call.signal }, use);
}

const withArguments = ({ tool }: Inner, call: InnerCall): InnerCall => ({
	...call,
	input: forFromAi(tool, call.input),
});

const callAppNode: Invoke = async (inner, call) => {
	const files = watchFiles(inner.scope, inner.node);
	const run = await callNode(inner, withArguments(inner, call), files.fields);
	return { ...run, files: files.files };
};

const callSubAgent: Invoke = async (inner, call) => {
	const stopper = stopAtPause(inner.scope);
	const fields = { ...invokedSubAgents(inner.scope, inner.node), ...stopper.fields };
	const run = await callNode(inner, withArguments(inner, call), fields);
	return stopper.paused ? { subExecution: stopper.paused, failure: waiting() } : run;
};

const callSubWorkflow: Invoke = async (inner, call) => {
	const { scope } = inner;
	const watched = watchSubWorkflows(scope);
	const told = await callNode(inner, call, watched.fields);
	if (!watched.last) return told;
	const { workflowId, input, result, error } = watched.last;
	if (!result) return threw(error, workflowId);
	const subExecution = { executionId: result.executionId, workflowId };
	if (result.waitTill) return { subExecution, failure: waiting() };
	return { subExecution, ...(await endedWith(scope, result.executionId, result.data, input)) };
};

const RUNNERS: Record<WayToRun, Invoke> = {
	invoke,
	node: callAppNode,
	remote: callRemoteServer,
	subAgent: callSubAgent,
	subWorkflow: callSubWorkflow,
};

export async function invokeInner(inner: Inner, call: InnerCall): Promise<Result> {
	const { offer } = inner;
	if (offer) {
		const { json, files } = await offer.call(call.input, { until: call.until, takesFiles: true });
		return { ...readText(json), files };
	}
	return await RUNNERS[kindOf(inner.node).runs ?? 'invoke'](inner, call);
}
