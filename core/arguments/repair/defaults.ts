import { remember, setOwn, type JsonObject } from '../../json';
import type { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import type { View } from '../../schema/view';
import { isContainer, Log, type Walk } from './walk';

interface Default {
	key: string;
	schema: Schema;
	value: unknown;
}

const COUPLING = ['dependentRequired', 'not', 'maxProperties'];

const cache = new WeakMap<View, Default[]>();

/** The defaults of an object's properties. One that fails its own schema is left to lint, never applied. */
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

/** A default gets the defaults inside it too, except its own again in a recursive schema. */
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
		// A default must not be what makes the call break a condition on several inputs.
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
