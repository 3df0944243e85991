// Finds the calls in a stored execution. A call leaves a run on every node that it passes, so only
// the outermost one counts: that of ATDF MCP Server, else of the first Toolbox, else of the tool.
import { asList, asObject, asText, getOwn, type JsonObject } from '../../json';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isToolbox, routesOf } from '../../workflow/wiring';
import { FAILED, NOT_RUN, UNFINISHED, type StoredCall } from './call';
import { allRunsIn } from './gaps';
import { callOfRun, itemsOf, toolNameIn } from './runs';

type Nodes = Map<string, WorkflowNode>;

interface NodeRun {
	node: WorkflowNode;
	run: JsonObject;
}

const isOwnServer = (node: WorkflowNode): boolean => hasRole(node, 'atdfServer');

/**
 * The runs of an execution. A retry has copies of the runs of the first try, and Execute step has copies of
 * the earlier steps' runs. Those are left out.
 */
export function runsIn({ data, retryOf, startedAt }: JsonObject, nodes: Nodes): NodeRun[] {
	const { resultData, startData } = asObject(data);
	const runData = asObject(asObject(resultData).runData);
	const { destinationNode } = asObject(startData);
	const step = nodes.get(
		asText(destinationNode) ?? asText(asObject(destinationNode).nodeName) ?? '',
	);
	// n8n's trigger runs a tool before the execution starts.
	const hasCopies = Boolean(retryOf) || (step !== undefined && !hasRole(step, 'mcpTrigger'));
	const isCopy = ({ startTime }: JsonObject): boolean =>
		hasCopies && Number(startTime) < Date.parse(String(startedAt));
	return [...nodes.values()].flatMap((node) =>
		asList(getOwn(runData, node.name))
			.filter((run) => run !== null)
			.map((run) => ({ node, run: asObject(run) }))
			.filter(({ run }) => !isCopy(run)),
	);
}

/** The trigger or agent that made this run. Undefined if one of this package's nodes is in between. */
function hostOf({ node, run }: NodeRun, nodes: Nodes): WorkflowNode | undefined {
	// A node may be connected to several others. The run's source says which of them asked.
	const source = asText(asObject(asList(run.source)[0]).previousNode) ?? '';
	const toolOf = node.toolOf.includes(source) ? [source] : node.toolOf;
	return routesOf({ ...node, toolOf }, nodes)
		.flatMap(({ via, host = '' }) => (via.some(isToolbox) ? [] : (nodes.get(host) ?? [])))
		.find((host) => !isToolbox(host) && !isOwnServer(host));
}

/** Version 1 of the server records a list, and version 2 a text with commas. */
const namesIn = (value: unknown): unknown[] =>
	asText(value)
		?.split(',')
		.map((name) => name.trim()) ?? asList(value);

const startOf = ({ startTime }: JsonObject): number | undefined => Number(startTime) || undefined;

const idOf = (user: unknown): string | undefined => asText(asObject(user).id);

function callOfRecord(record: JsonObject, run: JsonObject, cut: unknown[]): StoredCall[] {
	const { tool, status, code, inputs, repairs } = record;
	if (status !== 'success' && status !== 'error') return [];
	const call = {
		tool: asText(tool) ?? '',
		isRepaired: namesIn(repairs).length > 0,
		// The records of earlier releases have no `at` and no `caller`.
		at: Date.parse(String(record.at)) || startOf(run),
		caller: asText(record.caller) ?? idOf(record.user),
		subExecutionId: asText(record.execution_id),
	};
	if (status === 'success') return [{ ...call, isCut: cut.includes(tool) }];
	const faults = namesIn(inputs).map((field) => ({ field }));
	return [{ ...call, code: asText(code) ?? FAILED.code, faults }];
}

/** The tools whose result ATDF MCP Server has cut, which it notes as custom data. */
export const cutTools = ({ data }: JsonObject): unknown[] =>
	namesIn(asObject(asObject(asObject(data).resultData).metadata).cut);

/** What ATDF MCP Server has noted of calls without a record: in its input, or, once it runs, as custom data. */
function noteOfServer(data: JsonObject): JsonObject {
	const [next] = asList(asObject(data.executionData).nodeExecutionStack);
	const [task = {}] = itemsOf(asObject(next).data, 'main');
	if (task.tools) return task;
	const { tool, caller } = asObject(asObject(data.resultData).metadata);
	return { tools: namesIn(tool), caller };
}

/** The calls of ATDF MCP Server that have no record, because their execution still waits or was stopped. */
export function unrecordedCalls({ data, status }: JsonObject, nodes: Nodes): StoredCall[] {
	const hasOutput = allRunsIn(data).some((run) => asObject(run.data).main);
	if (hasOutput || ![...nodes.values()].some(isOwnServer)) return [];
	const { tools, caller, at, until } = noteOfServer(asObject(data));
	// After `until`, the client has been told that the call failed.
	const isOpen = ['new', 'running'].includes(String(status)) && !(Number(until) < Date.now());
	return asList(tools).map((tool) => ({
		tool: String(tool),
		code: isOpen ? UNFINISHED : FAILED.code,
		caller: asText(caller),
		at: Date.parse(String(at)) || undefined,
	}));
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
export function callsIn(runs: NodeRun[], nodes: Nodes, cut: unknown[] = []): StoredCall[] {
	const isTrigger = (node: WorkflowNode): boolean => hasRole(node, 'mcpTrigger');
	const [{ mcpToolCall: request, user } = {}] = runs.flatMap(({ node, run }) =>
		isTrigger(node) ? itemsOf(run.data, 'main') : [],
	);
	const calls: StoredCall[] = [];
	const tries: StoredCall[] = [];
	for (const { node, run } of runs) {
		if (isOwnServer(node))
			calls.push(...itemsOf(run.data, 'main').flatMap((record) => callOfRecord(record, run, cut)));
		const host = hostOf({ node, run }, nodes);
		const call = host && callOfRun(node, run);
		if (call) (request && isTrigger(host) ? tries : calls).push({ ...call, at: startOf(run) });
	}
	if (request)
		calls.push({ ...callOfRequest(asObject(request), tries, nodes), caller: idOf(user) });
	return calls;
}

/** The tools of remote MCP servers that ran. No export of the workflow has their names. */
export const remoteToolsIn = (runs: NodeRun[]): string[] =>
	runs.flatMap(({ node, run }) => (isKind(node, 'remoteServer') && toolNameIn(run)) || []);
