// "Specify Input Schema" of Code Tool, and of Call n8n Workflow Tool version 1.
import { isList, isObject, parseJson, type JsonObject } from '../../json';
import { literal, type SavedNode } from '../model/workflow';
import { FREE_TEXT, schemaOfInputs, type Inputs } from './input';

/** n8n does not store a parameter that equals its default. */
const DEFAULT_EXAMPLE = { some_input: 'some_value' };
const DEFAULT_SCHEMA = { type: 'object', properties: { some_input: { type: 'string' } } };

export function schemaOfExample(example: unknown, isRequired: boolean): JsonObject {
	if (isList(example)) {
		const items = example.length > 0 ? schemaOfExample(example[0], isRequired) : {};
		return { type: 'array', items };
	}
	if (!isObject(example)) return example === null ? {} : { type: typeof example };
	return schemaOfInputs(
		Object.entries(example).map(([name, value]) => ({
			name,
			schema: schemaOfExample(value, isRequired),
			isRequired,
		})),
	);
}

export const specifiesSchema = ({ parameters }: SavedNode): boolean =>
	parameters.specifyInputSchema === true;

/** `isExampleRequired`: a call has to have every key of the example. */
export function specifiedInputs(node: SavedNode, isExampleRequired: boolean): Inputs {
	if (!specifiesSchema(node)) return FREE_TEXT;
	const { schemaType, inputSchema, jsonSchemaExample } = node.parameters;
	const isManual = schemaType === 'manual';
	const given = isManual ? (inputSchema ?? DEFAULT_SCHEMA) : (jsonSchemaExample ?? DEFAULT_EXAMPLE);
	if (typeof given === 'string' && literal(given) === undefined)
		return { skipped: 'Its input schema is an expression.' };
	const value = typeof given === 'string' ? parseJson(literal(given) ?? '') : given;
	if (!isObject(value)) return { fault: 'Its input schema is not a JSON object.' };
	if (!isManual) return { inputSchema: schemaOfExample(value, isExampleRequired) };
	return { inputSchema: { type: 'object', properties: {}, ...value } };
}
