// Reads the keys that only document a tool. A mistake in them is a warning, not an error.
import { asObject, isList, isObject, omit, withoutUndefined, type JsonObject } from '../../../json';
import { didYouMean } from '../../../words';
import type { Example, Tool } from '../../tool';
import { IGNORED, located, type Field } from '../yaml/field';
import { readEffect } from './effect';
import { PASSED_ON } from './top-keys';

const HINTS = ['readOnlyHint', 'destructiveHint', 'idempotentHint', 'openWorldHint'];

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

function readAnnotation(field: Field): unknown {
	const { key } = field;
	if (field.isEmpty) return undefined;
	if (HINTS.includes(key)) return field.flag();
	const hint = didYouMean(key, HINTS);
	return hint ? field.fail(`Unknown annotation "${key}".${hint}`) : field.value;
}

function readAnnotations(field: Field): JsonObject {
	const entries = field
		.entries()
		.map((entry) => [entry.key, entry.orWarning(IGNORED, () => readAnnotation(entry))]);
	return withoutUndefined(Object.fromEntries(entries) as JsonObject);
}

function readTags(field: Field): string[] {
	return isList(field.value) ? field.words() : (field.text()?.split(/, */) ?? []);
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

type About = Pick<
	Tool,
	| 'description'
	| 'whenToUse'
	| 'feedback'
	| 'version'
	| 'deprecated'
	| 'effect'
	| 'tags'
	| 'metadata'
	| 'annotations'
	| 'forClients'
	| 'prerequisites'
	| 'localization'
	| 'examples'
>;

export function readAbout(tool: Field, ownDescription = ''): About {
	const metadata = tool.get('metadata');
	const either = (key: string): Field =>
		tool.get(key).isEmpty ? metadata.get(key) : tool.get(key);
	const leniently = <T>(field: Field, read: (field: Field) => T): T | undefined =>
		field.orWarning(IGNORED, () => read(field));
	const deprecated = either('deprecated');
	const { effect, annotations } = readEffect(
		tool.get('effect'),
		leniently(tool.get('annotations'), readAnnotations) ?? {},
	);
	const title = tool.get('title').text();
	const forClients = withoutUndefined({
		title,
		annotations: Object.keys(annotations).length > 0 ? annotations : undefined,
		...Object.fromEntries(PASSED_ON.map((key) => [key, tool.get(key).value ?? undefined])),
	});
	return {
		description: tool.get('description').text() ?? ownDescription,
		whenToUse: tool.get('when_to_use').text(),
		feedback: tool.get('feedback').value ?? undefined,
		version: either('version').text(),
		deprecated: (deprecated.flagIfAny() ?? deprecated.text()) || undefined,
		effect,
		tags: leniently(either('tags'), readTags) ?? [],
		metadata: omit(asObject(metadata.value), ['version', 'tags', 'deprecated']),
		annotations: withoutUndefined({ ...annotations, title: annotations.title ?? title }),
		forClients,
		prerequisites: readPrerequisites(tool.get('prerequisites')),
		localization: leniently(tool.get('localization'), readLocalization) ?? {},
		examples: tool.get('examples').items().map(readExample),
	};
}
