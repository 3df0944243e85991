// A tool's input schema as clients can take it: references written out, and a plain object at the root.
import { asObject, isObject, omit, remember, withoutUndefined, type JsonObject } from '../../json';
import { graphOf, SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import type { Tool } from '../tool';

/** One value's schema, reduced to what survives n8n's conversion through zod. */
export interface Advertised {
	types?: string[];
	values?: unknown[];
	/** Bounds, `format`, `pattern`, `default` and `description`. */
	keywords: JsonObject;
	properties?: Array<{ name: string; required: boolean; schema: Advertised }>;
	additional?: Advertised | boolean;
	items?: Advertised;
	tuple?: Advertised[];
	branches?: Advertised[];
	/** Its branches must not be written as a list of types. */
	needsAnyOf?: boolean;
	/** It is written as an object, with nothing about its keys. */
	isOpaque?: boolean;
	/** At the root of a schema that calls itself JSON Schema 2020-12: its `$defs`. Nothing refers to them. */
	definitions?: Array<[name: string, schema: Advertised]>;
}

export const DRAFT_2020 = 'https://json-schema.org/draft/2020-12/schema';

/** References can multiply: a description of a few lines could otherwise list millions of schemas. */
const MOST_SCHEMAS = 20_000;

/** Keywords that clients refuse or that zod has no place for. */
const SAID_IN_WORDS =
	'contentEncoding minProperties maxProperties propertyNames patternProperties dependentRequired contains not if then else'.split(
		' ',
	);

export const keywordsInWords = (keywords: JsonObject): string[] =>
	SAID_IN_WORDS.filter((keyword) => keyword in keywords).map(
		(keyword) => `${keyword}: ${JSON.stringify(keywords[keyword])}.`,
	);

/** A branch has its union's description and default too, which need saying only once. */
function withoutShared(branch: Advertised, shared: JsonObject): Advertised {
	const repeats = ['title', 'description', 'default', 'examples'].filter(
		(keyword) => shared[keyword] === branch.keywords[keyword],
	);
	return { ...branch, keywords: omit(branch.keywords, repeats) };
}

class Advertiser {
	readonly notes = new Set<string>();
	private readonly open = new Map<unknown, string>();
	private schemas = 0;

	constructor(private readonly graph: SchemaGraph) {}

	root(hidden: readonly string[]): Advertised {
		const view = this.graph.view(this.graph.root);
		// Clients refuse a union at the root, so its branches' properties are offered as optional ones.
		const offered = new Map<string, Set<Schema>>(
			[...view.properties].map(([name, schema]) => [name, new Set([schema])]),
		);
		for (const part of [
			...(view.branches ?? []),
			...view.parts.flatMap((each) => [each.then, each.else]).filter(isObject),
		]) {
			for (const [name, schema] of this.graph.view(part).properties) {
				if (!view.properties.has(name))
					remember(offered, name, () => new Set<Schema>()).add(schema);
			}
		}
		this.open.set(view.keywords.properties, 'the arguments');
		const properties = [...offered]
			.filter(([name]) => !hidden.includes(name))
			.map(([name, schemas]) => {
				const [schema = true, second] = schemas;
				return {
					name,
					required: view.required.has(name),
					schema: this.value(second === undefined ? schema : { anyOf: [...schemas] }, name),
				};
			});
		return { types: ['object'], keywords: {}, properties, additional: this.additional(view, '') };
	}

	definitions(): Advertised['definitions'] {
		const { $schema, $defs } = asObject(this.graph.root);
		if ($schema !== DRAFT_2020) return undefined;
		return Object.entries(asObject($defs)).map(([name, schema]) => [
			name,
			this.value(schema as Schema, name),
		]);
	}

	private value(schema: Schema, path: string): Advertised {
		const view = this.graph.view(schema);
		const { types, values, keywords } = view;
		// Every reference to one schema shares these objects, which is how a recursion shows.
		const identity = view.branches
			? (keywords.anyOf ?? keywords.oneOf)
			: (keywords.properties ??
				keywords.items ??
				keywords.prefixItems ??
				keywords.additionalProperties);
		const earlier = typeof identity === 'object' ? this.open.get(identity) : undefined;
		if (earlier !== undefined || ++this.schemas > MOST_SCHEMAS) {
			this.notes.add(
				earlier === undefined
					? 'deeper values are checked but not listed'
					: `${path} has the same shape as ${earlier}`,
			);
			return { types, keywords: withoutUndefined({ description: keywords.description }) };
		}
		this.open.set(identity, path);
		const result: Advertised = view.branches
			? {
					keywords,
					branches: view.branches.map((branch) =>
						withoutShared(this.value(branch, path), keywords),
					),
				}
			: {
					types:
						types ??
						(view.properties.size > 0
							? ['object']
							: view.items === undefined
								? undefined
								: ['array']),
					values,
					keywords,
					properties: [...view.properties].map(([name, child]) => ({
						name,
						required: view.required.has(name),
						schema: this.value(child, `${path}.${name}`),
					})),
					additional: this.additional(view, path),
					items: view.items ? this.value(view.items, `${path}[]`) : undefined,
					tuple: view.tuple.map((child, index) => this.value(child, `${path}[${index}]`)),
				};
		this.open.delete(identity);
		return result;
	}

	private additional({ additional, patterns }: View, path: string): Advertised['additional'] {
		if (patterns.length > 0) return true;
		return isObject(additional) ? this.value(additional, `${path}.*`) : additional;
	}
}

/** `notes` says what had to be left out. */
export function advertise(
	tool: Tool,
	hidden: readonly string[] = [],
): { schema: Advertised; notes: string[] } {
	const advertiser = new Advertiser(graphOf(tool.inputSchema));
	const root = advertiser.root(hidden);
	const notes = [...advertiser.notes].slice(0, 5);
	return { schema: { ...root, definitions: advertiser.definitions() }, notes };
}
