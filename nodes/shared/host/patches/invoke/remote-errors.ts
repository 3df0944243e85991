// MCP Client Tool drops `isError`: the function inside the tool gives a failure as bare text and a result as a
// list or an object, and `invoke` makes text of both. A failure also leaves an error in the node's log.
import type { INode } from 'n8n-workflow';

import type { JsonObject } from '../../../../../core';
import type { InnerTool } from '../../read/connected-tools';
import { runsOf, unsupported, type ToolContext } from '../../read/internals';

const WHETHER_IT_FAILED = "whether a remote MCP server's call failed";

/** What the function inside gave, by the arguments of each call. */
const results = new WeakMap<object, unknown>();
const watched = new WeakSet<InnerTool>();

function watch(tool: InnerTool): void {
	const { func } = tool;
	if (watched.has(tool)) return;
	if (!func) throw unsupported(WHETHER_IT_FAILED);
	tool.func = async (input, ...more) => {
		const result = await func(input, ...more);
		results.set(Object(input), result);
		return result;
	};
	watched.add(tool);
}

/** Calls a remote tool, and gives its result with `isError`. It throws if the result and the log disagree. */
export async function callRemote(
	context: ToolContext,
	node: INode,
	tool: InnerTool,
	input: JsonObject,
): Promise<unknown> {
	const logged = (): Array<{ message: string }> =>
		(runsOf(context)[node.name] ?? []).flatMap(({ error }) => error ?? []);
	watch(tool);
	const earlier = logged();
	const sent = { ...input };
	const told = await (tool._call ?? tool.invoke).call(tool, sent);
	if (!results.has(sent)) throw unsupported(WHETHER_IT_FAILED, true);

	const result = results.get(sent);
	// These may also be the errors of other calls that ran meanwhile.
	const errors = logged().filter((error) => !earlier.includes(error));
	if (typeof result === 'string') {
		if (errors.length === 0 && !context.getExecutionCancelSignal()?.aborted)
			throw unsupported(WHETHER_IT_FAILED, true);
		return { isError: true, content: [{ type: 'text', text: result }] };
	}
	const texts = [result].flat().map((block) => Object(block).text as unknown);
	if (errors.some(({ message }) => texts.includes(message)))
		throw unsupported(WHETHER_IT_FAILED, true);
	return told;
}
