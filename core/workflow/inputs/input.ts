import { withoutUndefined, type JsonObject } from '../../json';

export interface Inputs {
	inputSchema?: JsonObject;
	/** Why n8n refuses the node, and with it every tool beside it. */
	fault?: string;
	/** Why the inputs cannot be read from an export, such as "Its input schema is an expression." */
	skipped?: string;
}

export interface Input {
	name: string;
	schema: JsonObject;
	isRequired: boolean;
}

/** Builds the JSON Schema of these inputs. If two have the same name, the later one wins, as in n8n. */
export function schemaOfInputs(inputs: Input[]): JsonObject {
	const distinct = [...new Map(inputs.map((input) => [input.name, input])).values()];
	const required = distinct.filter(({ isRequired }) => isRequired).map(({ name }) => name);
	return withoutUndefined({
		type: 'object',
		properties: Object.fromEntries(distinct.map(({ name, schema }) => [name, schema])),
		required: required.length > 0 ? required : undefined,
	});
}

/** What LangChain asks for when a tool has no schema. */
export const FREE_TEXT: Inputs = {
	inputSchema: { type: 'object', properties: { input: { type: 'string' } } },
};
