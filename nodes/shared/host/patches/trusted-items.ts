// What `$json` is in a tool node depends on who calls it, and often holds the model's arguments.
// This finds the data that the call is for and that the model cannot have touched.
import {
	NodeConnectionTypes,
	type IDataObject,
	type IExecuteData,
	type IExecuteFunctions,
	type INodeExecutionData,
	type ISourceData,
} from 'n8n-workflow';

import { omit, withoutUndefined } from '../../../../core';
import { asItemJson } from '../../items';
import { isAgentRequest, requestOf } from '../read/agent-request';
import {
	internal,
	internals,
	runsOf,
	unsupported,
	withFields,
	type ToolContext,
} from '../read/internals';
import { trustedRequest } from '../read/mcp-request';

/**
 * A run of the agent or trigger that the tools are connected to. `itemIndex` is set when n8n says which item
 * a call is for.
 */
type Origin = IExecuteData & { data: { main: [INodeExecutionData[]] }; itemIndex?: number };

/** Whether a node has a main input. A sub-agent has none: a model wrote its item, so it is not trusted. */
function isOnMainPath(context: ToolContext, { node }: IExecuteData): boolean {
	const options = { connectionType: NodeConnectionTypes.Main, depth: 1 };
	return context.getParentNodes(node.name, options).length > 0;
}

/**
 * Finds the output that really fed a run. A resumed agent names the first output of the node before it, even
 * when it is connected to another, such as an IF's "false".
 */
function trueSource(context: ToolContext, run: IExecuteData): ISourceData | undefined {
	const source = run.source?.main?.[0] ?? undefined;
	const item = run.data.main?.[0]?.[0];
	if (!run.metadata?.nodeWasResumed || !source || !item) return source;
	const { previousNode } = source;
	const holdsItem = (output: INodeExecutionData[] | null): boolean =>
		output?.[0]?.json === item.json;
	// Pinned items are copied, so they cannot be recognised. A pinned node has only one output.
	if (internal(context, 'runExecutionData').resultData.pinData?.[previousNode]) return source;
	const runs = runsOf(context)[previousNode] ?? [];
	const previousNodeRun = runs.findLastIndex(({ data }) => data?.main?.some(holdsItem));
	const previousNodeOutput = runs[previousNodeRun]?.data?.main?.findIndex(holdsItem);
	return previousNodeRun < 0 ? undefined : { previousNode, previousNodeRun, previousNodeOutput };
}

function originAt(context: ToolContext, run: IExecuteData, itemIndex?: number): Origin {
	const items = (run.data.main?.[0] ?? []).map(({ json, binary }, item) => ({
		json,
		binary,
		pairedItem: { item },
	}));
	const source = trueSource(context, run);
	return {
		node: run.node,
		data: { main: [items] },
		source: source ? { main: [source] } : null,
		runIndex: run.runIndex ?? internals(context).runIndex,
		itemIndex: run.node.executeOnce ? 0 : itemIndex,
	};
}

function originOf(context: ToolContext, run: IExecuteData): Origin {
	if (isOnMainPath(context, run)) return originAt(context, run, (run as Origin).itemIndex);
	if (run.source === null || !isAgentRequest(run)) {
		const json = asItemJson(trustedRequest(context, run.node));
		return { node: run.node, data: { main: [[{ json }]] }, source: null };
	}
	const { agent, action } = requestOf(context, run);
	if (!isOnMainPath(context, agent)) return originOf(context, agent);
	// After a human review n8n files every approved call under the agent's first item.
	const isItemKnown = action.metadata?.parentNodeName === undefined;
	return originAt(context, agent, isItemKnown ? action.metadata?.itemIndex : undefined);
}

/** The items that a call is for, as they were before the model's arguments were mixed in. */
export interface TrustedItems {
	/** Evaluates expressions on those items. */
	scope: ToolContext;
	/** The items that the call may be for: more than one where n8n does not say which. */
	indexes: number[];
}

export function trustedItems(context: ToolContext): TrustedItems {
	const origin = originOf(context, internal(context, 'executeData'));
	const [items] = origin.data.main;
	const state = internal(context, 'runExecutionData');
	// The node's own runs are hidden, because `$fromAI` would read the model's arguments from them.
	// `runIndex` is replaced because the node's own counts the model's calls.
	const runData = omit(runsOf(context), [context.getNode().name]);
	const scope = withFields(context, {
		executeData: origin,
		connectionInputData: items,
		runIndex: origin.runIndex ?? 0,
		runExecutionData: { ...state, resultData: { ...state.resultData, runData } },
	});
	// This checks that n8n still reads those fields. If not, `$json` would hold the model's arguments.
	if (scope.getWorkflowDataProxy(0).$input.all()[0]?.json !== items[0]?.json)
		throw unsupported('where expressions get their data');
	return {
		scope,
		indexes: origin.itemIndex === undefined ? [...items.keys()] : [origin.itemIndex],
	};
}

/**
 * The context for the tools that are connected to a Toolbox. They read its first item, so under AI Agent 3 it
 * holds the agent's own item, not the one that is merged with the model's arguments.
 */
export function toolScope(context: ToolContext): ToolContext {
	const run = internal(context, 'executeData');
	if (run.source === null || isOnMainPath(context, run)) return context;
	const origin = originOf(context, run);
	const [items] = origin.data.main;
	const { itemIndex } = origin;
	const connectionInputData =
		itemIndex === undefined ? items : items.slice(itemIndex, itemIndex + 1);
	const inputData = { main: [connectionInputData] };
	return withFields(context, { executeData: origin, connectionInputData, inputData });
}

/** The one item that a call under AI Agent 3 is for, and where the agent got it from. */
export function trustedItem(context: ToolContext): {
	json: IDataObject;
	index: number;
	source?: ISourceData;
} {
	const {
		data,
		source,
		itemIndex: index = 0,
	} = originOf(context, internal(context, 'executeData'));
	return { json: data.main[0][index]?.json ?? {}, index, source: source?.main?.[0] ?? undefined };
}

const ITEM_OF_TOOL = 'a Toolbox which item its tools get';

/**
 * The engine gives a requested node the requesting node's own input item, merged with the request's input. A
 * Toolbox's item holds all that the model sent, checked or not, so it is replaced with the agent's item
 * first. This replaces the running node's input item with the fields of the agent's item that `keeps` chooses.
 */
export function replaceItem(context: IExecuteFunctions, keeps: (field: string) => boolean): void {
	const run = internal(context, 'executeData');
	const { json, index, source } = trustedItem(context);
	const kept: IDataObject = Object.fromEntries(
		Object.entries(json).filter(([field]) => keeps(field)),
	);
	// `toolCallId` marks the run as an agent's request.
	run.data = { main: [[{ json: { ...kept, toolCallId: currentItem(context).toolCallId } }]] };
	if (context.getExecuteData().data !== run.data) throw unsupported(ITEM_OF_TOOL);

	// The engine pairs a tool's item with the first item of some run, so `$('Webhook').item` would always be the
	// first. It is pointed at this run instead, whose log leads on to the right item until the envelope replaces it.
	const previousNodeRun = run.runIndex ?? 0;
	const logged = runsOf(context)[run.node.name]?.[previousNodeRun];
	if (!logged || !source) return;
	logged.data = { main: [[{ json: {}, pairedItem: { item: index, sourceOverwrite: source } }]] };
	const preservedSourceOverwrite = {
		previousNode: run.node.name,
		previousNodeOutput: 0,
		previousNodeRun,
	};
	run.metadata = { ...run.metadata, preservedSourceOverwrite };
}

/** The running node's input item. After `replaceItem`, that is what the requested node was given. */
export const currentItem = (context: ToolContext): IDataObject =>
	internal(context, 'executeData').data.main?.[0]?.[0]?.json ?? {};

/** The names of the fields of the running node's item. */
export const itemFields = (context: ToolContext): string[] =>
	Object.keys(withoutUndefined(currentItem(context)));

/** The engine runs a node again with the item that it gave to the requested node, so that has no further field. */
export function checkItem(context: ToolContext, fields = itemFields(context)): void {
	if (itemFields(context).some((field) => !fields.includes(field)))
		throw unsupported(ITEM_OF_TOOL, true);
}
