// Finds the calls in a stored execution. A call leaves a run on every node that it passes, so only
// the outermost one counts: that of ATDF MCP Server, else of the first Toolbox, else of the tool.
import { asList, asObject, asText, getOwn, type JsonObject } from '../../json';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isToolbox, routesOf } from '../../workflow/wiring';
import { NOT_RUN, UNFINISHED, type StoredCall } from './call';
import { callOfRun, itemsOf, toolNameIn } from './runs';

type Nodes = Map<string, WorkflowNode>;

interface NodeRun {
	node: WorkflowNode;
	run: JsonObject;
}

const isOwnServer = (node: WorkflowNode): boolean => hasRole(node, 'atdfServer');

/** The runs of an execution. A retry has copies of the runs of the first try, which are left out. */
export function runsIn({ data, retryOf, startedAt }: JsonObject, nodes: Nodes): NodeRun[] {
	const runData = asObject(asObject(asObject(data).resultData).runData);
	const isCopy = ({ startTime }: JsonObject): boolean =>
		Boolean(retryOf) && Number(startTime) < Date.parse(String(startedAt));
	return [...nodes.values()].flatMap((node) =>
		asList(getOwn(runData, node.name))
			.filter((run) => run !== null)
			.map((run) => ({ node, run: asObject(run) }))
			.filter(({ run }) => !isCopy(run)),
	);
}

/** The trigger or agent that made this run. Undefined if one of this package's nodes is in between. */
function callerOf({ node, run }: NodeRun, nodes: Nodes): WorkflowNode | undefined {
	// A node may be connected to several others. The run's source says which of them asked.
	const source = asText(asObject(asList(run.source)[0]).previousNode) ?? '';
	const toolOf = node.toolOf.includes(source) ? [source] : node.toolOf;
	return routesOf({ ...node, toolOf }, nodes)
		.flatMap(({ via, host = '' }) => (via.some(isToolbox) ? [] : (nodes.get(host) ?? [])))
		.find((host) => !isToolbox(host) && !isOwnServer(host));
}

function callOfRecord({ tool, status, code, inputs, repairs }: JsonObject): StoredCall[] {
	if (status !== 'success' && status !== 'error') return [];
	const call = { tool: asText(tool) ?? '', isRepaired: asList(repairs).length > 0 };
	if (status === 'success') return [call];
	const faults = asList(inputs).map((field) => ({ field }));
	return [{ ...call, code: asText(code) ?? 'TOOL_EXECUTION_FAILED', faults }];
}

/** What became of a request to n8n's trigger for which no run has an answer. */
function codeWithoutRun(node: WorkflowNode | undefined): string {
	if (!node) return 'TOOL_NOT_FOUND';
	// This package's nodes refuse a call in a run, and an unknown kind of node may store no runs at all.
	return isKind(node, 'atdfTool', 'toolbox', 'other') ? UNFINISHED : NOT_RUN;
}

/** n8n's trigger makes one execution a call. With Retry On Fail, that call has a run for each try. */
function callOfRequest(request: JsonObject, tries: StoredCall[], nodes: Nodes): StoredCall {
	const node = nodes.get(asText(request.sourceNodeName) ?? '');
	return tries.at(-1) ?? { tool: asText(request.toolName) ?? '', code: codeWithoutRun(node) };
}

/** Every call that the runs of one execution served, each of them once. */
export function callsIn(runs: NodeRun[], nodes: Nodes): StoredCall[] {
	const outputOf = (test: (node: WorkflowNode) => boolean): JsonObject[] =>
		runs.flatMap(({ node, run }) => (test(node) ? itemsOf(run.data, 'main') : []));
	const isTrigger = (node: WorkflowNode): boolean => hasRole(node, 'mcpTrigger');
	const request = outputOf(isTrigger)[0]?.mcpToolCall;

	const calls = outputOf(isOwnServer).flatMap(callOfRecord);
	const tries: StoredCall[] = [];
	for (const each of runs) {
		const caller = callerOf(each, nodes);
		const call = caller && callOfRun(each.node, each.run);
		if (call) (request && isTrigger(caller) ? tries : calls).push(call);
	}
	return request ? [...calls, callOfRequest(asObject(request), tries, nodes)] : calls;
}

/** The tools of remote MCP servers that ran. No export of the workflow has their names. */
export const remoteToolsIn = (runs: NodeRun[]): string[] =>
	runs.flatMap(({ node, run }) => (isKind(node, 'remoteServer') && toolNameIn(run)) || []);
