import { LRUCache } from 'lru-cache';

import { asObject, getOwn, remember, type JsonObject } from '../json';
import { Engine } from './engine';
import { isSchema, type Schema } from './keywords';
import { resolverFor, type Resolver } from './references';
import { View } from './view';

/** One schema with all that is derived from it. Everything is built on first use. */
export class SchemaGraph {
	readonly engine: Engine;
	readonly resolve: Resolver;
	private readonly views = new Map<Schema, View>();

	constructor(readonly root: JsonObject) {
		this.resolve = resolverFor(root);
		this.engine = new Engine(this.resolve);
	}

	accepts(schema: Schema, value: unknown): boolean {
		return this.engine.accepts(schema, value);
	}

	view(schema: Schema): View {
		return (
			this.views.get(schema) ?? remember(this.views, schema, () => new View(schema, this.resolve))
		);
	}

	/** The schema for an undeclared key: from `patternProperties`, else `additionalProperties`. */
	extraSchema(view: View, key: string): Schema | undefined {
		const match = view.patterns.find(([source]) => this.engine.pattern(source).test(key));
		return match ? match[1] : view.additional;
	}

	/** The schemas that apply to this value through `if` and `dependentSchemas`. */
	conditionalSchemas(view: View, value: unknown): Schema[] {
		if (!view.hasConditions) return [];
		const found = view.parts.flatMap((part) => [
			isSchema(part.if) ? (this.accepts(part.if, value) ? part.then : part.else) : undefined,
			...Object.entries(asObject(part.dependentSchemas ?? part.dependencies))
				.filter(([name]) => getOwn(asObject(value), name) !== undefined)
				.map(([, schema]) => schema),
		]);
		return found.filter(isSchema);
	}

	/** The views of a schema and of its branches and list items, which all describe one input. */
	variants(schema: Schema): View[] {
		const views = new Set([this.view(schema)]);
		for (const view of views) {
			for (const branch of view.branches ?? []) views.add(this.view(branch));
			if (view.items !== undefined) views.add(this.view(view.items));
		}
		return [...views];
	}

	/** The views of a schema and of its branches, which all describe one value. */
	alternatives(schemas: Schema[]): View[] {
		const views = new Set(schemas.map((schema) => this.view(schema)));
		for (const view of views)
			for (const branch of view.branches ?? []) views.add(this.view(branch));
		return [...views];
	}

	/** The schemas that may describe one key or item of a value that these schemas describe. */
	children(schemas: Schema[], key: string | number): Schema[] {
		const child = (view: View): Schema | undefined =>
			typeof key === 'number'
				? view.itemAt(key)
				: (view.properties.get(key) ?? this.extraSchema(view, key));
		return [...new Set(this.alternatives(schemas).map(child).filter(isSchema))];
	}

	/** The schema of an input by its path, such as `address.zip`. Lists are looked through. */
	input(path: string): Schema | undefined {
		const child = (schema: Schema, name: string): Schema | undefined =>
			this.variants(schema)
				.find((view) => view.properties.has(name))
				?.properties.get(name);
		return (
			child(this.root, path) ??
			path
				.split('.')
				.reduce<Schema | undefined>((at, name) => (at ? child(at, name) : undefined), this.root)
		);
	}
}

/** Compiled validators are the heavy part of a tool, so fewer are kept than descriptions. */
const graphs = new LRUCache<JsonObject, SchemaGraph>({ max: 500 });

/**
 * The graph of a root schema. It is cached by identity, so the schema must not change afterwards.
 */
export function graphOf(root: JsonObject): SchemaGraph {
	return graphs.get(root) ?? remember(graphs, root, () => new SchemaGraph(root));
}
