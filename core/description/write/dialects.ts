// A model's vendor takes only a part of JSON Schema, and refuses the whole request for one tool that uses more.
// A rule that a vendor does not take is said in words. Calls are checked against the description all the same.
import { omit, type JsonObject } from '../../json';
import type { Advertised } from './advertise';

type Adaptation = (schema: Advertised) => Advertised;

function saying(
	schema: Advertised,
	words: string,
	keywords: JsonObject = schema.keywords,
): Advertised {
	const description = [keywords.description, words].filter(Boolean).join(' ');
	return { ...schema, keywords: { ...keywords, description } };
}

const childrenOf = ({
	properties = [],
	additional,
	items,
	tuple = [],
	branches = [],
}: Advertised): Advertised[] =>
	[...properties.map(({ schema }) => schema), additional, items, ...tuple, ...branches].filter(
		(child) => typeof child === 'object',
	);

const after = (steps: Adaptation[], schema: Advertised): Advertised =>
	steps.reduce((each, step) => step(each), schema);

/** Applies the steps to a schema, and then to all that is inside it. */
function throughout(given: Advertised, steps: Adaptation[]): Advertised {
	const schema = after(steps, given);
	const inner: Adaptation = (child) => throughout(child, steps);
	return {
		...schema,
		properties: schema.properties?.map((each) => ({ ...each, schema: inner(each.schema) })),
		additional:
			typeof schema.additional === 'object' ? inner(schema.additional) : schema.additional,
		items: schema.items && inner(schema.items),
		branches: schema.branches?.map(inner),
	};
}

const typeText = ({ types, branches }: Advertised): string =>
	(branches?.map(typeText) ?? types)?.join(' or ') ?? 'any value';

/** n8n writes a tuple in the form of draft 7, which no vendor documents. */
const withoutTuples: Adaptation = (schema) => {
	const { tuple = [], items = [] } = schema;
	if (tuple.length === 0) return schema;
	const list = { ...schema, tuple: [], items: { keywords: {}, branches: tuple.concat(items) } };
	return saying(list, `In this order: ${tuple.map(typeText).join(', ')}.`);
};

function typeOfValue(value: unknown): string {
	if (value === null) return 'null';
	if (Array.isArray(value)) return 'array';
	return Number.isInteger(value) ? 'integer' : typeof value;
}

const withoutNull: Adaptation = (schema) => {
	const { types, values, branches } = schema;
	const isNull = (branch: Advertised): boolean => typeText(branch) === 'null';
	const takesNull = branches?.some(isNull) ?? values?.includes(null) ?? types?.includes('null');
	const rest = {
		...schema,
		types: types?.filter((type) => type !== 'null'),
		values: values?.filter((value) => value !== null),
		branches: branches?.filter((branch) => !isNull(branch)),
	};
	return takesNull ? saying(rest, 'May be null.') : rest;
};

function firstBranch({ keywords, branches = [] }: Advertised): Advertised {
	const [first = { keywords: {} }, ...others] = branches;
	const also = others.length > 0 && `May also be ${others.map(typeText).join(' or ')}.`;
	const words = [first.keywords.description, also].filter(Boolean).join(' ');
	const own = { ...omit(first.keywords, ['description']), ...keywords };
	return words ? saying(first, words, own) : { ...first, keywords: own };
}

const withoutLoneBranch: Adaptation = (schema) =>
	schema.branches?.length === 1 ? withoutLoneBranch(withoutNull(firstBranch(schema))) : schema;

const withTextEnums: Adaptation = (schema) => {
	const { values = [], ...rest } = schema;
	if (values.every((value) => typeof value === 'string')) return schema;
	const found = new Set(values.map(typeOfValue));
	if (found.has('number')) found.delete('integer');
	const words = `One of: ${values.map((value) => JSON.stringify(value)).join(', ')}.`;
	return saying({ ...rest, types: [...found] }, words);
};

const inWords =
	(keyword: string, words: string, instead?: string): Adaptation =>
	(schema) => {
		const value = schema.keywords[keyword];
		if (value === undefined) return schema;
		const rest = { ...(instead && { [instead]: value }), ...omit(schema.keywords, [keyword]) };
		return saying(schema, `${words} ${value}.`, rest);
	};

const formatInWords: Adaptation = (schema) =>
	schema.keywords.format === 'date-time' ? schema : inWords('format', 'Format:')(schema);

const ANY = ['string', 'number', 'boolean', 'object'];

/** A schema's alternatives, each with one type. An enum of texts needs none. */
function alternativesOf(schema: Advertised): Advertised[] {
	const { branches, types = [], values = [] } = schema;
	if (branches?.length) return branches;
	if (values.length > 0) return [schema];
	const keywords = omit(schema.keywords, ['description', 'default']);
	return (types.length > 0 ? types : ANY).map((type) => ({
		...schema,
		keywords,
		types: [type],
		branches: undefined,
	}));
}

const asChoice: Adaptation = (schema) => {
	const branches = alternativesOf(schema);
	if (branches.length === 1) return schema;
	const { description, default: initial } = schema.keywords;
	return {
		keywords: { description, ...(initial !== undefined && { default: initial }) },
		branches,
	};
};

const asOpenApi: Adaptation = (schema) => {
	const { types = [], items = { keywords: {} }, additional } = schema;
	const plain = { ...schema, needsAnyOf: true, additional: undefined };
	if (types.includes('array')) return { ...plain, items };
	return typeof additional === 'object'
		? saying(plain, `Takes any key, with a value of type ${typeText(additional)}.`)
		: plain;
};

const GEMINI = [
	withoutNull,
	withoutLoneBranch,
	withoutTuples,
	withTextEnums,
	inWords('exclusiveMinimum', 'More than', 'minimum'),
	inWords('exclusiveMaximum', 'Less than', 'maximum'),
	inWords('multipleOf', 'A multiple of'),
	formatInWords,
	asChoice,
	asOpenApi,
];
const OUTLINED = /^(description|format|pattern|m(in|ax)(imum|Length|Items))$/;

/** Such as `{ id: integer (minimum 1), tags?: [string] }`. */
function outline(schema: Advertised): string {
	const { properties = [], items, values, branches, keywords } = schema;
	const keys = properties.map(
		({ name, required, schema: value }) => `${name}${required ? '' : '?'}: ${outline(value)}`,
	);
	const shape = [
		keys.length > 0 && `{ ${keys.join(', ')} }`,
		items && `[${outline(items)}]`,
		values?.map((value) => JSON.stringify(value)).join(' or '),
		branches?.map(outline).join(' or '),
	].find(Boolean);
	const about = Object.entries(keywords).filter(
		([keyword, value]) => OUTLINED.test(keyword) && value !== undefined,
	);
	const words = about.map(([keyword, value]) =>
		keyword === 'description' ? value : `${keyword} ${value}`,
	);
	return `${shape || typeText(schema)}${words.length > 0 ? ` (${words.join(', ')})` : ''}`;
}

/** n8n's Gemini node leaves `additionalProperties` on every inner object whose keys are listed. */
const keysInWords: Adaptation = (schema) => {
	const { types, properties = [] } = schema;
	if (!types?.includes('object')) return schema;
	const opaque = { ...schema, properties: [], isOpaque: true };
	return properties.length > 0
		? saying(opaque, `Its keys: ${outline({ ...schema, keywords: {} })}`)
		: opaque;
};

const withInnerKeysInWords: Adaptation = (root) => ({
	...root,
	properties: root.properties?.map((each) => ({
		...each,
		schema: throughout(each.schema, [keysInWords]),
	})),
});

/** n8n's model for Vertex AI throws on a choice of types. */
const asOneType: Adaptation = (schema) =>
	schema.branches ? after(VERTEX, firstBranch(schema)) : schema;
const VERTEX = [...GEMINI, asOneType];

const hasNoDefault = ({ keywords }: Advertised): boolean => !('default' in keywords);
const isRequired = ({ required, schema }: { required: boolean; schema: Advertised }): boolean =>
	required && hasNoDefault(schema);

/** Whether OpenAI's strict mode takes a schema, apart from what is inside it. */
function isStrict(schema: Advertised): boolean {
	const { types = [], values, branches, keywords, properties = [], additional, items } = schema;
	if (/^ur[il]$/.test(String(keywords.format)) || /\(\?<?[=!]/.test(String(keywords.pattern)))
		return false;
	if (types.includes('array') && !items) return false;
	const isClosed = additional === false || (!additional && properties.length > 0);
	if (types.includes('object') && !(isClosed && properties.every(isRequired))) return false;
	return hasNoDefault(schema) && Boolean(types.length > 0 || values || branches);
}

const isAllStrict = (schema: Advertised): boolean =>
	isStrict(schema) && childrenOf(schema).every(isAllStrict);

/** n8n's OpenAI node asks for strict mode when all inputs are required. One that is required in words prevents that. */
function outOfStrictMode(schema: Advertised): Advertised {
	const { properties = [] } = schema;
	if (!properties.every(isRequired) || isAllStrict(schema)) return schema;
	const loosened = properties.find((each) => !isAllStrict(each.schema)) ?? properties[0];
	return {
		...schema,
		properties: properties.map((each) =>
			each === loosened
				? { ...each, required: false, schema: saying(each.schema, 'Required.') }
				: each,
		),
	};
}

const hasTuple = (schema: Advertised): boolean =>
	Boolean(schema.tuple?.length) || childrenOf(schema).some(hasTuple);
const listsOnly: Adaptation = (schema) =>
	hasTuple(schema) ? throughout(schema, [withoutTuples]) : schema;

/** Each gives a tool's inputs as that vendor takes them, or the same object if nothing has to change. */
export const DIALECTS = {
	vertex: (schema) => throughout(schema, VERTEX),
	geminiNode: (schema) => withInnerKeysInWords(throughout(schema, GEMINI)),
	gemini: (schema) => throughout(schema, GEMINI),
	openAiNode: (schema) => outOfStrictMode(listsOnly(schema)),
	anthropic: listsOnly,
} satisfies Record<string, Adaptation>;
