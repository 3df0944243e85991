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
import { exactJson } from '../../values/exact';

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
const typed = (value: unknown): string | undefined =>
	asText(String((value instanceof Date ? value.toJSON() : value) ?? ''))?.trim();

const commaList = (value: unknown): string[] | undefined =>
	typed(value)
		?.split(',')
		.flatMap((part) => typed(part) ?? []);

/** An expression such as `{{ $today }}` gives a moment, of which these types take one part. */
const PARTS_OF_MOMENT = new Map([
	['date', /^(\d{4}-\d\d-\d\d)T\d\d:/],
	['time', /^\d{4}-\d\d-\d\dT(\d\d:\d\d:\d\d)/],
]);

/** What the text in a box means for an input of this type. Text that does not fit stays text, to be refused. */
export function valueOfText(text: string, type: string): unknown {
	const part = PARTS_OF_MOMENT.get(type)?.exec(text)?.[1];
	if (part) return part;
	if (type === 'object') return exactJson(text) ?? text;
	if (isListType(type))
		return (
			exactJson(text) ??
			commaList(text)?.map((item) => valueOfText(item, type.slice(0, -2))) ??
			text
		);
	const value = isNumberType(type) || type === 'boolean' ? parseJson(text) : undefined;
	const losesDigits = Number.isInteger(value) && !Number.isSafeInteger(value);
	return losesDigits ? text : (value ?? text);
}

export interface FormTraits {
	boundsValues?: boolean;
}

/** Whether a row limits the value of a text, as Maximum 50 does for an input of the model button. */
const boundsText = ({ minimum, maximum }: JsonObject, type: unknown, traits: FormTraits): boolean =>
	traits.boundsValues === true &&
	(minimum ?? maximum) !== undefined &&
	(type === 'string' || type === 'any');

/** A bound is about a number's value or a list's items. In the older versions, it is about a text's length. */
function boundsOf(rules: JsonObject, type: string, traits: FormTraits): JsonObject {
	const { minimum, maximum, minLength, maxLength } = rules;
	if (isListType(type)) return { minItems: minimum, maxItems: maximum, minLength, maxLength };
	if (isNumberType(type) || traits.boundsValues) return { minimum, maximum, minLength, maxLength };
	return { minLength: minimum, maxLength: maximum };
}

function keywordsOf(rules: JsonObject, ownType: unknown, traits: FormTraits): JsonObject {
	const chosen = boundsText(rules, rules.type ?? ownType, traits) ? 'number' : rules.type;
	const type = String(chosen ?? ownType);
	const fallback = typed(rules.default);
	return withoutUndefined({
		type: chosen,
		description: typed(rules.description),
		required: rules.required,
		nullable: rules.nullable === true || undefined,
		default: fallback === undefined ? undefined : valueOfText(fallback, type),
		enum: commaList(rules.allowedValues)?.map((value) =>
			valueOfText(value, type.replace(/\[\]$|^array$/, '')),
		),
		...boundsOf(rules, type, traits),
		pattern: typed(rules.pattern),
		solution: typed(rules.solution),
	});
}

/** A box whose field has left the trigger stays only so that its text is not lost. */
const boxesOf = (mapper: unknown): JsonObject[] =>
	asList(asObject(mapper).schema)
		.filter(isObject)
		.filter(({ isGone }) => isGone !== true);

/** The names in the form's copy of the trigger's fields, with those that its owner removed. */
export const copiedFields = (mapper: unknown): string[] =>
	boxesOf(mapper).map(({ id }) => String(id));

/** The trigger's fields as the editor last read them. One that was removed is not asked of the model. */
function fromTrigger(mapper: JsonObject): Map<string, JsonObject> {
	const entries = boxesOf(mapper)
		.filter(({ removed }) => removed !== true)
		.map(({ id, triggerType = 'any' }): [string, JsonObject] => {
			const name = String(id);
			const description = typed(getOwn(asObject(mapper.value), name));
			return [name, withoutUndefined({ name, type: triggerType, description })];
		});
	return new Map(entries);
}

export const formRows = (collection: unknown): JsonObject[] =>
	asList(asObject(collection).values).filter(isObject);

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
	if (asObject(row.name).mode !== 'list' || boxesOf(mapper).length === 0) return false;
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

export const idleRows = (parameters: JsonObject): string[] =>
	formRows(parameters.inputs).flatMap((row) => (isLeftOver(row, parameters) && nameOf(row)) || []);

/** The trigger's text fields that are asked for as numbers, because a row limits their value. */
export function numbersAsText(parameters: JsonObject, traits: FormTraits): string[] {
	const fields = fromTrigger(asObject(parameters.triggerInputs));
	return settingsByInput(parameters).flatMap(([name, rules]) => {
		const type = rules.type ?? fields.get(name)?.type ?? 'string';
		return type === 'string' && boundsText(rules, type, traits) ? name : [];
	});
}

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
	traits: FormTraits = {},
): JsonObject {
	// A text that has a format or a pattern already would lose it by becoming a number.
	const typeOf = (name: string): string => {
		const own = asObject(getOwn(asObject(inputSchema.properties), name));
		const type = formTypeOf(inputSchema, name);
		return type === 'string' && (own.format ?? own.pattern ?? own.enum) ? 'formatted' : type;
	};
	const inputs = settingsByInput(parameters).map(([name, rules]) => ({
		name,
		...keywordsOf(rules, typeOf(name), traits),
	}));
	return describe(parameters, inputs);
}

export function descriptionOfForm(parameters: JsonObject, traits: FormTraits = {}): JsonObject {
	const fields = fromTrigger(asObject(parameters.triggerInputs));
	// The node fills this field of the trigger itself.
	fields.delete(typed(asObject(parameters.options).sentField) ?? '');
	const rows = settingsByInput(parameters);
	const inputs = [...new Set([...fields.keys(), ...rows.map(([name]) => name)])].flatMap((name) => {
		const input = fields.get(name) ?? { name, type: 'string' };
		const own = rows.filter(([other]) => other === name);
		if (own.length === 0) return [input];
		return own.map(([, rules]) => ({ ...input, ...keywordsOf(rules, input.type, traits) }));
	});
	return { description: '', ...describe(parameters, inputs) };
}
