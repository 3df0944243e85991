import { asList, isList, isObject, type JsonObject } from '../json';

export type Schema = JsonObject | boolean;

/** Keywords by the kind of value that they take. Draft-07 and 2020-12 together. */
const KINDS = {
	schema:
		'items additionalItems additionalProperties unevaluatedItems unevaluatedProperties contains ' +
		'propertyNames not if then else contentSchema',
	schemaList: 'allOf anyOf oneOf prefixItems',
	schemaMap: 'properties patternProperties $defs definitions dependentSchemas dependencies',
	number: 'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf',
	count:
		'minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains',
	flag: 'uniqueItems nullable readOnly writeOnly',
	text: 'description title $ref $id $anchor $schema $comment contentEncoding contentMediaType',
	value: 'default const examples example deprecated discriminator',
	type: 'type',
	enum: 'enum',
	format: 'format',
	pattern: 'pattern',
	names: 'required',
	namesMap: 'dependentRequired',
} as const;

export type KeywordKind = keyof typeof KINDS;

export const KEYWORDS: ReadonlyMap<string, KeywordKind> = new Map(
	Object.entries(KINDS).flatMap(([kind, names]) =>
		names.split(' ').map((name) => [name, kind as KeywordKind] as const),
	),
);

/**
 * Keywords whose schemas apply to the value itself, where those of `properties` or `items` apply to
 * a part of it.
 */
export const IN_PLACE: ReadonlySet<string> = new Set(
	'allOf anyOf oneOf not if then else dependentSchemas dependencies'.split(' '),
);

export function isSchema(value: unknown): value is Schema {
	return typeof value === 'boolean' || isObject(value);
}

export function mapSubschemas(
	schema: JsonObject,
	change: (child: Schema, keyword: string, key?: string | number) => Schema,
): JsonObject {
	const entries = Object.entries(schema).map(([keyword, value]): [string, unknown] => {
		const kind = KEYWORDS.get(keyword);
		const each = (child: unknown, key?: string | number): unknown =>
			isSchema(child) ? change(child, keyword, key) : child;
		if (kind === 'schemaMap' && isObject(value)) {
			const children = Object.entries(value).map(([key, child]) => [key, each(child, key)]);
			return [keyword, Object.fromEntries(children)];
		}
		if (kind !== 'schema' && kind !== 'schemaList') return [keyword, value];
		return [keyword, isList(value) ? value.map(each) : each(value)];
	});
	return Object.fromEntries(entries);
}

/**
 * The schemas directly inside `schema`, except `true` and `false`. `keywords` limits where to look.
 */
export function subschemas(schema: JsonObject, keywords?: ReadonlySet<string>): JsonObject[] {
	const children: JsonObject[] = [];
	mapSubschemas(schema, (child, keyword) => {
		if (isObject(child) && (keywords?.has(keyword) ?? true)) children.push(child);
		return child;
	});
	return children;
}

/** Visits `schema` and every schema written inside it. `path` has the property names on the way. */
export function walkSchema(
	schema: Schema,
	visit: (schema: JsonObject, path: string[]) => void,
	path: string[] = [],
): void {
	if (!isObject(schema)) return;
	visit(schema, path);
	mapSubschemas(schema, (child, keyword, key) => {
		const isNamed = typeof key === 'string' && !IN_PLACE.has(keyword);
		walkSchema(child, visit, isNamed ? [...path, key] : path);
		return child;
	});
}

/** The types that a schema names, with `null` if it is `nullable`. Undefined if it names none. */
export function typesOf(schema: JsonObject): string[] | undefined {
	if (schema.type === undefined) return undefined;
	const types = (isList(schema.type) ? schema.type : [schema.type]) as string[];
	return schema.nullable === true && !types.includes('null') ? [...types, 'null'] : types;
}

export function requiredOf(schema: JsonObject): string[] {
	return asList(schema.required) as string[];
}

/**
 * A value's type as JSON Schema names it. A whole number is `integer`, and an object such as a Date
 * is `instance`.
 */
export function jsonType(value: unknown): string {
	if (value === null) return 'null';
	if (isList(value)) return 'array';
	if (typeof value === 'object') return isObject(value) ? 'object' : 'instance';
	return Number.isInteger(value) ? 'integer' : typeof value;
}

/** Whether a value has one of these types. Every value passes if `types` is undefined. */
export function hasType(types: readonly string[] | undefined, value: unknown): boolean {
	if (types === undefined) return true;
	const type = jsonType(value);
	return types.includes(type) || (type === 'integer' && types.includes('number'));
}

const IMPOSSIBLE_PAIRS = [
	['minimum', 'maximum'],
	['minLength', 'maxLength'],
	['minItems', 'maxItems'],
] as const;

export const crossedBounds = (schema: JsonObject): readonly [string, string] | undefined =>
	IMPOSSIBLE_PAIRS.find(([least, most]) => Number(schema[least]) > Number(schema[most]));
