import { remember, setOwn, type JsonObject } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { isContainer, Log, type Walk } from './walk';

interface Default {
	key: string;
	schema: Schema;
	value: unknown;
}

const COUPLING = ['dependentRequired', 'not', 'maxProperties'];

const cache = new WeakMap<View, Default[]>();

/**
 * The defaults of an object's properties. A default that its own schema refuses is skipped, and
 * lint reports it.
 */
function defaultsOf(graph: SchemaGraph, view: View): Default[] {
	return (
		cache.get(view) ??
		remember(cache, view, () =>
			[...view.properties]
				.map(([key, schema]) => ({ key, schema, value: graph.view(schema).keywords.default }))
				.filter(({ schema, value }) => value !== undefined && graph.accepts(schema, value)),
		)
	);
}

/**
 * Copies a default that is an object or a list, and fills in the defaults inside it. `openDefaults`
 * keeps a recursive schema from doing so forever.
 */
function copyOfDefault(walk: Walk, schema: Schema, value: object): unknown {
	const open = (walk.openDefaults ??= new Set());
	const copy: unknown = JSON.parse(JSON.stringify(value));
	if (open.has(schema)) return copy;
	open.add(schema);
	const filled = walk.visit(schema, copy, { parent: {}, key: '' }, new Log(), true);
	open.delete(schema);
	return filled;
}

export function applyDefaults(walk: Walk, view: View, object: JsonObject): void {
	for (const { key, schema, value } of defaultsOf(walk.graph, view)) {
		if (Object.hasOwn(object, key)) continue;
		// A default is skipped if adding it would break a condition on several inputs, such as
		// `maxProperties`.
		const mayBreak = view.hasConditions || COUPLING.some((keyword) => keyword in view.keywords);
		if (
			mayBreak &&
			view.parts.some(
				(part) =>
					walk.graph.accepts(part, object) &&
					!walk.graph.accepts(part, { ...object, [key]: value }),
			)
		)
			continue;
		setOwn(object, key, isContainer(value) ? copyOfDefault(walk, schema, value) : value);
	}
}
