import { asList, asObject, canonical, isList, isObject, omit, type JsonObject } from '../json';
import { fold } from '../words';
import {
	IN_PLACE,
	isSchema,
	jsonType,
	requiredOf,
	subschemas,
	typesOf,
	type Schema,
} from './keywords';
import type { Resolver } from './references';

const JOINING = ['$ref', 'allOf'];
const UNEVALUATED = ['unevaluatedProperties', 'unevaluatedItems'];
const ABOUT_PARTS = [
	...IN_PLACE,
	...UNEVALUATED,
	...'properties patternProperties additionalProperties required dependentRequired'.split(' '),
	...'items prefixItems additionalItems'.split(' '),
].filter((keyword) => keyword !== 'not');

function both(schemas: unknown[]): Schema | undefined {
	const given = schemas.filter(isSchema);
	return given.length > 1 ? { allOf: given } : given[0];
}

function commonTypes(a: string[], b: string[]): string[] {
	const allows = (types: string[], type: string): boolean =>
		types.includes(type) || (type === 'integer' && types.includes('number'));
	return [...new Set([...a, ...b])].filter((type) => allows(a, type) && allows(b, type));
}

function valuesOf(schema: JsonObject): unknown[] | undefined {
	if ('const' in schema) return [schema.const];
	return isList(schema.enum) ? schema.enum : undefined;
}

/**
 * A schema with its `$ref` and `allOf` merged in, for code that repairs, explains or advertises.
 * Only the engine decides whether a value is valid.
 */
export class View {
	/** The schema and all that it includes, each without `$ref` and `allOf`. */
	readonly parts: JsonObject[] = [];
	/**
	 * The original objects of those parts, for looking up data that is stored by schema, such as
	 * solutions.
	 */
	readonly sources = new Set<Schema>();
	/** The parts' keywords together; of two bounds, the tighter. */
	readonly keywords: JsonObject = {};
	/**
	 * Each part with only the keywords about the value as a whole, such as `minLength` but not
	 * `properties`.
	 */
	readonly own: JsonObject[];
	readonly types?: string[];
	readonly values?: unknown[];
	readonly properties = new Map<string, Schema>();
	readonly required = new Set<string>();
	readonly patterns: Array<[string, Schema]> = [];
	/** What the schema says of undeclared keys, if it says anything. */
	readonly additional?: Schema;
	readonly tuple: Schema[] = [];
	readonly items?: Schema;
	/** The alternatives of a union, each together with the rest of the schema. */
	readonly branches?: Schema[];
	/** Every key that is declared, also in a branch or under a condition. */
	readonly known = new Set<string>();
	readonly knownByFold = new Map<string, string[]>();
	readonly hasConditions: boolean;

	constructor(schema: Schema, resolve: Resolver) {
		this.collect(schema, resolve, this.sources);
		for (const part of this.parts) {
			this.addKeywords(part);
			const types = typesOf(part);
			if (types) this.types = this.types ? commonTypes(this.types, types) : types;
			const values = valuesOf(part);
			const earlier = this.values && new Set(this.values.map(canonical));
			if (values) this.values = values.filter((value) => earlier?.has(canonical(value)) ?? true);
			for (const [name, child] of Object.entries(asObject(part.properties))) {
				this.properties.set(name, both([this.properties.get(name), child]) ?? true);
			}
			for (const name of requiredOf(part)) this.required.add(name);
			this.patterns.push(
				...(Object.entries(asObject(part.patternProperties)) as typeof this.patterns),
			);
			const tuple = isList(part.items) ? part.items : part.prefixItems;
			if (isList(tuple)) this.tuple = tuple as Schema[];
		}
		const { parts } = this;
		this.additional = both(parts.map((p) => p.additionalProperties ?? p.unevaluatedProperties));
		if (parts.some((part) => part.additionalProperties === false)) this.additional = false;
		this.items = both(
			parts.map((part) => (isList(part.items) ? part.additionalItems : part.items)),
		);
		this.own = parts.map((part) => omit(part, ABOUT_PARTS));
		this.hasConditions = ['if', 'dependentSchemas', 'dependencies'].some((k) => k in this.keywords);

		const holder = parts.find((part) => isList(part.anyOf ?? part.oneOf));
		if (holder) {
			const keyword = holder.anyOf ? 'anyOf' : 'oneOf';
			const options = asList(holder[keyword]) as Schema[];
			const choices = options.map((option) => valuesOf(asObject(option)));
			if (choices.every((choice) => choice !== undefined)) this.values ??= choices.flat();
			else {
				const rest = parts.map((p) =>
					omit(p, p === holder ? [keyword, ...UNEVALUATED] : UNEVALUATED),
				);
				this.branches = options.map((option) => ({ allOf: [...rest, option] }));
			}
		}
		if (this.values) this.types ??= [...new Set(this.values.map(jsonType))];
		this.collectKnown(resolve);
	}

	private collect(schema: Schema | undefined, resolve: Resolver, seen: Set<Schema>): void {
		if (schema === false) this.parts.push({ not: true });
		if (!isObject(schema) || seen.has(schema)) return;
		seen.add(schema);
		this.parts.push(omit(schema, JOINING));
		if (typeof schema.$ref === 'string') this.collect(resolve(schema.$ref), resolve, seen);
		for (const part of asList(schema.allOf)) this.collect(part as Schema, resolve, seen);
	}

	private addKeywords(part: JsonObject): void {
		for (const [keyword, value] of Object.entries(omit(part, ['__proto__']))) {
			const earlier = this.keywords[keyword];
			if (!Object.hasOwn(this.keywords, keyword)) this.keywords[keyword] = value;
			else if (typeof earlier === 'number' && typeof value === 'number') {
				if (/^min|Minimum$/.test(keyword)) this.keywords[keyword] = Math.max(earlier, value);
				if (/^max|Maximum$/.test(keyword)) this.keywords[keyword] = Math.min(earlier, value);
			}
		}
	}

	private collectKnown(resolve: Resolver): void {
		// A Set also iterates over what is added on the way.
		const schemas = new Set(this.parts);
		for (const schema of schemas) {
			const dependent = Object.entries(asObject(schema.dependentRequired ?? schema.dependencies));
			for (const name of Object.keys(asObject(schema.properties))) this.known.add(name);
			for (const name of requiredOf(schema)) this.known.add(name);
			for (const name of dependent.flat(2)) if (typeof name === 'string') this.known.add(name);
			for (const child of subschemas(schema, IN_PLACE)) schemas.add(child);
			if (typeof schema.$ref === 'string') schemas.add(asObject(resolve(schema.$ref)));
		}
		for (const name of this.known) {
			this.knownByFold.set(fold(name), [...(this.knownByFold.get(fold(name)) ?? []), name]);
		}
	}

	/** Whether the schema declares no keys and does not forbid undeclared ones. */
	get isFreeForm(): boolean {
		return this.known.size === 0 && this.additional !== false;
	}

	itemAt(index: number): Schema | undefined {
		return this.tuple[index] ?? this.items;
	}
}
