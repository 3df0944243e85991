// The older HTTP Request Tool, whose inputs are `{placeholders}` and fields that the model fills.
import { asList, asObject, asText, withoutUndefined, type JsonObject } from '../../json';
import { nameOfNode } from '../model/tool-name';
import type { SavedNode } from '../model/workflow';
import { schemaOfInputs, type Input, type Inputs } from './input';

/** Each part of the request, and the input that holds all of it when the model is to write that. */
const PARTS = [
	['Query', 'qs'],
	['Headers', 'headers'],
	['Body', 'body'],
] as const;
const TYPES = new Map([
	['number', 'number'],
	['boolean', 'boolean'],
	['json', 'object'],
]);

interface Use {
	name: string;
	isRequired: boolean;
	definition?: JsonObject;
}

function placeholdersIn(value: unknown): Use[] {
	const text = asText(value) ?? '';
	const fixed = text.startsWith('=') ? text.replace(/\{\{[^]*?\}\}/g, '') : text;
	return [...fixed.matchAll(/\{([\w-]+)\}/g)].map(([, name = '']) => ({ name, isRequired: true }));
}

function usesOfField({ name, value, valueProvider = 'modelRequired' }: JsonObject): Use[] {
	if (valueProvider === 'fieldValue') return placeholdersIn(value);
	return [{ name: String(name ?? ''), isRequired: valueProvider === 'modelRequired' }];
}

function usesOfPart(parameters: JsonObject, [part, name]: (typeof PARTS)[number]): Use[] {
	if (parameters[`send${part}`] !== true) return [];
	const way = parameters[`specify${part}`];
	if (way === 'json') return placeholdersIn(parameters[`json${part}`]);
	if (way === 'model') return [{ name, isRequired: true, definition: { type: 'json' } }];
	const fields = asList(asObject(parameters[`parameters${part}`]).values);
	return fields.map(asObject).flatMap(usesOfField);
}

function definitionsOf({ parameters }: SavedNode): Map<string, JsonObject> {
	const all = asList(asObject(parameters.placeholderDefinitions).values).map(asObject);
	return new Map(all.map((each) => [String(each.name ?? '').replace(/^\{(.*)\}$/, '$1'), each]));
}

function faultOf(node: SavedNode, unused: string[]): string | undefined {
	if (!/^[a-zA-Z_]\w*$/.test(nameOfNode(node)))
		return 'Its name starts with a digit or has a hyphen.';
	// An expression may bring the placeholder in.
	const { url, jsonQuery, jsonHeaders, jsonBody } = node.parameters;
	const mayGrow = [url, jsonQuery, jsonHeaders, jsonBody].some((each) =>
		/^=[^]*\{\{/.test(asText(each) ?? ''),
	);
	if (unused[0] === undefined || mayGrow) return undefined;
	return `Its placeholder "${unused[0]}" is defined, but the request does not use it.`;
}

export function placeholderInputs(node: SavedNode): Inputs {
	const { parameters } = node;
	const definitions = definitionsOf(node);
	const uses = [
		...placeholdersIn(parameters.url),
		...PARTS.flatMap((part) => usesOfPart(parameters, part)),
	];
	const inputs = uses.map(({ name, isRequired, definition = definitions.get(name) }): Input => {
		const type = TYPES.get(String(definition?.type)) ?? 'string';
		const description = asText(definition?.description);
		return { name, isRequired, schema: withoutUndefined({ type, description }) };
	});
	const unused = [...definitions.keys()].filter((key) => uses.every(({ name }) => name !== key));
	return { inputSchema: schemaOfInputs(inputs), fault: faultOf(node, unused) };
}
