// The form of ATDF Workflow Tool as the ATDF that says the same. n8n stores no parameter that has its
// default, so each default of the form stands here too.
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

function withRules(input: JsonObject, row: JsonObject): JsonObject {
	const rules = asObject(row.rules);
	const type = String((row.type ?? 'auto') === 'auto' ? input.type : row.type);
	const fallback = typed(rules.default);
	return withoutUndefined({
		...input,
		type,
		description: typed(rules.description) ?? input.description,
		required: row.required === false ? false : undefined,
		default: fallback === undefined ? undefined : valueOf(fallback, type),
		enum: commaList(rules.allowedValues)?.map((value) =>
			valueOf(value, type.replace(/\[\]$|^array$/, '')),
		),
		...boundsOf(rules, type),
		pattern: typed(rules.pattern),
		solution: typed(rules.solution),
	});
}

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

export function descriptionOfForm(parameters: JsonObject): JsonObject {
	const inputs = fromTrigger(asObject(parameters.triggerInputs));
	const sensitive: string[] = [];
	for (const row of rowsOf(parameters.inputs)) {
		const name = nameOf(row);
		// A row that has just been added has no name yet, and says nothing.
		if (name === undefined) continue;
		inputs.set(name, withRules(inputs.get(name) ?? { name, type: 'string' }, row));
		if (asObject(row.rules).sensitive === true) sensitive.push(name);
	}
	const failure = rowsOf(parameters.failures).map(failureOf);
	return withoutUndefined({
		description: typed(parameters.purpose) ?? '',
		when_to_use: typed(parameters.whenToUse),
		how_to_use: {
			inputs: [...inputs.values()],
			...(failure.length > 0 && { outputs: { failure } }),
		},
		sensitive: sensitive.length > 0 ? sensitive : undefined,
	});
}

export function usesForm(typeVersion: number, describeWith: unknown = 'form'): boolean {
	return typeVersion >= 2 && describeWith === 'form';
}
