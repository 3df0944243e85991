// The keys that n8n puts beside a model's arguments. No other file of `core` knows them.
import type { Tool } from '../../description/tool';
import { getOwn, isObject, omit, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { hasType } from '../../schema/keywords';

/** An agent's own item, and the ID of the call. */
export const AGENT_KEYS: ReadonlySet<string> = new Set([
	'toolCallId',
	'sessionId',
	'action',
	'chatInput',
]);

export function isAddedByN8n(key: string, args: JsonObject): boolean {
	return AGENT_KEYS.has(key) || (key === 'query' && hasQueryCopy(args));
}

/** Call n8n Workflow Tool hands a sub-workflow the mapped inputs, and the model's arguments again under `query`. */
function hasQueryCopy(args: JsonObject): boolean {
	const query = getOwn(args, 'query');
	if (!isObject(query)) return false;
	const keys = Object.keys(query);
	return keys.length > 0 && keys.every((key) => key !== 'query' && Object.hasOwn(args, key));
}

/**
 * With `isFromToolNode`, an undeclared `query` is the copy even if `$fromAI` has other keys than the mapping.
 * When it is all there is, nothing was mapped and it holds the arguments themselves.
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
