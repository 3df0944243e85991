import {
	asObject,
	deepFreeze,
	isList,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../../json';
import { SchemaGraph } from '../../schema/graph';
import { KEYWORDS } from '../../schema/keywords';
import { didYouMean, misspellings } from '../../words';
import { readRules, readSensitive, readSynonyms } from './additions';
import { readInputSchema, readOutputSchema } from './root-schemas';
import { located, type Field } from './field';
import { TOP_KEYS } from './text/lines';
import { readOutputs } from './failures';
import { readTimeZone } from './time-zone';
import { takeSolutions } from '../solutions';
import type { Example, Tool } from '../tool';

/** Keys of MCP tools and of JSON files that say nothing about a call. */
const HARMLESS = ['_meta', 'icons', 'execution', '$schema', 'type'];
/** A key that is nearly one of these is only a warning, because stored descriptions may have it. */
const LATER_KEYS = ['time_zone'];
const INPUTS_BY_ANOTHER_NAME = ['parameters', 'params', 'arguments', 'args', 'properties'];
const HINTS = ['readOnlyHint', 'destructiveHint', 'idempotentHint', 'openWorldHint'];

function checkKeys(tool: Field): void {
	for (const field of tool.entries()) {
		const { key } = field;
		if (TOP_KEYS.includes(key) || HARMLESS.includes(key) || key.startsWith('x-')) continue;
		if (LATER_KEYS.includes(key)) continue;
		if (misspellings(key, TOP_KEYS).length > 0)
			field.fail(`Unknown key "${key}".${didYouMean(key, TOP_KEYS)}`);
		if (INPUTS_BY_ANOTHER_NAME.includes(key)) {
			field.fail(`Unknown key "${key}". Did you mean "how_to_use.inputs" or "inputSchema"?`);
		}
		if (KEYWORDS.has(key)) field.fail(`"${key}" belongs to an input. Indent it under one.`);
		field.warn(
			`"${key}" is not a key that this package reads, so it has no effect.${didYouMean(key, LATER_KEYS)}`,
		);
	}
	for (const field of tool.get('how_to_use').entries()) {
		if (TOP_KEYS.includes(field.key) && !['inputs', 'outputs'].includes(field.key)) {
			field.fail(
				`"${field.key}" does not belong directly under "how_to_use". Check its indentation.`,
			);
		}
	}
	tool.get('how_to_use').only(['inputs', 'outputs'], '"how_to_use"');
}

function findInputs(tool: Field): Field {
	const nested = tool.get('how_to_use').get('inputs');
	const top = tool.get('inputs');
	if (top.value !== undefined && !nested.isEmpty)
		top.fail('"inputs" is also under "how_to_use". Keep one.');
	const inputs = top.value === undefined ? nested : top;
	const hasHowToUse = tool.get('how_to_use').value !== undefined;
	if (
		inputs.value === undefined &&
		!hasHowToUse &&
		tool.first('inputSchema', 'input_schema').isEmpty
	) {
		tool.fail(
			'This ATDF description has no "how_to_use.inputs". For a tool without inputs, write "inputs: []" under "how_to_use".',
		);
	}
	return inputs;
}

function readExample(field: Field): Example {
	const values = field.first('input_values', 'input', 'inputs', 'arguments');
	const goal = field.first('goal', 'name', 'description').text();
	const result = field.first('expected_result', 'output').text();
	if (!isObject(field.value)) return located({ goal: field.text(), input: {} }, field);
	// Without any of the keys above, the example is the arguments themselves.
	const isBare = values.isEmpty && field.first('goal', 'expected_result').isEmpty;
	const example = isBare ? { input: field.value } : { goal, input: asObject(values.value), result };
	return located(withoutUndefined(example), field);
}

function readAnnotations(field: Field): JsonObject {
	return Object.fromEntries(
		field.entries().map((entry) => {
			const { key } = entry;
			if (HINTS.includes(key)) return [key, entry.flag()];
			const hint = didYouMean(key, HINTS);
			return hint ? entry.fail(`Unknown annotation "${key}".${hint}`) : [key, entry.value];
		}),
	);
}

function readPrerequisites(field: Field): Tool['prerequisites'] {
	const texts = (list: Field): string[] => list.items().flatMap((item) => item.text() ?? []);
	if (!isObject(field.value)) return field.isEmpty ? {} : { conditions: texts(field) };
	return Object.fromEntries(field.entries().map((entry) => [entry.key, texts(entry)]));
}

function readLocalization(field: Field): Tool['localization'] {
	const wording = (entry: Field): Tool['localization'][string] =>
		withoutUndefined({
			description: entry.get('description').text(),
			whenToUse: entry.get('when_to_use').text(),
		});
	return Object.fromEntries(field.entries().map((entry) => [entry.key, wording(entry)]));
}

export function readName(tool: Field): string {
	const name = tool.first('tool_id', 'id', 'name');
	return name.isEmpty || typeof name.value === 'object' ? '' : name.word().trim();
}

/** Reads any of the single-tool forms. They differ only in which keys they have. */
export function readTool(entry: Field): Tool {
	const tool = entry.apart();
	if (!isObject(tool.value)) tool.fail('This is not an ATDF description: it has no keys.');
	checkKeys(tool);
	const inputs = findInputs(tool);
	const inputSchema = readInputSchema(tool, inputs);
	const solutions = takeSolutions(inputSchema);
	const graph = new SchemaGraph(inputSchema);
	const metadata = tool.get('metadata');
	const either = (key: string): Field =>
		tool.get(key).isEmpty ? metadata.get(key) : tool.get(key);
	const deprecated = either('deprecated');
	const tags = either('tags');
	const nestedOutputs = tool.get('how_to_use').get('outputs');
	const outputs = nestedOutputs.isEmpty ? tool.get('outputs') : nestedOutputs;
	const annotations = readAnnotations(tool.get('annotations'));
	if (!tool.get('title').isEmpty) annotations.title ??= tool.get('title').text();

	const model: Tool = {
		name: readName(tool),
		description: tool.get('description').text() ?? '',
		whenToUse: tool.get('when_to_use').text(),
		inputSchema,
		solutions,
		outputSchema: readOutputSchema(tool.first('outputSchema', 'output_schema')),
		outputs: outputs.value,
		...readOutputs(outputs),
		timeZone: readTimeZone(tool.get('time_zone')),
		feedback: tool.get('feedback').value ?? undefined,
		version: either('version').text(),
		deprecated: (deprecated.flagIfAny() ?? deprecated.text()) || undefined,
		tags: isList(tags.value) ? tags.words() : (tags.text()?.split(/, */) ?? []),
		metadata: omit(asObject(metadata.value), ['version', 'tags', 'deprecated']),
		annotations,
		prerequisites: readPrerequisites(tool.get('prerequisites')),
		localization: readLocalization(tool.get('localization')),
		examples: tool.get('examples').items().map(readExample),
		synonyms: readSynonyms(tool.get('synonyms'), graph),
		sensitive: readSensitive(tool.get('sensitive'), graph),
		rules: readRules(tool.get('rules'), graph),
		warnings: tool.warnings,
	};
	return deepFreeze(located(withoutUndefined(model), tool));
}
