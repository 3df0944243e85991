// What `$json` is in a tool node depends on who calls it, and often holds the model's arguments.
// This finds the data that the call is for and that the model cannot have touched.
import {
	NodeConnectionTypes,
	type IExecuteData,
	type INodeExecutionData,
	type ISourceData,
} from 'n8n-workflow';

import { omit } from '../../../core';
import { asItemJson } from '../items';
import { isAgentRequest, requestOf } from './agent-request';
import { internal, runsOf, unsupported, withFields, type ToolContext } from './internals';
import { trustedRequest } from './mcp-request';

/** A run of the node that the tools hang on, with only the items that this call may be for. */
type Origin = IExecuteData & { data: { main: [INodeExecutionData[]] } };

/** A sub-agent has no main input. Its item was made by the model above it. */
function isOnMainPath(context: ToolContext, { node }: IExecuteData): boolean {
	const options = { connectionType: NodeConnectionTypes.Main, depth: 1 };
	return context.getParentNodes(node.name, options).length > 0;
}

const positionOf = ({ pairedItem }: INodeExecutionData): number =>
	Number((pairedItem as { item?: number } | undefined)?.item);

/** An agent that n8n resumes names the first output of its parent as its source, whichever it hangs on. */
function trueSource(context: ToolContext, run: IExecuteData): ISourceData | undefined {
	const source = run.source?.main?.[0] ?? undefined;
	const item = run.data.main?.[0]?.[0];
	if (!run.metadata?.nodeWasResumed || !source || !item) return source;
	const { previousNode } = source;
	const holdsItem = (output: INodeExecutionData[] | null): boolean =>
		output?.[positionOf(item)]?.json === item.json;
	const runs = runsOf(context)[previousNode] ?? [];
	const previousNodeRun = runs.findLastIndex(({ data }) => data?.main?.some(holdsItem));
	const previousNodeOutput = runs[previousNodeRun]?.data?.main?.findIndex(holdsItem);
	return previousNodeRun < 0 ? undefined : { previousNode, previousNodeRun, previousNodeOutput };
}

function originAt(context: ToolContext, run: IExecuteData, itemIndex?: number): Origin {
	const all = run.data.main?.[0] ?? [];
	const only = run.node.executeOnce ? 0 : itemIndex;
	const items = (only === undefined ? all : all.slice(only, only + 1)).map((item) => ({
		...item,
		pairedItem: { item: positionOf(item) },
	}));
	const source = trueSource(context, run);
	return { node: run.node, data: { main: [items] }, source: source ? { main: [source] } : null };
}

function originOf(context: ToolContext, run: IExecuteData): Origin {
	if (isOnMainPath(context, run)) return originAt(context, run);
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

function onOrigin(context: ToolContext, origin: Origin, more: object = {}): ToolContext {
	const [items] = origin.data.main;
	const scope = withFields(context, { executeData: origin, connectionInputData: items, ...more });
	// Were these fields no longer what n8n reads, `$json` would silently be the model's again.
	if (scope.getWorkflowDataProxy(0).$input.all()[0]?.json !== items[0]?.json)
		throw unsupported('where expressions get their data');
	return scope;
}

export interface TrustedItems {
	/** Evaluates expressions on those items. */
	scope: ToolContext;
	/** More than one where n8n does not say which item a call is for. */
	count: number;
}

export function trustedItems(context: ToolContext): TrustedItems {
	const origin = originOf(context, internal(context, 'executeData'));
	// `$fromAI` reads the node's own log.
	const state = internal(context, 'runExecutionData');
	const runData = omit(runsOf(context), [context.getNode().name]);
	const runExecutionData = { ...state, resultData: { ...state.resultData, runData } };
	const scope = onOrigin(context, origin, { runExecutionData });
	return { scope, count: Math.max(1, origin.data.main[0].length) };
}
