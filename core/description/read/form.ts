// Turns the form of ATDF Workflow Tool into ATDF. n8n does not store a parameter that has its
// default value, so the form's defaults are repeated here.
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

/** The parameters that make up the form. */
export const FORM_PARAMETERS = ['purpose', 'whenToUse', 'triggerInputs', 'inputs', 'failures'];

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

function withRules(input: JsonObject, rules: JsonObject): JsonObject {
	const type = String(rules.type ?? input.type);
	const fallback = typed(rules.default);
	return withoutUndefined({
		...input,
		type,
		description: typed(rules.description) ?? input.description,
		required: rules.required,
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

const rowsOf = (collection: unknown): JsonObject[] =>
	asList(asObject(collection).values).filter(isObject);
const nameOf = ({ name }: JsonObject): string | undefined =>
	typed(isObject(name) ? name.value : name);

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

/** What a row says beyond a new row's defaults. */
const settingsOf = ({ type, required, rules }: JsonObject): JsonObject =>
	withoutUndefined({
		...asObject(rules),
		type: type === 'auto' ? undefined : type,
		required: required === false ? false : undefined,
	});

/** Rows for one input add up. Those that disagree stay apart, and the reader refuses the repeated input. */
function settingsByInput(parameters: JsonObject): Array<[string, JsonObject]> {
	const all: Array<[string, JsonObject]> = [];
	for (const row of rowsOf(parameters.inputs)) {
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
	return rowsOf(parameters.inputs)
		.filter((row) => nameOf(row) === undefined || isLeftOver(row, parameters))
		.map(nameOf);
}

/** Builds the ATDF description that says the same as the node's form. */
export function descriptionOfForm(parameters: JsonObject): JsonObject {
	const fields = fromTrigger(asObject(parameters.triggerInputs));
	const rows = settingsByInput(parameters);
	const inputs = [...new Set([...fields.keys(), ...rows.map(([name]) => name)])].flatMap((name) => {
		const input = fields.get(name) ?? { name, type: 'string' };
		const own = rows.filter(([other]) => other === name);
		return own.length > 0 ? own.map(([, rules]) => withRules(input, rules)) : [input];
	});
	const sensitive = rows.filter(([, rules]) => rules.sensitive === true).map(([name]) => name);
	const failure = rowsOf(parameters.failures).map(failureOf);
	return withoutUndefined({
		description: typed(parameters.purpose) ?? '',
		when_to_use: typed(parameters.whenToUse),
		how_to_use: {
			inputs,
			...(failure.length > 0 && { outputs: { failure } }),
		},
		sensitive: sensitive.length > 0 ? sensitive : undefined,
	});
}

/**
 * Whether an ATDF Workflow Tool is described by its form instead of by text. Version 1 has no form.
 */
export function usesForm(typeVersion: number, describeWith: unknown = 'form'): boolean {
	return typeVersion >= 2 && describeWith === 'form';
}
