// What a Call n8n Workflow Tool node takes from the model and hands to its sub-workflow.
import {
	asList,
	asObject,
	asText,
	isList,
	isObject,
	parseJson,
	withoutUndefined,
	type JsonObject,
} from '../json';
import type { WorkflowNode } from './workflow';

/** The arguments of `$fromAI(key, description, type, default)`. */
export interface FromAi {
	key: string;
	description?: string;
	type: string;
	default?: unknown;
}

export interface Mapping {
	/** The field that the sub-workflow gets. */
	name: string;
	value: unknown;
	calls: FromAi[];
	/** The value is one `$fromAI` call and nothing else. */
	isDirect: boolean;
	/** The value is the node's own Description. */
	isCarrier: boolean;
}

const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/.source;
const CALL = new RegExp(`\\$fromAI\\s*\\(((?:${STRING}|[^()"'\`])*)\\)`, 'gis');
const ARGUMENT = new RegExp(`${STRING}|\\[.*\\]|\\{.*\\}|[^,\\s]+`, 'gs');

function readArgument(source: string): unknown {
	if (!/^["'`]/.test(source)) return parseJson(source);
	return source
		.slice(1, -1)
		.replace(/\\(.)/gs, (_escape, char: string) => (char === 'n' ? '\n' : char));
}

function toMapping(name: string, value: unknown): Mapping {
	const expression = typeof value === 'string' && value.startsWith('=') ? value : '';
	const calls = [...expression.matchAll(CALL)].map(([, list = '']): FromAi => {
		const [key, description, type, fallback] = list.match(ARGUMENT)?.map(readArgument) ?? [];
		return {
			key: String(key),
			description: asText(description),
			type: asText(type)?.toLowerCase() ?? 'string',
			default: fallback,
		};
	});
	const around = expression.replace(CALL, '').replace(/\/\*n8n-[\w-]+\*\/|\s/g, '');
	const isCarrier = /\$parameter(\.description|\[.description.\])/.test(expression);
	return { name, value, calls, isDirect: calls.length === 1 && around === '={{}}', isCarrier };
}

export function mappingsOf({ typeVersion, parameters }: WorkflowNode): Mapping[] {
	if (typeVersion >= 2)
		return Object.entries(asObject(asObject(parameters.workflowInputs).value)).map(
			([name, value]) => toMapping(name, value),
		);
	return asList(asObject(parameters.fields).values)
		.map(asObject)
		.map((field) => toMapping(String(field.name), field[asText(field.type) ?? 'stringValue']));
}

function schemaOfExample(example: unknown): JsonObject {
	if (isList(example))
		return { type: 'array', items: example.length > 0 ? schemaOfExample(example[0]) : {} };
	if (!isObject(example)) return example === null ? {} : { type: typeof example };
	const properties = Object.entries(example).map(([name, value]) => [name, schemaOfExample(value)]);
	return { type: 'object', properties: Object.fromEntries(properties) };
}

/** The schema of a version 1 node, from its JSON Schema or its example. Null when that is not JSON. */
export function specifiedSchema({
	typeVersion,
	parameters,
}: WorkflowNode): JsonObject | null | undefined {
	if (typeVersion >= 2 || parameters.specifyInputSchema !== true) return undefined;
	const isManual = parameters.schemaType === 'manual';
	const given = isManual ? parameters.inputSchema : parameters.jsonSchemaExample;
	const value = typeof given === 'string' ? parseJson(given.replace(/^=/, '')) : given;
	if (!isObject(value)) return null;
	return isManual ? value : schemaOfExample(value);
}

export function schemaOfCall({ type, description, default: fallback }: FromAi): JsonObject {
	// `json` is an object or a list.
	return withoutUndefined({
		type: type === 'json' ? ['object', 'array'] : type,
		description,
		default: fallback,
	});
}
