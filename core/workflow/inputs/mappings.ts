// What a Call n8n Workflow Tool node hands to its sub-workflow.
import { asList, asObject, asText, isList, parseJson, type JsonObject } from '../../json';
import { literal, type SavedNode } from '../model/workflow';
import { asType, fromAiCalls, quotedText, type FromAi } from './from-ai';

export interface Mapping {
	name: string;
	/** What n8n converts the value to. */
	type?: string;
	value: unknown;
	/** The value, if it is always the same. */
	constant?: unknown;
	calls: FromAi[];
	/** The value is one `$fromAI` call and nothing else. */
	isDirect: boolean;
	/** The value is the node's own Description. */
	isCarrier: boolean;
}

export const FIELD_TYPES = ['string', 'number', 'boolean', 'array', 'object'];

/**
 * The value of a parameter if it never changes. That includes expressions such as `=update` and `={{ 5
 * }}`.
 */
function constantOf(value: unknown): unknown {
	if (typeof value !== 'string') return value;
	const source = /^=\{\{((?:(?!\}\})[^])*)\}\}$/.exec(value)?.[1];
	if (source === undefined) return literal(value);
	return source.includes('${') ? undefined : (parseJson(source) ?? quotedText(source));
}

function isOnly([call, second]: FromAi[], expression: string): boolean {
	if (call?.end === undefined || second) return false;
	const around = expression.slice(0, call.start) + expression.slice(call.end);
	return around.replace(/\/\*n8n-[\w-]+\*\/|\s/g, '') === '={{}}';
}

function toMapping(name: string, value: unknown, columnType: unknown, calls: FromAi[]): Mapping {
	const type = FIELD_TYPES.find((each) => each === columnType);
	const constant = constantOf(value);
	const expression = constant === undefined ? String(value) : '';
	return {
		name,
		type,
		value,
		constant: (type && asType(constant, [type])) ?? constant,
		calls: expression ? calls : [],
		isDirect: isOnly(calls, expression) && expression !== '',
		isCarrier: /\$parameter(\.description|\[.description.\])/.test(expression),
	};
}

/** Version 1 keeps the value of every type as text, and leaves out a boolean that is true. */
function fieldMapping(field: JsonObject): Mapping {
	const key = asText(field.type) ?? 'stringValue';
	const value = field[key] ?? (key === 'booleanValue' ? true : '');
	return toMapping(String(field.name), value, key.replace(/Value$/, ''), []);
}

export function columnsOf({ parameters }: SavedNode): JsonObject[] {
	return asList(asObject(parameters.workflowInputs).schema).map(asObject);
}

/** Without columns, n8n ignores what is mapped and hands over one text as `query`. */
export function hasColumns({ typeVersion, parameters }: SavedNode): boolean {
	const { schema, value } = asObject(parameters.workflowInputs);
	const names = isList(schema) ? schema : Object.keys(asObject(value));
	return typeVersion >= 2 && names.length > 0;
}

/** The fields that a Call n8n Workflow Tool node sends, without those whose column was removed. */
export function mappingsOf(node: SavedNode): Mapping[] {
	const { fields, workflowInputs } = node.parameters;
	if (node.typeVersion < 2) return asList(asObject(fields).values).map(asObject).map(fieldMapping);
	if (!hasColumns(node)) return [];
	const columns = new Map(columnsOf(node).map((column) => [column.id, column]));
	return Object.entries(asObject(asObject(workflowInputs).value))
		.filter(([name]) => columns.get(name)?.removed !== true)
		.map(([name, value]) => toMapping(name, value, columns.get(name)?.type, fromAiCalls(value)));
}
