// The keys that n8n or a client puts beside a model's arguments. No other file of `core` knows them.
import type { Tool } from '../../description/tool';
import { getOwn, isObject, omit, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { hasType } from '../../schema/keywords';

export const AGENT_KEYS: ReadonlySet<string> = new Set([
	// n8n adds the ID of the tool call, and the fields of the item that the agent received.
	...['toolCallId', 'sessionId', 'action', 'chatInput'],
	// Clients such as Cline and Gemini CLI have their model add these to every call, for their own use.
	...['task_progress', 'wait_for_previous', 'waitForPreviousTools', 'toolAction', 'toolSummary'],
]);

export function isAddedByHost(key: string, args: JsonObject): boolean {
	return AGENT_KEYS.has(key) || (key === 'query' && hasQueryCopy(args));
}

/**
 * Whether `query` only repeats the keys beside it. Call n8n Workflow Tool gives a sub-workflow the
 * mapped inputs, and the model's arguments a second time under `query`.
 */
function hasQueryCopy(args: JsonObject): boolean {
	const query = getOwn(args, 'query');
	if (!isObject(query)) return false;
	const keys = Object.keys(query);
	return keys.length > 0 && keys.every((key) => key !== 'query' && Object.hasOwn(args, key));
}

/**
 * Removes n8n's copy of the arguments under `query`. With `isFromToolNode`, an undeclared `query`
 * counts as the copy whatever its keys, because `$fromAI` keys may differ from the mapped names. A
 * `query` that is the only key stays if the tool has inputs: nothing was mapped, so it holds the
 * arguments.
 */
export function withoutQueryCopy(
	tool: Tool,
	args: JsonObject,
	isFromToolNode: boolean,
): JsonObject {
	if (!Object.hasOwn(args, 'query')) return args;
	const graph = graphOf(tool.inputSchema);
	const { known, properties, additional } = graph.view(graph.root);
	const isCopy = (): boolean => {
		if (known.has('query'))
			return (
				hasQueryCopy(args) &&
				!hasType(graph.view(properties.get('query') ?? true).types, args.query)
			);
		if (isFromToolNode) return known.size === 0 || Object.keys(args).length > 1;
		return additional !== true && hasQueryCopy(args);
	};
	return isCopy() ? omit(args, ['query']) : args;
}
