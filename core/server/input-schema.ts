// Writes a tool's inputs as JSON Schema without the forms that some clients refuse: `$ref`, a list of
// types, `const`, an exclusive bound and a list without `items`.
import { DRAFT_2020, keywordsInWords, type Advertised } from '../description/write/advertise';
import { asText, withoutUndefined, type JsonObject } from '../json';
import { hasType } from '../schema/keywords';

const ABOUT_ANY_VALUE = ['title', 'default', 'examples', 'deprecated'];
const BOUNDS = ['minimum', 'maximum', 'multipleOf', 'format'];

const pick = (keywords: JsonObject, names: string[]): JsonObject =>
	withoutUndefined(Object.fromEntries(names.map((name) => [name, keywords[name]])));

/** An exclusive bound becomes the nearest inclusive one. The description says that it is exclusive. */
function numberKeywords({ keywords }: Advertised, isInteger: boolean): JsonObject {
	const { exclusiveMinimum: above, exclusiveMaximum: below } = keywords;
	const { minimum = -Infinity, maximum = Infinity } = keywords as Record<string, number>;
	const bounds = pick(keywords, BOUNDS);
	if (typeof above === 'number')
		bounds.minimum = Math.max(minimum, isInteger ? Math.floor(above) + 1 : above);
	if (typeof below === 'number')
		bounds.maximum = Math.min(maximum, isInteger ? Math.ceil(below) - 1 : below);
	return bounds;
}

function objectKeywords({ properties = [], additional }: Advertised): JsonObject {
	const required = properties.filter(
		(each) => each.required && !('default' in each.schema.keywords),
	);
	return {
		properties: Object.fromEntries(
			properties.map((each) => [each.name, listedSchema(each.schema)]),
		),
		required: required.length > 0 ? required.map(({ name }) => name) : undefined,
		additionalProperties: typeof additional === 'object' ? listedSchema(additional) : additional,
	};
}

const KEYWORDS_OF: Record<string, (schema: Advertised) => JsonObject> = {
	string: ({ keywords }) => pick(keywords, ['minLength', 'maxLength', 'pattern', 'format']),
	number: (schema) => numberKeywords(schema, false),
	integer: (schema) => numberKeywords(schema, true),
	object: objectKeywords,
	array: ({ keywords, items, tuple = [] }) => ({
		prefixItems: tuple.length > 0 ? tuple.map(listedSchema) : undefined,
		items: items ? listedSchema(items) : {},
		...pick(keywords, ['minItems', 'maxItems', 'uniqueItems']),
	}),
};

function alternativesOf(schema: Advertised): JsonObject[] {
	const { branches, types = [], values } = schema;
	if (branches) return branches.map(listedSchema);
	return types.flatMap((type) => {
		const fitting = values?.filter((value) => hasType([type], value));
		if (fitting?.length === 0) return [];
		const choices = type === 'null' ? undefined : fitting;
		return withoutUndefined({ type, enum: choices, ...KEYWORDS_OF[type]?.(schema) });
	});
}

function descriptionOf({ keywords, types = ['number'] }: Advertised): string | undefined {
	const { description, exclusiveMinimum, exclusiveMaximum } = types.includes('number')
		? keywords
		: pick(keywords, ['description']);
	const sentences = [
		description,
		typeof exclusiveMinimum === 'number' && `More than ${exclusiveMinimum}.`,
		typeof exclusiveMaximum === 'number' && `Less than ${exclusiveMaximum}.`,
		...keywordsInWords(keywords),
	];
	return asText(sentences.filter(Boolean).join(' '));
}

/** MCP asks a server to pass these two keywords on. */
function documentKeywords({ definitions }: Advertised): JsonObject {
	const $defs = Object.fromEntries(
		definitions?.map(([name, each]) => [name, listedSchema(each)]) ?? [],
	);
	return { $schema: definitions && DRAFT_2020, $defs: definitions?.length ? $defs : undefined };
}

export function listedSchema(schema: Advertised): JsonObject {
	const alternatives = alternativesOf(schema);
	return withoutUndefined({
		...(alternatives.length > 1 ? { anyOf: alternatives } : alternatives[0]),
		...withoutUndefined({ description: descriptionOf(schema) }),
		...pick(schema.keywords, ABOUT_ANY_VALUE),
		...documentKeywords(schema),
	});
}
