// Turns the nodes' forms into ATDF. n8n does not store a parameter that has its default value, so
// the forms' defaults are repeated here.
import {
	asList,
	asObject,
	asText,
	getOwn,
	isObject,
	parseJson,
	withoutUndefined,
	type JsonObject,
} from '../../json';
import { graphOf } from '../../schema/graph';

/** The parameters that make up the form. */
export const FORM_PARAMETERS = [
	'purpose',
	'whenToUse',
	'effect',
	'triggerInputs',
	'inputs',
	'failures',
];

const isListType = (type: string): boolean => type === 'array' || type.endsWith('[]');
const isNumberType = (type: string): boolean => type === 'number' || type === 'integer';

/** What was typed into a box, or undefined for an empty one. */
const typed = (value: unknown): string | undefined => asText(String(value ?? ''))?.trim();

const commaList = (value: unknown): string[] | undefined =>
	typed(value)
		?.split(',')
		.flatMap((part) => typed(part) ?? []);

/** Text that does not fit the type stays text, for the reader or lint to complain of. */
function valueOf(text: string, type: string): unknown {
	if (isListType(type)) {
		const parsed = parseJson(text);
		return Array.isArray(parsed)
			? parsed
			: commaList(text)?.map((item) => valueOf(item, type.slice(0, -2)));
	}
	const isJson = isNumberType(type) || ['boolean', 'object'].includes(type);
	return isJson ? (parseJson(text) ?? text) : text;
}

/** A bound is about a number's value, a list's items, or a text's length. */
function boundsOf({ minimum, maximum }: JsonObject, type: string): JsonObject {
	if (isNumberType(type)) return { minimum, maximum };
	return isListType(type)
		? { minItems: minimum, maxItems: maximum }
		: { minLength: minimum, maxLength: maximum };
}

/** The ATDF keywords that a row sets. `ownType` is the input's type, unless the row chooses another. */
function keywordsOf(rules: JsonObject, ownType: unknown): JsonObject {
	const type = String(rules.type ?? ownType);
	const fallback = typed(rules.default);
	return withoutUndefined({
		type: rules.type,
		description: typed(rules.description),
		required: rules.required,
		nullable: rules.nullable === true || undefined,
		default: fallback === undefined ? undefined : valueOf(fallback, type),
		enum: commaList(rules.allowedValues)?.map((value) =>
			valueOf(value, type.replace(/\[\]$|^array$/, '')),
		),
		...boundsOf(rules, type),
		pattern: typed(rules.pattern),
		solution: typed(rules.solution),
	});
}

/** The names in the form's copy of the trigger's fields, with those that its owner removed. */
export const copiedFields = (mapper: unknown): string[] =>
	asList(asObject(mapper).schema).map((field) => String(asObject(field).id));

/** The trigger's fields as the editor last read them. One that was removed is not asked of the model. */
function fromTrigger(mapper: JsonObject): Map<string, JsonObject> {
	const fields = asList(mapper.schema).filter(isObject);
	const entries = fields
		.filter(({ removed }) => removed !== true)
		.map(({ id, triggerType = 'any' }): [string, JsonObject] => {
			const name = String(id);
			const description = typed(getOwn(asObject(mapper.value), name));
			return [name, withoutUndefined({ name, type: triggerType, description })];
		});
	return new Map(entries);
}

/** The rows of a parameter to which the editor adds rows, such as Input Rules. */
export const formRows = (collection: unknown): JsonObject[] =>
	asList(asObject(collection).values).filter(isObject);

/** The name that was picked from a list or typed into a box, or undefined if there is none. */
export const pickedName = (picked: unknown): string | undefined =>
	typed(isObject(picked) ? picked.value : picked);

const nameOf = ({ name }: JsonObject): string | undefined => pickedName(name);

const CONDITIONS: Record<string, (row: JsonObject) => JsonObject> = {
	httpStatus: ({ httpStatus = 404 }) => ({ http_status: httpStatus }),
	empty: () => ({ empty: true }),
	message: ({ text = '' }) => ({ message_contains: text }),
	field: ({ field = '', equals = '' }) => ({ field, equals }),
};

function failureOf(row: JsonObject): JsonObject {
	const { code = 'NOT_FOUND', message, solution, when = 'httpStatus' } = row;
	return withoutUndefined({
		code,
		description: typed(message),
		solution: typed(solution),
		when: CONDITIONS[String(when)]?.(row),
	});
}

/**
 * Whether a row was picked from the trigger's fields, and that field has since been renamed or
 * removed.
 */
function isLeftOver(row: JsonObject, parameters: JsonObject): boolean {
	const mapper = asObject(parameters.triggerInputs);
	if (asObject(row.name).mode !== 'list' || asList(mapper.schema).length === 0) return false;
	return !fromTrigger(mapper).has(nameOf(row) ?? '');
}

/** ATDF Workflow Tool has a switch for this. A form for other tools has a list, which starts at "auto". */
const REQUIRED = new Map<unknown, boolean>([
	[false, false],
	['optional', false],
	['required', true],
]);

/** What a row says beyond a new row's defaults. */
const settingsOf = ({ type, required, rules }: JsonObject): JsonObject =>
	withoutUndefined({
		...asObject(rules),
		type: type === 'auto' ? undefined : type,
		required: REQUIRED.get(required),
	});

/** Rows for one input add up. Those that disagree stay apart, and the reader refuses the repeated input. */
function settingsByInput(parameters: JsonObject): Array<[string, JsonObject]> {
	const all: Array<[string, JsonObject]> = [];
	for (const row of formRows(parameters.inputs)) {
		const name = nameOf(row);
		if (name === undefined || isLeftOver(row, parameters)) continue;
		const settings = settingsOf(row);
		const earlier = all.find(([other]) => other === name)?.[1];
		const agrees = Object.entries(settings).every(
			([key, value]) => (earlier?.[key] ?? value) === value,
		);
		if (earlier && agrees) Object.assign(earlier, settings);
		else all.push([name, settings]);
	}
	return all;
}

/** The input of each row that has no effect, or undefined for a row that names none. */
export function idleRows(parameters: JsonObject): Array<string | undefined> {
	return formRows(parameters.inputs)
		.filter((row) => nameOf(row) === undefined || isLeftOver(row, parameters))
		.map(nameOf);
}

/** What every form says in the same way, around its inputs. */
function describe(parameters: JsonObject, inputs: JsonObject[]): JsonObject {
	const sensitive = settingsByInput(parameters).flatMap(([name, rules]) =>
		rules.sensitive === true ? name : [],
	);
	const failure = formRows(parameters.failures).map(failureOf);
	return withoutUndefined({
		description: typed(parameters.purpose),
		when_to_use: typed(parameters.whenToUse),
		effect: parameters.effect === 'auto' ? undefined : typed(parameters.effect),
		how_to_use: {
			inputs,
			...(failure.length > 0 && { outputs: { failure } }),
		},
		sensitive: sensitive.length > 0 ? sensitive : undefined,
	});
}

/** An input's type as the form spells it, such as `integer` or `number[]`. It is `any` if there are several. */
export function formTypeOf(inputSchema: JsonObject, name: string): string {
	const graph = graphOf(inputSchema);
	const typeOf = (schema: unknown): string => {
		const view = graph.view(isObject(schema) ? schema : true);
		const options = view.branches?.map((branch) => graph.view(branch)) ?? [view];
		const types = new Set(options.flatMap((option) => option.types ?? 'any'));
		types.delete('null');
		const [type = 'any'] = types.size === 1 ? types : [];
		return type;
	};
	const schema = graph.input(name) ?? true;
	const type = typeOf(schema);
	return type === 'array' ? `${typeOf(graph.view(schema).keywords.items)}[]` : type;
}

/**
 * Builds a partial description, to be laid over a tool that declares its own inputs. It has only what
 * the rows say. `parameters` may have `inputs`, `failures`, `effect`, `purpose` and `whenToUse`.
 * The tool's `inputSchema` decides, for example, whether Maximum means `maximum` or `maxLength`.
 */
export function partialDescriptionOfForm(
	parameters: JsonObject,
	inputSchema: JsonObject,
): JsonObject {
	const inputs = settingsByInput(parameters).map(([name, rules]) => ({
		name,
		...keywordsOf(rules, formTypeOf(inputSchema, name)),
	}));
	return describe(parameters, inputs);
}

/** Builds the ATDF description that says the same as the form of ATDF Workflow Tool. */
export function descriptionOfForm(parameters: JsonObject): JsonObject {
	const fields = fromTrigger(asObject(parameters.triggerInputs));
	// The node fills this field of the trigger itself.
	fields.delete(typed(asObject(parameters.options).sentField) ?? '');
	const rows = settingsByInput(parameters);
	const inputs = [...new Set([...fields.keys(), ...rows.map(([name]) => name)])].flatMap((name) => {
		const input = fields.get(name) ?? { name, type: 'string' };
		const own = rows.filter(([other]) => other === name);
		if (own.length === 0) return [input];
		return own.map(([, rules]) => ({ ...input, ...keywordsOf(rules, input.type) }));
	});
	return { description: '', ...describe(parameters, inputs) };
}
