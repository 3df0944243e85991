// Reads what a node gave when n8n's engine ran it.
import type { INode, INodeExecutionData, ITaskData } from 'n8n-workflow';

import {
	asObject,
	canonical,
	kindOf,
	omit,
	readBoth,
	readContent,
	readText,
	type JsonObject,
} from '../../../../core';
import type { Result } from '../../call/pipeline';
import { fromOutputs, fromStored } from '../../call/sub-workflow-result';
import { currentItem } from '../../host/patches/trusted-items';
import { endWatch } from '../../host/patches/workflow-tool';
import { typeOf } from '../../host/read/connected-tools';
import { unsupported, type ToolContext } from '../../host/read/internals';
import { readExecution } from '../../host/read/executions/stored-execution';
import { filesOf } from '../../items';
import { recordedResult } from './invoke';

interface EngineRun {
	context: ToolContext;
	node: INode;
	run: ITaskData;
	input: JsonObject;
}

export type ReadRun = (run: EngineRun) => Result | Promise<Result>;

export const itemsOf = ({ data }: ITaskData): INodeExecutionData[] => data?.ai_tool?.[0] ?? [];

/** Some nodes pass their input item on. The agent's fields in it, such as a webhook's headers, are no result. */
function withoutAgentsFields(
	{ context, input }: EngineRun,
	{ json, binary }: INodeExecutionData,
): JsonObject {
	const given = currentItem(context);
	if (!('toolCallId' in json) || json.toolCallId !== given.toolCallId) return json;
	const unchanged = Object.keys(given).filter(
		(field) => canonical(json[field]) === canonical(given[field]),
	);
	const own = omit(json, unchanged);
	// HTTP Request leaves the model's own arguments beside a download.
	return binary && canonical(own) === canonical(input) ? {} : own;
}

/** Reads a node's items. A node that makes its own tool gives what `invoke` would, under `response`. */
export const readItemsOfRun: ReadRun = (engineRun) => {
	const { context, node, run } = engineRun;
	if (run.error) return { results: [{ error: run.error }] };
	const items = itemsOf(run);
	const [only] = items;
	const isResponse = only && items.length === 1 && Object.keys(only.json).join() === 'response';
	if (isResponse && 'supplyData' in typeOf(context, node))
		return (kindOf(node).read ?? readText)(only.json.response);
	const results = items.map((item) => ({
		value: withoutAgentsFields(engineRun, item),
		error: item.error,
	}));
	return { results, files: filesOf(items) };
};

export const readRemoteRun: ReadRun = ({ run }) => {
	if (run.error) {
		// n8n replaces a message that has a word such as ENOENT in it, and keeps the original in `messages`.
		const [text = run.error.message] = (run.error as { messages?: string[] }).messages ?? [];
		return readContent({ isError: true, content: [{ type: 'text', text }] });
	}
	const { response, structuredContent } = asObject(itemsOf(run)[0]?.json);
	return structuredContent === undefined
		? readContent(response)
		: readBoth(response, structuredContent);
};

export const readSubWorkflowRun: ReadRun = async ({ context, node, run }) => {
	const watched = endWatch(context);
	if (watched?.last) return await recordedResult(context, watched.last);
	if (watched && run.metadata?.subExecution)
		throw unsupported(`how the sub-workflow of "${node.name}" ended`, true);
	// The execution has paused for the sub-workflow, or the node failed before it started one.
	const { subExecution } = run.metadata ?? {};
	const stored =
		subExecution && (await readExecution(context, subExecution.executionId).catch(() => undefined));
	if (subExecution && stored?.state === 'ended' && stored.data)
		return await fromStored(stored.data, subExecution);
	return {
		subExecution,
		...(run.error ? { results: [{ error: run.error }] } : fromOutputs([itemsOf(run)])),
	};
};
