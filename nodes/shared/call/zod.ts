// n8n lists a tool's inputs from a schema of its own zod, so this is the host's, not a bundled one.
// The schema only describes: arguments reach `invoke` unparsed.
import type { z } from 'zod';

import { keywordsInWords, type Advertised, type JsonObject } from '../../../core';
import { hostZod } from '../host/read/host-modules';

const zod = hostZod();

const FORMATS = new Map<unknown, (schema: z.ZodString) => z.ZodString>([
	['email', (schema) => schema.email()],
	['uri', (schema) => schema.url()],
	['url', (schema) => schema.url()],
	['uuid', (schema) => schema.uuid()],
	['date-time', (schema) => schema.datetime({ offset: true })],
	['date', (schema) => schema.date()],
	['time', (schema) => schema.time()],
	['duration', (schema) => schema.duration()],
	['ipv4', (schema) => schema.ip({ version: 'v4' })],
	['ipv6', (schema) => schema.ip({ version: 'v6' })],
]);

function bounded<T>(
	schema: T,
	keywords: JsonObject,
	bounds: Record<string, (schema: T, bound: number) => T>,
): T {
	return Object.entries(bounds).reduce((result, [keyword, apply]) => {
		const bound = keywords[keyword];
		return typeof bound === 'number' ? apply(result, bound) : result;
	}, schema);
}

function stringSchema(keywords: JsonObject): z.ZodTypeAny {
	const sized = bounded(zod.string(), keywords, {
		minLength: (s, n) => s.min(n),
		maxLength: (s, n) => s.max(n),
	});
	const formatted = FORMATS.get(keywords.format)?.(sized) ?? sized;
	return typeof keywords.pattern === 'string'
		? formatted.regex(new RegExp(keywords.pattern))
		: formatted;
}

function numberSchema(schema: z.ZodNumber, keywords: JsonObject): z.ZodTypeAny {
	return bounded(schema, keywords, {
		minimum: (s, n) => s.gte(n),
		maximum: (s, n) => s.lte(n),
		exclusiveMinimum: (s, n) => s.gt(n),
		exclusiveMaximum: (s, n) => s.lt(n),
		multipleOf: (s, n) => s.multipleOf(n),
	});
}

function listSchema({ items, tuple = [], keywords }: Advertised): z.ZodTypeAny {
	const [first, ...others] = tuple.map(toZod);
	if (first)
		return items ? zod.tuple([first, ...others]).rest(toZod(items)) : zod.tuple([first, ...others]);
	// zod's converter leaves `items` out for `any`, and some clients refuse a list without it.
	const list = zod.array(items ? toZod(items) : zod.unknown());
	return bounded(list, keywords, { minItems: (s, n) => s.min(n), maxItems: (s, n) => s.max(n) });
}

function objectSchema({ properties = [], additional }: Advertised): z.ZodTypeAny {
	const shape = properties.map(({ name, required, schema }) => {
		const value = toZod(schema);
		if (!required) return [name, value.optional()];
		// The converter takes a schema that lets `undefined` through for an optional one.
		return [
			name,
			value.isOptional() && !('default' in schema.keywords)
				? value.refine((sent) => sent !== undefined)
				: value,
		];
	});
	const object = zod.object(Object.fromEntries(shape) as z.ZodRawShape);
	if (typeof additional === 'object') return object.catchall(toZod(additional));
	if (additional === false) return object.strict();
	return additional || properties.length === 0 ? object.passthrough() : object;
}

function union(options: z.ZodTypeAny[]): z.ZodTypeAny {
	const [first = zod.unknown(), second, ...others] = options;
	return second ? zod.union([first, second, ...others]) : first;
}

function enumSchema(values: unknown[]): z.ZodTypeAny {
	const [first, ...others] = values;
	if (typeof first === 'string' && others.every((value) => typeof value === 'string'))
		return zod.enum([first, ...others]);
	if (values.every((value) => typeof value === 'number'))
		return zod.nativeEnum(
			Object.fromEntries(values.map((value, index) => [`v${index}`, value])) as z.EnumLike,
		);
	return values.length === 1 && first === null
		? zod.null()
		: union(values.map((value) => zod.literal(value as z.Primitive)));
}

function typeSchema(type: string, schema: Advertised): z.ZodTypeAny {
	if (type === 'string') return stringSchema(schema.keywords);
	if (type === 'number' || type === 'integer')
		return numberSchema(type === 'integer' ? zod.number().int() : zod.number(), schema.keywords);
	if (type === 'array') return listSchema(schema);
	// A literal is the only object that the converter writes without `additionalProperties`.
	if (type === 'object') return schema.isOpaque ? zod.literal({} as never) : objectSchema(schema);
	return type === 'boolean' ? zod.boolean() : zod.null();
}

/** Every call makes new zod objects: the converter would write a reused one as a `$ref`. */
export function toZod(schema: Advertised): z.ZodTypeAny {
	const { types = [], values, branches, keywords } = schema;
	const isEnum =
		values?.length && values.every((value) => typeof value !== 'object' || value === null);
	let result: z.ZodTypeAny;
	// The converter writes a union of plain types as a list of types, and one of brands as `anyOf`.
	if (branches)
		result = union(branches.map(toZod).map((each) => (schema.needsAnyOf ? each.brand() : each)));
	else result = isEnum ? enumSchema(values) : union(types.map((type) => typeSchema(type, schema)));

	const description = [
		keywords.description,
		keywords.uniqueItems === true && 'No repeated items.',
		keywords.format !== undefined && !FORMATS.has(keywords.format) && `Format: ${keywords.format}.`,
		values && !isEnum && `One of: ${JSON.stringify(values)}.`,
		...keywordsInWords(keywords),
	].filter((part) => typeof part === 'string');
	if ('default' in keywords) result = result.default(keywords.default);
	return description.length > 0 ? result.describe(description.join(' ')) : result;
}
