// What the server adds to the execution that n8n stores.
import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type ITaskDataConnections,
} from 'n8n-workflow';

import { clip, type JsonObject } from '../../../../../core';
import { asItemJson } from '../../../items';
import { internal, runsOf } from '../../read/internals';

/** n8n logs an error for a longer value. */
const LONGEST_VALUE = 250;

/** Sets the execution's custom data. An empty value removes its key, for which n8n has no method. */
export function setCustomData(
	context: IExecuteFunctions,
	data: Record<string, string | null>,
): void {
	const { resultData } = internal(context, 'runExecutionData');
	const entries = Object.entries({ ...resultData.metadata, ...data });
	resultData.metadata = Object.fromEntries(
		entries.flatMap(([key, value]) => (value ? [[key, clip(value, LONGEST_VALUE)]] : [])),
	);
}

export interface AddedRun {
	nodeName: string;
	input: JsonObject;
	output: JsonObject;
}

const asData = (json: JsonObject): ITaskDataConnections => ({
	[NodeConnectionTypes.AiTool]: [[{ json: asItemJson(json) }]],
});

/**
 * A call that is refused never reaches its node, so its arguments would be nowhere. This gives runs to the
 * nodes that have none. `$fromAI` reads a node's runs by their number, so no call may still be under way.
 */
export function addRuns(context: IExecuteFunctions, added: AddedRun[]): void {
	const runs = runsOf(context);
	for (const { nodeName, input, output } of added.filter((each) => !runs[each.nodeName]?.length))
		(runs[nodeName] ??= []).push({
			startTime: Date.now(),
			executionTime: 0,
			executionIndex: internal(context, 'additionalData').currentNodeExecutionIndex++,
			executionStatus: 'success',
			source: [{ previousNode: context.getNode().name, previousNodeRun: 0 }],
			inputOverride: asData(input),
			data: asData(output),
		});
}
