import { deepFreeze, isObject, withoutUndefined } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import { takeSolutions } from '../solutions';
import type { Tool } from '../tool';
import { readInputSchema, readOutputSchema } from './inputs/root-schemas';
import { readAbout } from './sections/about';
import { readRules, readSensitive, readSynonyms } from './sections/additions';
import { readOutputs } from './sections/failures';
import { readResultFields } from './sections/result-fields';
import { readTimeZone } from './sections/time-zone';
import { checkKeys, splitSchema } from './sections/top-keys';
import { TOP_KEYS } from './text/lines';
import { located, type Field } from './yaml/field';

function whyNoInputs(tool: Field): string {
	if (isObject(tool.get('function').value))
		return 'This is a tool in OpenAI\'s format. Use what is under "function", and rename its "parameters" to "inputSchema".';
	if (TOP_KEYS.every((key) => tool.get(key).value === undefined))
		return 'This is not an ATDF description: it has none of its keys, such as "description" and "how_to_use".';
	return 'This ATDF description has no "how_to_use.inputs". For a tool without inputs, write "inputs: []" under "how_to_use".';
}

function findInputs(tool: Field, schema: Field, mayBeAbsent: boolean): Field {
	const nested = tool.get('how_to_use').get('inputs');
	const top = tool.get('inputs');
	if (top.value !== undefined && !nested.isEmpty)
		top.fail('"inputs" is also under "how_to_use". Keep one.');
	const inputs = top.value === undefined ? nested : top;
	const hasHowToUse = tool.get('how_to_use').value !== undefined;
	const isOpenAi = isObject(tool.get('function').value);
	if (inputs.value === undefined && !hasHowToUse && schema.isEmpty && (!mayBeAbsent || isOpenAi))
		tool.fail(whyNoInputs(tool));
	return inputs;
}

export function readName(tool: Field): string {
	const name = tool.first('tool_id', 'id', 'name');
	return name.isEmpty || typeof name.value === 'object' ? '' : name.word().trim();
}

export type NodeDeclaration = Pick<Tool, 'description' | 'inputSchema'>;

/** Reads any of the single-tool forms. They differ only in which keys they have. */
export function readTool(entry: Field, own?: NodeDeclaration): Tool {
	if (!isObject(entry.value)) entry.fail('This is not an ATDF description: it has no keys.');
	const { tool, schema } = splitSchema(entry.apart());
	checkKeys(tool);
	const inputs = findInputs(tool, schema, own !== undefined);
	const inputSchema = readInputSchema(tool, inputs, schema, own?.inputSchema);
	const solutions = takeSolutions(inputSchema);
	const graph = new SchemaGraph(inputSchema);
	const nestedOutputs = tool.get('how_to_use').get('outputs');
	const outputs = nestedOutputs.isEmpty ? tool.get('outputs') : nestedOutputs;

	const model: Tool = {
		name: readName(tool),
		...readAbout(tool, own?.description),
		inputSchema,
		solutions,
		outputSchema: readOutputSchema(tool.first('outputSchema', 'output_schema')),
		resultFields: readResultFields(tool),
		outputs: outputs.value,
		...readOutputs(outputs),
		timeZone: readTimeZone(tool.get('time_zone')),
		synonyms: readSynonyms(tool.get('synonyms'), graph),
		sensitive: readSensitive(tool.get('sensitive'), graph),
		rules: readRules(tool.get('rules'), graph),
		warnings: tool.warnings,
	};
	return deepFreeze(located(withoutUndefined(model), tool));
}
