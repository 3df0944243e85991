import {
	asObject,
	asText,
	canonical,
	isList,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../../json';
import { requiredOf, walkSchema } from '../../schema/keywords';
import { show } from '../../words';
import { annotationsOf, statedEffectOf } from '../effect';
import { safeToolName } from '../name';
import { withSolutions } from '../solutions';
import {
	UNDESCRIBED_SUCCESS,
	type DeclaredFailure,
	type Rule,
	type Tool,
	type When,
} from '../tool';
import { renderCompact } from './render';
import { operandText } from './rule-text';

const METADATA_TEXTS = ['author', 'category', 'created_at', 'updated_at'];

const nonEmpty = <T extends object>(value: T): T | undefined =>
	Object.keys(value).length > 0 ? value : undefined;

/** Under an input, `#` would mean that input's schema and no longer the root. */
function readsTheSameAsInput(schema: unknown): schema is JsonObject {
	if (!isObject(schema)) return false;
	let same = true;
	walkSchema(schema, ({ $ref }) => {
		const keyword =
			typeof $ref === 'string' && $ref.startsWith('#') ? ($ref.split('/')[1] ?? '') : undefined;
		if (keyword !== undefined && (keyword === '' || keyword in schema)) same = false;
	});
	return same;
}

/** ATDF inputs, and what is left of the schema because an input list has no place for it. */
function toInputs(inputSchema: JsonObject): { inputs: JsonObject[]; rest?: JsonObject } {
	const required = requiredOf(inputSchema);
	const rank = (name: string): number =>
		required.includes(name) ? required.indexOf(name) : required.length;
	const all = Object.entries(asObject(inputSchema.properties)).sort(
		([a], [b]) => rank(a) - rank(b),
	);
	const isListed = ([name, schema]: [string, unknown]): boolean =>
		name !== '' && name === name.trim() && readsTheSameAsInput(schema);
	const listed = all.filter(isListed).map(([name, schema]) => [name, asObject(schema)] as const);
	const inputs = listed.map(([name, schema]) => {
		const type = asText(schema.type);
		const inner = nonEmpty(omit(schema, ['description', 'solution', ...(type ? ['type'] : [])]));
		return withoutUndefined({
			name,
			type: type ?? 'any',
			description: schema.description,
			required: required.includes(name),
			solution: schema.solution,
			schema: inner,
		});
	});

	const implied = listed
		.filter(([name, schema]) => required.includes(name) && !('default' in schema))
		.map(([name]) => name);
	const rest = omit(
		inputSchema,
		implied.length > 0 && canonical(implied) === canonical(required) ? ['required'] : [],
	);
	if ('properties' in rest)
		rest.properties = Object.fromEntries(all.filter((entry) => !isListed(entry)));
	return {
		inputs,
		rest: canonical(rest) === canonical({ type: 'object', properties: {} }) ? undefined : rest,
	};
}

const oneOrList = (list?: unknown[]): unknown => (list?.length === 1 ? list[0] : list);

function toWhen(when: When): JsonObject {
	return withoutUndefined({
		http_status: oneOrList(when.httpStatus),
		empty: when.empty,
		message_contains: oneOrList(when.messageContains),
		field: when.field,
		equals: oneOrList(when.equals),
	});
}

function toFailure(failure: DeclaredFailure): JsonObject {
	return withoutUndefined({
		code: failure.code,
		description: failure.description ?? '',
		solution: failure.solution,
		retryable: failure.retryable,
		retry_after_seconds: failure.retryAfterSeconds,
		when: failure.when && toWhen(failure.when),
	});
}

/** ATDF wants text, so documentation of another shape is kept as JSON. */
function freeFormSuccess({ outputs, failures }: Tool): string | undefined {
	const { success, failure } = asObject(outputs);
	const documentation = isList(failure) || failures.length > 0 ? success : outputs;
	if (documentation === undefined || documentation === null) return undefined;
	return asText(show(documentation));
}

function toOutputs(tool: Tool): JsonObject {
	return {
		success: tool.success ?? freeFormSuccess(tool) ?? UNDESCRIBED_SUCCESS,
		failure: tool.failures.map(toFailure),
	};
}

function toRule(rule: Rule): JsonObject {
	const demand =
		'atLeastOneOf' in rule
			? { at_least_one_of: rule.atLeastOneOf }
			: { field: rule.field, [rule.operator]: operandText(rule) };
	return withoutUndefined({ ...demand, code: rule.code, message: rule.message });
}

/** ATDF 2.x. What it requires and the tool lacks is filled in from the description. */
export function toAtdf(tool: Tool): JsonObject {
	const name = tool.name || 'unnamed_tool';
	const description = asText(tool.description) ?? name;
	const whenToUse = asText(tool.whenToUse) ?? description.trim().split(/(?<=\.)\s|\n/)[0];
	const { inputs, rest } = toInputs(withSolutions(tool));
	const localization = Object.entries(tool.localization).map(([language, wording]) => [
		language,
		{
			description: wording.description ?? description,
			when_to_use: wording.whenToUse ?? whenToUse,
		},
	]);
	return withoutUndefined({
		schema_version: '2.0.0',
		tool_id: name,
		description,
		when_to_use: whenToUse,
		effect: statedEffectOf(tool),
		deprecated: tool.deprecated,
		time_zone: tool.timeZone,
		how_to_use: { inputs, outputs: toOutputs(tool) },
		inputSchema: rest,
		outputSchema: tool.outputSchema,
		result_fields: tool.resultFields,
		rules: nonEmpty(tool.rules.map(toRule)),
		synonyms: nonEmpty(tool.synonyms),
		sensitive: nonEmpty(tool.sensitive),
		...tool.forClients,
		prerequisites: nonEmpty(tool.prerequisites),
		feedback: tool.feedback,
		localization: nonEmpty(Object.fromEntries(localization)),
		examples: nonEmpty(
			tool.examples.map(({ goal = '', input, result = '' }) => ({
				goal,
				input_values: input,
				expected_result: result,
			})),
		),
		metadata: nonEmpty(
			withoutUndefined({
				...Object.fromEntries(
					Object.entries(tool.metadata).map(([key, value]) => [
						key,
						METADATA_TEXTS.includes(key) ? show(value) : value,
					]),
				),
				version: tool.version,
				tags: nonEmpty(tool.tags),
			}),
		),
	});
}

/** An entry of `tools/list`. MCP has no place for rules, so they are said in the text. */
export function toMcp(tool: Tool): JsonObject {
	const { effect, forClients } = tool;
	return withoutUndefined({
		name: safeToolName(tool.name) || 'unnamed_tool',
		description: renderCompact({ ...tool, effect: undefined, annotations: {} }),
		inputSchema: tool.inputSchema,
		outputSchema: tool.outputSchema,
		...forClients,
		...(effect && {
			annotations: { ...asObject(forClients.annotations), ...annotationsOf(effect) },
		}),
	});
}
