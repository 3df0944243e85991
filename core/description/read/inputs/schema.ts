// Reads JSON Schema and ATDF inputs, and checks each keyword at its line.
import {
	asObject,
	canonical,
	getOwn,
	isList,
	isObject,
	setOwn,
	type JsonObject,
} from '../../../json';
import {
	KEYWORDS,
	requiredOf,
	typesOf,
	type KeywordKind,
	type Schema,
} from '../../../schema/keywords';
import { misspellings } from '../../../words';
import { IGNORED, isNote, located, type Field } from '../yaml/field';
import {
	applyExclusiveFlags,
	applyNullable,
	fromComponents,
	isExclusiveFlag,
	isRequiredFlag,
	requiredFlag,
} from './dialects';
import { dropContradictedFormat, readFormat, readPattern, warnOfStricterFormat } from './format';
import { TYPING_KEYWORDS } from './inherit';
import { isTypeName, readType } from './type';
import { DESCRIBING, INPUT_KEYS, readUnknown } from './unknown-keyword';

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

/** Among properties, `x-id: string` is a property and `__comment: Some words` is none. */
function withoutComments(field: Field): Field[] {
	const isComment = ({ key, value }: Field): boolean =>
		isNote(key) && !key.startsWith('x-') && typeof value === 'string' && !isTypeName(value);
	return field.entries().filter((entry) => !isComment(entry));
}

function mapOf(field: Field, read: (entry: Field) => unknown): JsonObject {
	return Object.fromEntries(withoutComments(field).map((entry) => [entry.key, read(entry)]));
}

interface Beside {
	types?: string[];
	format: unknown;
	hasPattern: boolean;
}

type KeywordReader = (field: Field, beside: Beside) => unknown;

function readText(field: Field): string | undefined {
	if (field.key === '$ref') return fromComponents(field.word());
	return field.key.startsWith('$') ? field.word() : field.text();
}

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
	text: readText,
	value: (field, { types }) =>
		['default', 'const'].includes(field.key) ? readLiteral(field, types) : field.value,
	enum: (field, { types }) => nonEmptyList(field).map((item) => readLiteral(item, types)),
	format: (field, { hasPattern }) => readFormat(field, hasPattern),
	pattern: (field, { format }) => readPattern(field, field.word(), format),
	names: (field) => field.words(),
	namesMap: (field) => mapOf(field, (entry) => entry.words()),
};

function addRequired(schema: JsonObject, names: string[]): void {
	if (names.length > 0) schema.required = [...new Set([...requiredOf(schema), ...names])];
}

/** A required name that is nearly a property is a slip that would refuse every call. */
function checkRequired(schema: JsonObject, sources: Field[], inputs: JsonObject): void {
	const properties = { ...inputs, ...asObject(schema.properties) };
	const lists = sources
		.map((source) => source.get('required'))
		.filter(({ value }) => isList(value));
	for (const item of lists.flatMap((list) => list.items())) {
		const hint =
			!Object.hasOwn(properties, item.word()) &&
			misspellings(item.word(), Object.keys(properties))[0];
		if (hint)
			item.fail(
				`"${item.word()}" is required but is not under "properties". Did you mean "${hint}"?`,
			);
	}
}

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

export function referenceField(schema: JsonObject): Field | undefined {
	return origins.get(schema);
}

function readKeyword(field: Field, beside: Beside, isBesideName: boolean): unknown {
	const kind = KEYWORDS.get(field.key);
	if (kind === undefined || kind === 'type') return readUnknown(field, isBesideName);
	const read = (): unknown => READERS[kind](field, beside);
	return DESCRIBING.includes(field.key) ? field.orWarning(IGNORED, read) : read();
}

function isReadElsewhere(field: Field, isBesideName: boolean): boolean {
	if (field.key === 'type' || isRequiredFlag(field) || isExclusiveFlag(field)) return true;
	return isBesideName && INPUT_KEYS.includes(field.key);
}

function flaggedNames(properties: Field): string[] {
	return isObject(properties.value)
		? properties
				.entries()
				.filter(requiredFlag)
				.map(({ key }) => key)
		: [];
}

interface Outside {
	/** Properties that are declared elsewhere. */
	inputs?: JsonObject;
	/** The type that holds if the schema names none. */
	type?: unknown;
}

function readKeywords(
	sources: Field[],
	isInput: boolean,
	{ inputs = {}, type }: Outside = {},
): JsonObject {
	const schema = type === undefined ? readTypes(sources) : { type };
	const given = (key: string): Field | undefined =>
		sources.map((source) => source.get(key)).find(({ isEmpty }) => !isEmpty);
	const format = given('format');
	const beside = {
		types: typesOf(schema),
		format: format?.value ?? schema.format,
		hasPattern: given('pattern') !== undefined,
	};
	const seen = new Set<string>();
	const required: string[] = [];
	for (const source of sources) {
		const isBesideName = isInput && source === sources[0];
		// A flag that cannot be read is an error wherever it stands.
		requiredFlag(source);
		for (const field of source.entries().filter((each) => !isReadElsewhere(each, isBesideName))) {
			const { key } = field;
			const listed = key === 'properties' && isList(field.value) ? readInputs(field) : undefined;
			const value = listed?.properties ?? readKeyword(field, beside, isBesideName);
			if (key === 'properties') required.push(...(listed?.required ?? flaggedNames(field)));
			if (seen.has(key) && canonical(schema[key]) !== canonical(value)) {
				if (KEYWORDS.get(key) === 'text') continue;
				field.fail(`"${key}" is also given beside the name, with another value. Keep one.`);
			}
			seen.add(key);
			if (value !== undefined) setOwn(schema, key, value);
			if (key === '$ref') origins.set(schema, field);
		}
	}
	for (const source of sources) applyExclusiveFlags(schema, source);
	applyNullable(schema);
	if (schema.contentEncoding === 'base64') schema.format ??= 'byte';
	if (format) {
		dropContradictedFormat(schema, format);
		warnOfStricterFormat(schema, format);
	}
	addRequired(schema, required);
	checkRequired(schema, sources, inputs);
	return schema;
}

export function readRootSchema(field: Field, inputs?: JsonObject): JsonObject {
	return located(readKeywords([field], false, { inputs }), field);
}

export function readSchema(field: Field): Schema {
	if (isObject(field.value)) return located(readKeywords([field], false), field);
	if (field.isEmpty)
		field.fail(`"${field.key}" has no type. Check the indentation of the lines under it.`);
	return field.flagIfAny() ?? located(readType(field), field);
}

/** With `own`, the node's schema for this input, the type may be left out. */
function readInput(field: Field, name: string, own?: JsonObject): JsonObject {
	const inner = field.get('schema');
	const sources = inner.isEmpty ? [field] : [field, inner];
	const has = (...keys: string[]): boolean =>
		sources.some((source) => !source.first(...keys).isEmpty);
	const type = has('type', '$ref', 'anyOf', 'oneOf', 'allOf') ? undefined : own?.type;
	const schema = isObject(field.value) ? readKeywords(sources, true, { type }) : readType(field);
	if (isObject(field.value) && !own && !has('type', ...TYPING_KEYWORDS)) {
		field.fail(`The input "${name}" has no type. Add one, such as "type: string", or "type: any".`);
	}
	// No list equals a single value, so beside a list type an enum can only be about the items.
	if (schema.type === 'array' && isList(schema.enum) && !schema.enum.some(isList)) {
		schema.items = { ...asObject(schema.items), enum: schema.enum };
		delete schema.enum;
	}
	// A list has no text of its own that a pattern could match.
	if (
		typesOf(schema)?.includes('array') &&
		!typesOf(schema)?.includes('string') &&
		'pattern' in schema
	) {
		schema.items = { ...asObject(schema.items), pattern: schema.pattern };
		delete schema.pattern;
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

export interface InputList {
	properties: JsonObject;
	required: string[];
	optional: string[];
}

/**
 * ATDF inputs, as a list or as a map from name to type. `own` has the node's inputs by name. One of
 * those needs no type, and is neither required nor optional unless the author says so.
 */
export function readInputs(field: Field, own?: JsonObject): InputList {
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
	const optional: string[] = [];
	for (const input of isMap ? withoutComments(field) : field.items()) {
		const name = isMap ? input.key : inputName(input);
		if (Object.hasOwn(properties, name))
			input.fail(`The input "${name}" is declared twice. Rename or remove one.`);
		if (input.isEmpty)
			input.fail(`The input "${name}" has no type. Check the indentation under it.`);
		const ownInput = own && getOwn(own, name);
		const schema = readInput(input, name, own && asObject(ownInput));
		setOwn(properties, name, schema);
		const flag = requiredFlag(input) ?? requiredFlag(input.get('schema'));
		if (flag === false || 'default' in schema) optional.push(name);
		else if (flag ?? ownInput === undefined) required.push(name);
	}
	return { properties, required, optional };
}
