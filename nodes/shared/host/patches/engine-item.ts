// The engine gives a requested node the requesting node's own input item, merged with the request's input. A
// Toolbox's item holds all that the model sent, checked or not, so it is replaced with the agent's item first.
import type { IDataObject } from 'n8n-workflow';

import { internal, runsOf, type ToolContext } from '../read/internals';
import { trustedItem } from './trusted-items';

/** Replaces the running node's input item with the fields of the agent's item that `keeps` chooses. */
export function replaceItem(context: ToolContext, keeps: (field: string) => boolean): void {
	const run = internal(context, 'executeData');
	const { json, index, source } = trustedItem(context);
	const kept: IDataObject = Object.fromEntries(
		Object.entries(json).filter(([field]) => keeps(field)),
	);
	// `toolCallId` marks the run as an agent's request.
	run.data = { main: [[{ json: { ...kept, toolCallId: currentItem(context).toolCallId } }]] };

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
