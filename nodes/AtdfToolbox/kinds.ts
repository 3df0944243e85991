// How each kind of tool node is run, and how its answer reads.
import type { INode } from 'n8n-workflow';

import {
	readCalculation,
	readContent,
	readDocuments,
	readItems,
	readText,
	waiting,
	type JsonObject,
	type ToolResult,
} from '../../core';
import type { Run } from '../shared/call/pipeline';
import { endedWith, threw } from '../shared/call/sub-workflow-endings';
import type { InnerTool } from '../shared/n8n/inner-tools';
import type { ToolContext } from '../shared/n8n/internals';
import { isSubServer, restoreIsError } from '../shared/n8n/mcp-client-tool';
import { withFreshTool } from '../shared/n8n/run-numbers';
import { invokedSubAgents } from '../shared/n8n/sub-agent';
import { watchSubWorkflows } from '../shared/n8n/workflow-tool';

/** A tool, the node that supplies it, and the context that it was asked with. */
export interface Inner {
	tool: InnerTool;
	node: INode;
	scope: ToolContext;
}

type Invoke = (inner: Inner, args: JsonObject) => Promise<Run>;

const reading =
	(read: (result: unknown) => ToolResult): Invoke =>
	async ({ tool }, args) => {
		try {
			const { files, ...endings } = read(await tool.invoke(args));
			return { ...endings, meta: { omitted_files: files } };
		} catch (error) {
			return { results: [{ error }] };
		}
	};

const callSubServer: Invoke = async (inner, args) => {
	restoreIsError(inner.tool);
	return await reading(readContent)(inner, args);
};

async function callNode(inner: Inner, args: JsonObject, fields: object = {}): Promise<Run> {
	const call = async (tool: InnerTool): Promise<Run> =>
		await reading(readItems)({ ...inner, tool }, args);
	return await withFreshTool(inner.scope, inner.node, fields, call);
}

const callSubAgent: Invoke = async (inner, args) =>
	await callNode(inner, args, invokedSubAgents(inner.scope));

const callSubWorkflow: Invoke = async (inner, args) => {
	const { scope } = inner;
	const watched = watchSubWorkflows(scope);
	const told = await callNode(inner, args, watched.fields);
	if (!watched.last) return told;
	const { workflowId, input, result, error } = watched.last;
	if (!result) return threw(error, workflowId);
	const subExecution = { executionId: result.executionId, workflowId };
	if (result.waitTill) return { subExecution, failure: waiting() };
	return { subExecution, ...(await endedWith(scope, result.executionId, result.data, input)) };
};

const ofType =
	(pattern: RegExp) =>
	(node: INode): boolean =>
		pattern.test(node.type);

const KINDS: Array<[fits: (node: INode) => boolean, Invoke]> = [
	[isSubServer, callSubServer],
	[ofType(/\.toolWorkflow$/), callSubWorkflow],
	[ofType(/\.toolCalculator$/), reading(readCalculation)],
	[ofType(/\.vectorStore/), reading(readDocuments)],
	[ofType(/\.agentTool$/), callSubAgent],
	// n8n adds "Tool" to the type of any node that is used as one.
	[ofType(/Tool$/), callNode],
];

export async function invokeInner(inner: Inner, args: JsonObject): Promise<Run> {
	const [, invoke = reading(readText)] = KINDS.find(([fits]) => fits(inner.node)) ?? [];
	return await invoke(inner, args);
}
