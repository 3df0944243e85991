// Runs a tool by calling its `invoke`, as the MCP Server Trigger and AI Agent 2 do.
import { fromAiCalls, kindOf, misconfigured, readText, waiting } from '../../../../core';
import type { Result } from '../../call/pipeline';
import { endedWith, threw } from '../../call/sub-workflow-result';
import { messageOf } from '../../errors';
import { invokedSubAgents, watchFiles } from '../../host/patches/invoke/node-type';
import { callRemote } from '../../host/patches/invoke/remote-errors';
import { withFreshTool } from '../../host/patches/invoke/run-numbers';
import { stopAtPause, watchInvoked, type Watched } from '../../host/patches/workflow-tool';
import { lacking } from '../../host/read/abilities';
import { forFromAi, type InnerTool } from '../../host/read/connected-tools';
import { unsupported, UnsupportedHost, type ToolContext } from '../../host/read/internals';
import type { Inner, InnerCall } from './inner';

export type Invoke = (inner: Inner, call: InnerCall) => Promise<Result>;

async function read({ node }: Inner, work: () => Promise<unknown>): Promise<Result> {
	try {
		return (kindOf(node).read ?? readText)(await work());
	} catch (error) {
		if (error instanceof UnsupportedHost) return { failure: misconfigured(error.message) };
		return { results: [{ error }] };
	}
}

async function invokeFresh(
	inner: Inner,
	{ input, signal, progress }: InnerCall,
	fields?: object,
): Promise<Result> {
	const use = async (tool: InnerTool): Promise<Result> =>
		await read(inner, async () => await tool.invoke(input));
	return await withFreshTool(inner.scope, inner.node, { input, fields, signal, progress }, use);
}

const withArguments = ({ tool }: Inner, call: InnerCall): InnerCall => ({
	...call,
	input: forFromAi(tool, call.input),
});

export const invokeTool: Invoke = async (inner, call) =>
	fromAiCalls(inner.node.parameters).length > 0
		? await invokeFresh(inner, call)
		: await read(inner, async () => await inner.tool.invoke(call.input));

export const invokeRemote: Invoke = async (inner, { input }) =>
	await read(inner, async () => await callRemote(inner.scope, inner.node, inner.tool, input));

export const invokeAppNode: Invoke = async (inner, call) => {
	const watched = watchFiles(inner.scope, inner.node);
	const result = await invokeFresh(inner, withArguments(inner, call), watched.fields);
	return { ...result, files: watched.files };
};

export const invokeSubAgent: Invoke = async (inner, call) => {
	const stopper = stopAtPause(inner.scope, call.signal);
	const fields = { ...invokedSubAgents(inner.scope, inner.node), ...stopper.fields };
	const result = await invokeFresh(inner, withArguments(inner, call), fields);
	if (stopper.paused) return { subExecution: stopper.paused, failure: waiting() };
	// n8n says this only once the sub-agent's model has asked for a tool.
	const needsEngine = !result.failure && /engine request/.test(messageOf(result.results[0]?.error));
	const tooOld =
		needsEngine &&
		lacking('invokedSubAgents', `A sub-agent with tools, such as "${inner.node.name}",`);
	return tooOld ? { failure: misconfigured(tooOld) } : result;
};

export async function recordedResult(
	context: ToolContext,
	last: NonNullable<Watched['last']>,
): Promise<Result> {
	const { workflowId, input, result, error } = last;
	if (!result) return await threw(error, workflowId);
	const subExecution = { executionId: result.executionId, workflowId };
	if (result.waitTill) return { subExecution, failure: waiting() };
	return { subExecution, ...(await endedWith(context, subExecution, result.data, input)) };
}

export const invokeSubWorkflow: Invoke = async (inner, call) => {
	const watched: Watched = {};
	const told = await invokeFresh(inner, call, watchInvoked(inner.scope, watched));
	if (watched.last) return await recordedResult(inner.scope, watched.last);
	// The node may fail before it starts its sub-workflow, but it cannot succeed without.
	if (told.failure ?? told.results.some(({ error }) => error)) return told;
	throw unsupported(`how the sub-workflow of "${inner.node.name}" ended`, true);
};
