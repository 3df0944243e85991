import { isList, type JsonObject } from '../../../json';
import { didYouMean, fold } from '../../../words';
import type { Field } from '../yaml/field';

const SPELLINGS: Array<[string, JsonObject]> = [
	['string str text', { type: 'string' }],
	['integer int long', { type: 'integer' }],
	['number float double decimal', { type: 'number' }],
	['boolean bool', { type: 'boolean' }],
	['array list', { type: 'array' }],
	['object dict map json', { type: 'object' }],
	['null', { type: 'null' }],
	['any', {}],
	['date', { type: 'string', format: 'date' }],
	['datetime', { type: 'string', format: 'date-time' }],
	// People mean a time of day. JSON Schema's `time` demands a zone.
	['time', { type: 'string', format: 'iso-time' }],
	['email', { type: 'string', format: 'email' }],
	['url uri', { type: 'string', format: 'uri' }],
	['uuid', { type: 'string', format: 'uuid' }],
];

const TYPES = new Map(
	SPELLINGS.flatMap(([names, schema]) => names.split(' ').map((name) => [name, schema] as const)),
);

/** Whether a word looks like a type, such as `integer`, `date` or `string[]`. */
export function isTypeName(name: string): boolean {
	return TYPES.has(fold(name)) || /[\]>]$/.test(name);
}

function readName(name: string, field: Field): JsonObject {
	const item = name.length < 100 && /^(?:(.+)\[\]|(?:array|list)[<[](.+)[>\]])$/i.exec(name);
	if (item) return { type: 'array', items: readName((item[1] ?? item[2] ?? '').trim(), field) };
	const schema = TYPES.get(fold(name));
	if (schema) return { ...schema };
	const hint = didYouMean(name, [...TYPES.keys()]);
	const all = ' Use string, integer, number, boolean, array, object or any.';
	return field.fail(`Unknown type "${name}".${hint || all}`);
}

/** The schema that a type's spelling stands for, such as `{ type: 'string', format: 'date' }`. */
export function readType(field: Field): JsonObject {
	const names = field.items().map((item) => (item.value === null ? 'null' : item.word().trim()));
	const schemas = names.map((name) => readName(name, field));
	const [first] = schemas;
	if (!first)
		return field.fail('"type" is empty. Name one, such as string. For null, write "null".');
	if (!isList(field.value)) return first;
	if (schemas.some((schema) => schema.type === undefined)) return {};
	const types = [...new Set(schemas.map((schema) => schema.type))];
	if (types.length < new Set(names).size) {
		field.fail('These types overlap. Use "anyOf" with one schema for each.');
	}
	return { ...(Object.assign({}, ...schemas) as JsonObject), type: types };
}
