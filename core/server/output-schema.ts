// A client checks each success against the listed `outputSchema`, and throws if it does not fit. So the
// listed schema asks for less than the tool's own, which the server has checked before it cuts a result.
import { canonical, withoutUndefined, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import type { Schema } from '../schema/keywords';

/** These two end a schema that refers to itself, or whose references multiply. */
const DEEPEST = 8;
const MOST_SCHEMAS = 500;

/** The types and names in a schema. With `isWhole` it also has what only a result that was not cut keeps to. */
function outline(root: JsonObject, isWhole: boolean): JsonObject {
	const graph = graphOf(root);
	let schemas = 0;
	const visit = (schema: Schema, depth: number): JsonObject => {
		if (depth > DEEPEST || ++schemas > MOST_SCHEMAS) return {};
		const { types = [], keywords, properties, items, tuple, required, values } = graph.view(schema);
		const children = [...properties].map(([name, child]) => [name, visit(child, depth + 1)]);
		const element = tuple.length === 0 && items ? visit(items, depth + 1) : undefined;
		return withoutUndefined({
			...(types.length > 1 ? { anyOf: types.map((type) => ({ type })) } : { type: types[0] }),
			description: isWhole ? undefined : keywords.description,
			properties: children.length > 0 ? Object.fromEntries(children) : undefined,
			items: element ?? (types.includes('array') ? {} : undefined),
			required: isWhole && required.size > 0 ? [...required] : undefined,
			enum: isWhole && values?.length ? values : undefined,
		});
	};
	return visit(graph.root, 0);
}

function dataSchema(outputSchema: JsonObject, isWhole: boolean): JsonObject {
	const result = outline(outputSchema, isWhole);
	return outputSchema.type === 'array' ? { type: 'object', properties: { items: result } } : result;
}

/** The schema of a success envelope whose `data` has passed the tool's `outputSchema`, cut to size or not. */
export function envelopeSchema(outputSchema: JsonObject): JsonObject {
	const [data, whole] = [false, true].map((isWhole) => dataSchema(outputSchema, isWhole));
	const isCut = { properties: { meta: { required: ['truncated'] } } };
	return {
		type: 'object',
		properties: { status: { type: 'string', enum: ['success'] }, data, meta: { type: 'object' } },
		required: ['status', 'data', 'meta'],
		...(canonical(whole) !== canonical(data) && {
			if: isCut,
			else: { properties: { data: whole } },
		}),
	};
}
