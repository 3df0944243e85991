// A client checks each success against the listed `outputSchema`, and throws if it does not fit. So the
// listed schema asks for less than the tool's own, which the server has checked before it cuts a result.
import {
	alsoInside,
	FieldChoice,
	type FieldFate,
	type ResultFields,
} from '../description/result-fields';
import { canonical, withoutUndefined, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import type { Schema } from '../schema/keywords';

/** These two end a schema that refers to itself, or whose references multiply. */
const DEEPEST = 8;
const MOST_SCHEMAS = 500;

/**
 * The types and names in a schema, as far as the choice of fields leaves them. With `isWhole` it also has what
 * only a result that was not cut keeps to.
 */
function outline(root: JsonObject, isWhole: boolean, fields?: ResultFields): JsonObject {
	const graph = graphOf(root);
	let schemas = 0;
	const visit = (schema: Schema, depth: number, fate: FieldFate): JsonObject => {
		if (depth > DEEPEST || ++schemas > MOST_SCHEMAS) return {};
		const { types = [], keywords, properties, items, tuple, required, values } = graph.view(schema);
		const fateOf = (name: string): FieldFate =>
			fate instanceof FieldChoice ? fate.of(name) : fate;
		const children = [...properties]
			.filter(([name]) => fateOf(name) !== 'gone')
			.map(([name, child]) => [name, visit(child, depth + 1, fateOf(name))]);
		const element = tuple.length === 0 && items ? visit(items, depth + 1, fate) : undefined;
		const certain = [...required].filter((name) => fateOf(name) === 'whole');
		return withoutUndefined({
			...(types.length > 1 ? { anyOf: types.map((type) => ({ type })) } : { type: types[0] }),
			description: isWhole ? undefined : keywords.description,
			properties: children.length > 0 ? Object.fromEntries(children) : undefined,
			items: element ?? (types.includes('array') ? {} : undefined),
			required: isWhole && certain.length > 0 ? certain : undefined,
			enum: isWhole && fate === 'whole' && values?.length ? values : undefined,
		});
	};
	return visit(graph.root, 0, fields ? new FieldChoice(fields) : 'whole');
}

function dataSchema(outputSchema: JsonObject, isWhole: boolean, fields?: ResultFields): JsonObject {
	const ofRows = fields && { ...fields, hide: alsoInside(fields, 'items').hide };
	if (outputSchema.type === 'array')
		return { type: 'object', properties: { items: outline(outputSchema, isWhole, ofRows) } };
	const names = [...graphOf(outputSchema).view(outputSchema).properties.keys()];
	if (!fields || names.filter((name) => name !== 'count').join() !== 'items')
		return outline(outputSchema, isWhole, fields);
	// This may be an envelope's list or an API's own, so a path may start at a row or above it.
	const both = (paths?: string[]): string[] | undefined =>
		paths?.flatMap((path) => [path, `items.${path}`]);
	return outline(outputSchema, false, { keep: both(fields.keep), hide: both(fields.hide) });
}

/** The schema of a success envelope whose `data` has passed the tool's `outputSchema`, cut to size or not. */
export function envelopeSchema(outputSchema: JsonObject, fields?: ResultFields): JsonObject {
	const [data, whole] = [false, true].map((isWhole) => dataSchema(outputSchema, isWhole, fields));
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

/** The schema of a tool that may also answer with a job, which is not flagged as an error. */
export const orWaiting = (success: JsonObject): JsonObject => ({
	type: 'object',
	required: ['status'],
	if: { properties: { status: { enum: ['success'] } } },
	then: success,
});
