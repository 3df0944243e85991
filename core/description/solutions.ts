// An input's `solution` is written in its schema but is no JSON Schema keyword, so a tool keeps it apart.
import { isObject, type JsonObject } from '../json';
import { mapSubschemas, type Schema } from '../schema/keywords';
import { pointerStep, resolverFor } from '../schema/references';
import type { Tool } from './tool';

export function takeSolutions(root: JsonObject): Tool['solutions'] {
	const solutions: Tool['solutions'] = {};
	const take = (schema: Schema, pointer: string): Schema => {
		if (!isObject(schema)) return schema;
		if (typeof schema.solution === 'string') {
			solutions[pointer] = schema.solution;
			delete schema.solution;
		}
		return mapSubschemas(schema, (child, keyword, key) => {
			const step = key === undefined ? '' : `/${pointerStep(String(key))}`;
			return take(child, `${pointer}/${keyword}${step}`);
		});
	};
	take(root, '#');
	return solutions;
}

/** The author's solutions, keyed by the schema object of the input that each was written for. */
export function solutionsBySchema({
	inputSchema,
	solutions,
}: Pick<Tool, 'inputSchema' | 'solutions'>): Map<Schema | undefined, string> {
	const resolve = resolverFor(inputSchema);
	return new Map(Object.entries(solutions).map(([pointer, text]) => [resolve(pointer), text]));
}

export function withSolutions({ inputSchema, solutions }: Tool): JsonObject {
	const copy = JSON.parse(JSON.stringify(inputSchema)) as JsonObject;
	for (const [schema, text] of solutionsBySchema({ inputSchema: copy, solutions }))
		if (isObject(schema)) schema.solution = text;
	return copy;
}
