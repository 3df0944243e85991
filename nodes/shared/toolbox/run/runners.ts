// The part of the table of kinds that needs n8n: for each way to run a tool, its two paths.
import type { INode } from 'n8n-workflow';

import {
	asObject,
	isContinuedError,
	kindOf,
	type JsonObject,
	type WayToRun,
} from '../../../../core';
import type { Result } from '../../call/pipeline';
import type { CallOptions } from '../../call/setup';
import { startWatch } from '../../host/patches/workflow-tool';
import { forFromAi } from '../../host/read/connected-tools';
import type { ToolContext } from '../../host/read/internals';
import type { Inner } from './inner';
import {
	invokeAppNode,
	invokeRemote,
	invokeSubAgent,
	invokeSubWorkflow,
	invokeTool,
	type Invoke,
} from './invoke';
import { readItemsOfRun, readRemoteRun, readSubWorkflowRun, type ReadRun } from './responses';

interface Way {
	/** The path without the engine. */
	invoke: Invoke;
	/** The input for the engine, if that is not just the arguments. Undefined means that only `invoke` will do. */
	forEngine?(inner: Inner, input: JsonObject): JsonObject | undefined;
	/** Called just before the engine runs the node. */
	prepare?(context: ToolContext): void;
	read: ReadRun;
}

const asFromAi: Way['forEngine'] = ({ tool }, input) => forFromAi(tool, input);

/** The engine names a remote tool under `tool`, so it cannot pass an argument of that name on. */
const withToolName: Way['forEngine'] = ({ tool }, input) =>
	'tool' in input ? undefined : { ...input, tool: tool.name };

const WAYS: Record<WayToRun, Way> = {
	invoke: { invoke: invokeTool, read: readItemsOfRun },
	node: { invoke: invokeAppNode, forEngine: asFromAi, read: readItemsOfRun },
	remote: { invoke: invokeRemote, forEngine: withToolName, read: readRemoteRun },
	subAgent: { invoke: invokeSubAgent, forEngine: asFromAi, read: readItemsOfRun },
	subWorkflow: { invoke: invokeSubWorkflow, prepare: startWatch, read: readSubWorkflowRun },
};

export const wayOf = (node: INode): Way => WAYS[kindOf(node).runs ?? 'invoke'];

/**
 * Marks the items that the node's kind knows to be data, or failures. An app node's are data: it throws when it
 * fails, unless it is set to continue.
 */
export function withRows(result: Result, node: INode, { trustsAppNodes }: CallOptions): Result {
	if (result.failure) return result;
	const kind = kindOf(node);
	const givesRows = trustsAppNodes === true && kind.givesRows === true;
	const continues = node.continueOnFail === true || node.onError?.startsWith('continue') === true;
	const results = result.results.map((item) => ({
		...item,
		error: item.error ?? kind.errorIn?.(asObject(item.value), node),
		isRow: givesRows && !(continues && isContinuedError(asObject(item.value))),
	}));
	return { ...result, results };
}
