// AI Agent 3 calls a tool with its own input item, the model's arguments and `toolCallId` merged into one.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { asObject, canonical, getOwn, omit, type JsonObject } from '../../core';

/** Both look-ups below throw where they have no answer. */
function attempt<T>(lookUp: () => T): T | undefined {
	try {
		return lookUp();
	} catch {
		return undefined;
	}
}

/** The items that reached the agent. From the agent's second run on, n8n 1 names the agent itself as their source. */
function agentsItems(context: IExecuteFunctions, index: number): INodeExecutionData[] | undefined {
	const paired = context.getInputData()[index]?.pairedItem;
	const source =
		typeof paired === 'object' && !Array.isArray(paired) ? paired.sourceOverwrite : undefined;
	if (!source || source.previousNode === context.getInputSourceData().previousNode)
		return undefined;
	const { previousNode, previousNodeOutput, previousNodeRun } = source;
	return attempt(() =>
		context.getWorkflowDataProxy(index).$items(previousNode, previousNodeOutput, previousNodeRun),
	);
}

export interface AgentCall {
	/** The keys of the item that the model sent. */
	args: JsonObject;
	/** Keys that the node's expressions read as the agent's, such as `$json.tenant`, and that the model has replaced. */
	hijacked: string[];
}

function keysReadByExpressions(parameters: unknown): string[] {
	if (typeof parameters === 'object' && parameters !== null)
		return Object.values(parameters).flatMap(keysReadByExpressions);
	if (typeof parameters !== 'string' || !parameters.startsWith('=')) return [];
	const reads = parameters.matchAll(/(?:\$json|\$input\.[\w()]+\.json)\??(?:\.|\[["'])([\w-]+)/g);
	return [...reads].map(([, key = '']) => key);
}

export function readAgentCall(
	context: IExecuteFunctions,
	json: JsonObject,
	index: number,
	declared: ReadonlySet<string>,
): AgentCall {
	if (!('toolCallId' in json)) return { args: json, hijacked: [] };
	const proxy = context.getWorkflowDataProxy(index);
	const fromModel = (key: string): unknown => attempt<unknown>(() => proxy.$fromAI(key));
	// On n8n 2, `$fromAI` reads the model's arguments alone. On n8n 1 it reads the merged item.
	const isExact = fromModel('toolCallId') === undefined;
	const inherited = isExact ? undefined : agentsItems(context, index);

	const isModels = ([key, value]: [string, unknown]): boolean => {
		if (inherited) {
			const isSame = inherited.some(
				(item) => canonical(getOwn(item.json, key)) === canonical(value),
			);
			return !isSame || (declared.has(key) && typeof value !== 'object');
		}
		// `$fromAI` has no answer for null, nor for a key with unusual characters.
		if (!isExact || value === null || !/^[\w-]{1,64}$/.test(key) || key in Object.prototype)
			return declared.has(key);
		// It also looks inside `query` first.
		const isShadowed = Object.hasOwn(asObject(fromModel('query')), key);
		return isShadowed ? declared.has(key) : fromModel(key) !== undefined;
	};
	const args = Object.fromEntries(Object.entries(omit(json, ['toolCallId'])).filter(isModels));
	const wasSent = (key: string): boolean =>
		isExact ? fromModel(key) !== undefined : Object.hasOwn(args, key);
	return { args, hijacked: keysReadByExpressions(context.getNode().parameters).filter(wasSent) };
}
