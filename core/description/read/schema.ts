// Reads JSON Schema and ATDF inputs, and checks each keyword at its line.
import { asObject, canonical, isList, isObject, setOwn, type JsonObject } from '../../json';
import { FORMAT_NAMES } from '../../schema/formats';
import {
	KEYWORDS,
	requiredOf,
	typesOf,
	type KeywordKind,
	type Schema,
} from '../../schema/keywords';
import { patternProblem } from '../../schema/pattern';
import { didYouMean, fold, misspellings } from '../../words';
import { isTypeName, readType } from './type';
import { located, type Field } from './field';

const INPUT_KEYS = ['name', 'schema'];
const KEYWORD_NAMES = [...KEYWORDS.keys()];
const UNSUPPORTED = ['$dynamicRef', '$recursiveRef'];

/** Words from other formats that would drop a constraint if they were ignored. */
const MEANT = new Map(
	Object.entries({
		'"minimum", "minLength" or "minItems"': 'min minvalue minlen',
		'"maximum", "maxLength" or "maxItems"': 'max maxvalue maxlen',
		'"enum"': 'options choices values allowed allowedvalues',
		'"pattern"': 'regex regexp',
		'"required"': 'optional mandatory',
		'"default"': 'defaultvalue',
		'"uniqueItems"': 'unique',
		'"sensitive" or "synonyms" at the top level': 'sensitive synonyms',
	}).flatMap(([meant, words]) => words.split(' ').map((word) => [word, meant] as const)),
);

function readUnknown(field: Field, isInput: boolean): unknown {
	const { key } = field;
	if (key.startsWith('x-')) return field.value;
	if (key === 'solution' && !isObject(field.value)) return field.text();
	if (UNSUPPORTED.includes(key)) field.fail(`"${key}" is not supported. Use "$ref".`);
	// `id`, `note` and `when` are one letter from `$id`, `not` and `then`, and far from their meaning.
	const candidates = [
		...KEYWORD_NAMES.filter((name) => !['$id', 'if', 'not', 'then'].includes(name)),
		...(isInput ? [...INPUT_KEYS, 'solution'] : []),
	];
	const [near] = misspellings(key, candidates);
	const meant = MEANT.get(fold(key)) ?? (near && `"${near}"`);
	if (meant) field.fail(`Unknown key "${key}". Did you mean ${meant}?`);
	if (!field.get('type').isEmpty)
		field.fail(`"${key}" looks like an input. Indent it directly under "properties".`);
	if (isInput)
		field.fail(
			`Unknown key "${key}" in an input. Use a JSON Schema keyword, or write "x-${key}" for a note.`,
		);
	field.warn(`"${key}" is not a JSON Schema keyword, so it is not checked.`);
	return field.value;
}

function readFormat(field: Field): string {
	const name = field.word();
	const known = FORMAT_NAMES.find((format) => fold(format) === fold(name));
	if (known) return known;
	// `int16`, `uint32` and `iri` are real formats, one letter away from those that are checked.
	const isReal = /^(u?int\d*|uuid\d|iri(-reference)?|base64)$/.test(name);
	if (!isReal && misspellings(name, FORMAT_NAMES).length > 0) {
		field.fail(`Unknown format "${name}".${didYouMean(name, FORMAT_NAMES)}`);
	}
	field.warn(`The format "${name}" is not checked. Add a "pattern" to enforce it.`);
	return name;
}

function readPattern(field: Field, source = field.word()): string {
	if (source.includes('\b'))
		field.fail('Between double quotes, \\b is a backspace. Put the pattern in single quotes.');
	const problem = patternProblem(source);
	return problem === undefined ? source : field.fail(`The pattern "${source}" ${problem.message}`);
}

/** YAML reads `[01, 02]` as numbers and `"5"` as text. The declared type says what was meant. */
function readLiteral(field: Field, types: string[] | undefined): unknown {
	const { value } = field;
	const [type, other] = types?.filter((name) => name !== 'null') ?? [];
	if (typeof value === 'object' || other !== undefined) return value;
	if (type === 'string') return field.word();
	if (type === 'boolean') return field.flagIfAny() ?? value;
	return type === 'number' || type === 'integer' ? (field.numberIfAny() ?? value) : value;
}

function nonEmptyList(field: Field): Field[] {
	if (isList(field.value) && field.value.length > 0) return field.items();
	return field.fail(`"${field.key}" must be a list with at least one entry, such as [a, b].`);
}

function mapOf(field: Field, read: (entry: Field) => unknown): JsonObject {
	return Object.fromEntries(field.entries().map((entry) => [entry.key, read(entry)]));
}

type KeywordReader = (field: Field, types: string[] | undefined) => unknown;

const READERS: Record<Exclude<KeywordKind, 'type'>, KeywordReader> = {
	schema: (field) =>
		field.key === 'items' && isList(field.value)
			? nonEmptyList(field).map(readSchema)
			: readSchema(field),
	schemaList: (field) => nonEmptyList(field).map(readSchema),
	schemaMap: (field) =>
		mapOf(field, (entry) => {
			if (field.key === 'patternProperties') readPattern(entry, entry.key);
			return field.key === 'dependencies' && isList(entry.value)
				? entry.words()
				: readSchema(entry);
		}),
	number(field) {
		const number = field.number();
		return field.key === 'multipleOf' && number <= 0
			? field.fail('"multipleOf" must be above 0.')
			: number;
	},
	count(field) {
		const number = field.number();
		if (Number.isInteger(number) && number >= 0) return number;
		return field.fail(`"${field.key}" must be a whole number, 0 or more.`);
	},
	flag: (field) => field.flag(),
	text: (field) => (field.key.startsWith('$') ? field.word() : field.text()),
	value: (field, types) =>
		['default', 'const'].includes(field.key) ? readLiteral(field, types) : field.value,
	enum: (field, types) => nonEmptyList(field).map((item) => readLiteral(item, types)),
	format: readFormat,
	pattern: (field) => readPattern(field),
	names: (field) =>
		isList(field.value)
			? field.words()
			: field.fail('"required" must be true, false or a list of names.'),
	namesMap: (field) => mapOf(field, (entry) => entry.words()),
};

/** `required: true` on a property, as ATDF writes it, and not JSON Schema's list of names. */
function requiredFlag(field: Field): boolean | undefined {
	const required = field.get('required');
	return required.value === undefined || isList(required.value) ? undefined : required.flag();
}

function addRequired(schema: JsonObject, names: string[]): void {
	if (names.length > 0) schema.required = [...new Set([...requiredOf(schema), ...names])];
}

/** A required name that is nearly a property is a slip that would refuse every call. */
function checkRequired(schema: JsonObject, sources: Field[]): void {
	const properties = asObject(schema.properties);
	const lists = sources
		.map((source) => source.get('required'))
		.filter(({ value }) => isList(value));
	for (const item of lists.flatMap((list) => list.items())) {
		const hint =
			!Object.hasOwn(properties, item.word()) &&
			misspellings(item.word(), Object.keys(properties))[0];
		if (hint)
			item.fail(`"${item.word()}" is required but is not a property. Did you mean "${hint}"?`);
	}
}

/** The type that is given beside an input's name, under its `schema`, or in both places. */
function readTypes(sources: Field[]): JsonObject {
	const fields = sources
		.map((source) => source.get('type'))
		.filter((type) => type.value !== undefined);
	const [outer = {}, inner = {}] = fields.map(readType);
	const pair = [outer.type, inner.type];
	if (pair.includes('number') && pair.includes('integer')) return { type: 'integer' };
	if (outer.type && inner.type && !typesOf(inner)?.includes(outer.type as string)) {
		fields[1]?.fail(
			`The type is ${canonical(outer.type)} beside the name and ${canonical(inner.type)} here.`,
		);
	}
	return { ...outer, ...inner };
}

const origins = new WeakMap<JsonObject, Field>();

/** The field that a schema's `$ref` was read from. */
export function referenceField(schema: JsonObject): Field | undefined {
	return origins.get(schema);
}

function readKeywords(sources: Field[], isInput: boolean): JsonObject {
	const schema = readTypes(sources);
	const types = typesOf(schema);
	const given = new Set<string>();
	const required: string[] = [];
	for (const source of sources) {
		const isBesideName = isInput && source === sources[0];
		for (const field of source.entries()) {
			const { key } = field;
			const kind = KEYWORDS.get(key);
			if (kind === 'type' || (isBesideName && INPUT_KEYS.includes(key))) continue;
			if (key === 'required' && requiredFlag(source) !== undefined) continue;
			let value: unknown;
			if (key === 'properties' && isList(field.value)) {
				const inputs = readInputs(field);
				value = inputs.properties;
				required.push(...inputs.required);
			} else value = kind ? READERS[kind](field, types) : readUnknown(field, isBesideName);
			if (key === 'properties' && isObject(field.value)) {
				required.push(
					...field
						.entries()
						.filter(requiredFlag)
						.map((entry) => entry.key),
				);
			}
			if (given.has(key) && canonical(schema[key]) !== canonical(value)) {
				if (kind === 'text') continue;
				field.fail(`"${key}" is also given beside the name, with another value. Keep one.`);
			}
			given.add(key);
			if (value !== undefined) setOwn(schema, key, value);
			if (key === '$ref') origins.set(schema, field);
		}
	}
	addRequired(schema, required);
	checkRequired(schema, sources);
	return schema;
}

export function readSchema(field: Field): Schema {
	if (isObject(field.value)) return located(readKeywords([field], false), field);
	if (field.isEmpty)
		field.fail(`"${field.key}" has no type. Check the indentation of the lines under it.`);
	return field.flagIfAny() ?? located(readType(field), field);
}

const TYPING_KEYWORDS = ['enum', 'const', '$ref', 'anyOf', 'oneOf', 'allOf'];

function readInput(field: Field, name: string): JsonObject {
	const inner = field.get('schema');
	const sources = inner.isEmpty ? [field] : [field, inner];
	const schema = isObject(field.value) ? readKeywords(sources, true) : readType(field);
	const isTyped = sources.some((source) => !source.first('type', ...TYPING_KEYWORDS).isEmpty);
	if (isObject(field.value) && !isTyped) {
		field.fail(`The input "${name}" has no type. Add one, such as "type: string", or "type: any".`);
	}
	// No list equals a single value, so beside a list type an enum can only be about the items.
	if (schema.type === 'array' && isList(schema.enum) && !schema.enum.some(isList)) {
		schema.items = { ...asObject(schema.items), enum: schema.enum };
		delete schema.enum;
	}
	return located(schema, field);
}

function inputName(field: Field): string {
	const name = field.get('name');
	if (!name.isEmpty && name.word().trim() !== '') return name.word().trim();
	const near =
		isObject(field.value) && field.entries().find(({ key }) => misspellings(key, ['name'])[0]);
	if (near && near.key !== 'name') near.fail(`Unknown key "${near.key}". Did you mean "name"?`);
	return field.fail('This input has no name. Write "- name: …" and, under it, "type: …".');
}

/** ATDF inputs, as a list or as a map from name to type. */
export function readInputs(field: Field): { properties: JsonObject; required: string[] } {
	if (!field.isEmpty && typeof field.value !== 'object') {
		field.fail('"inputs" must be a list. For a tool without inputs, write "inputs: []".');
	}
	const isMap = isObject(field.value);
	const firstName = field.get('name');
	if (
		typeof firstName.value === 'string' &&
		!isTypeName(firstName.value) &&
		!field.get('type').isEmpty
	) {
		firstName.fail('Start each input with "- ".');
	}
	const properties: JsonObject = {};
	const required: string[] = [];
	for (const input of isMap ? field.entries() : field.items()) {
		const name = isMap ? input.key : inputName(input);
		if (Object.hasOwn(properties, name))
			input.fail(`The input "${name}" is declared twice. Rename or remove one.`);
		if (input.isEmpty)
			input.fail(`The input "${name}" has no type. Check the indentation under it.`);
		const schema = readInput(input, name);
		setOwn(properties, name, schema);
		const flag = requiredFlag(input) ?? requiredFlag(input.get('schema')) ?? true;
		if (flag && !('default' in schema)) required.push(name);
	}
	return { properties, required };
}
