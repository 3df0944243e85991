// `$fromAI('limit')` reads `query.limit` before `limit`, so an input named `query` could replace checked
// values.
import type { JsonObject } from '../../../../core';
import type { InnerTool } from './connected-tools';

/** The arguments in a form from which each `$fromAI` call reads its own input. */
export function forFromAi(tool: InnerTool, input: JsonObject): JsonObject {
	const { query } = input;
	if (typeof query !== 'object' || query === null) return input;
	const names = Object.keys(Object(Object(tool.schema).shape));
	return names.some((name) => Object.hasOwn(query, name)) ? { ...input, query: input } : input;
}
