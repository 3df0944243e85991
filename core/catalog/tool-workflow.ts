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
	/** It has a default, which may be an expression. */
	isOptional: boolean;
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
const TOKEN = new RegExp(`${STRING}|.`, 'gs');

/** A literal, or texts joined with `+`. Undefined for anything that would have to be evaluated. */
function readArgument(source = ''): unknown {
	const texts = source.match(new RegExp(STRING, 'gs'));
	if (!texts || !/^[\s+]*$/.test(source.replace(new RegExp(STRING, 'gs'), '')))
		return parseJson(source);
	const unescape = (_escape: string, char: string): string => (char === 'n' ? '\n' : char);
	return texts.map((text) => text.slice(1, -1).replace(/\\(.)/gs, unescape)).join('');
}

/** Splits what follows an opening bracket into arguments. `rest` is what follows the closing one. */
function splitArguments(text: string): { sources: string[]; rest: string } {
	const sources = [''];
	let depth = 0;
	for (const { 0: token, index } of text.matchAll(TOKEN)) {
		depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
		if (depth < 0) return { sources, rest: text.slice(index + 1) };
		if (token === ',' && depth === 0) sources.push('');
		else sources[sources.length - 1] += token;
	}
	return { sources, rest: '' };
}

function toMapping(name: string, value: unknown): Mapping {
	const expression = typeof value === 'string' && value.startsWith('=') ? value : '';
	const [before = '', ...parts] = expression.split(/\$fromAI\s*\(/i);
	const split = parts.map(splitArguments);
	const calls = split.map(({ sources }): FromAi => {
		const [key, description, type, fallback] = sources.map(readArgument);
		return {
			key: String(key),
			description: asText(description),
			type: asText(type)?.toLowerCase() ?? 'string',
			default: fallback,
			isOptional: asText(sources[3]) !== undefined,
		};
	});
	const around = (before + split[0]?.rest).replace(/\/\*n8n-[\w-]+\*\/|\s/g, '');
	const isCarrier = /\$parameter(\.description|\[.description.\])/.test(expression);
	return { name, value, calls, isDirect: calls.length === 1 && around === '={{}}', isCarrier };
}

/** Version 1 keeps the value of every type as text, and leaves out a boolean that is true. */
function fieldValue(field: JsonObject): unknown {
	const type = asText(field.type) ?? 'stringValue';
	const value = field[type] ?? (type === 'booleanValue' ? true : '');
	return type !== 'stringValue' && typeof value === 'string' ? (parseJson(value) ?? value) : value;
}

export function mappingsOf({ typeVersion, parameters }: WorkflowNode): Mapping[] {
	const fields =
		typeVersion >= 2
			? Object.entries(asObject(asObject(parameters.workflowInputs).value))
			: asList(asObject(parameters.fields).values)
					.map(asObject)
					.map((field) => [String(field.name), fieldValue(field)] as const);
	return fields.map(([name, value]) => toMapping(name, value));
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
