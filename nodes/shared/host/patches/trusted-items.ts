// What `$json` is in a tool node depends on who calls it, and often holds the model's arguments.
// This finds the data that the call is for and that the model cannot have touched.
import {
	NodeConnectionTypes,
	type IExecuteData,
	type INodeExecutionData,
	type ISourceData,
} from 'n8n-workflow';

import { omit } from '../../../../core';
import { asItemJson } from '../../items';
import { isAgentRequest, requestOf } from '../read/agent-request';
import { internal, internals, runsOf, unsupported, type ToolContext } from '../read/internals';
import { trustedRequest } from '../read/mcp-request';
import { withFields } from './with-fields';

/** A run of the node that the tools hang on. `itemIndex` is set where n8n says which item a call is for. */
type Origin = IExecuteData & { data: { main: [INodeExecutionData[]] }; itemIndex?: number };

/** A sub-agent has no main input. Its item was made by the model above it. */
function isOnMainPath(context: ToolContext, { node }: IExecuteData): boolean {
	const options = { connectionType: NodeConnectionTypes.Main, depth: 1 };
	return context.getParentNodes(node.name, options).length > 0;
}

/** An agent that n8n resumes names the first output of its parent as its source, whichever it hangs on. */
function trueSource(context: ToolContext, run: IExecuteData): ISourceData | undefined {
	const source = run.source?.main?.[0] ?? undefined;
	const item = run.data.main?.[0]?.[0];
	if (!run.metadata?.nodeWasResumed || !source || !item) return source;
	const { previousNode } = source;
	const holdsItem = (output: INodeExecutionData[] | null): boolean =>
		output?.[0]?.json === item.json;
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
	// `$fromAI` reads the node's own log, and its own `$runIndex` counts the model's calls.
	const runData = omit(runsOf(context), [context.getNode().name]);
	const scope = withFields(context, {
		executeData: origin,
		connectionInputData: items,
		runIndex: origin.runIndex ?? 0,
		runExecutionData: { ...state, resultData: { ...state.resultData, runData } },
	});
	// Were these fields no longer what n8n reads, `$json` would silently be the model's again.
	if (scope.getWorkflowDataProxy(0).$input.all()[0]?.json !== items[0]?.json)
		throw unsupported('where expressions get their data');
	return {
		scope,
		indexes: origin.itemIndex === undefined ? [...items.keys()] : [origin.itemIndex],
	};
}

/** For the tools behind a Toolbox. They read their first item, which under AI Agent 3 would be the merged one. */
export function toolScope(context: ToolContext): ToolContext {
	const run = internal(context, 'executeData');
	if (run.source === null || isOnMainPath(context, run)) return context;
	const origin = originOf(context, run);
	const [items] = origin.data.main;
	const { itemIndex } = origin;
	const connectionInputData =
		itemIndex === undefined ? items : items.slice(itemIndex, itemIndex + 1);
	return withFields(context, { executeData: origin, connectionInputData });
}
