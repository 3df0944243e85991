// A model sends "" for what it does not know. As a value, that would delete /contacts/ or erase a street.
import type { Tool } from '../../description/tool';
import type { JsonObject } from '../../json';
import { graphOf, type SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import type { View } from '../../schema/view';
import type { Place } from '../check/faults';
import type { Log, Walk } from './walk';

/** Whether the author gave a blank text a meaning, with a least length of 0, null or an allowed value. */
const wantsBlank = (graph: SchemaGraph, schema: Schema, text: string): boolean =>
	graph
		.alternatives([schema])
		.some(
			({ keywords, types, values }) =>
				keywords.minLength === 0 || types?.includes('null') || values?.includes(text),
		);

const letsBlankIn = (graph: SchemaGraph, schema: Schema, text: string): boolean =>
	graph.accepts(schema, text) && !wantsBlank(graph, schema, text);

/** The inputs whose schema takes "" though their author did not ask for that. */
export function openToBlanks(tool: Tool): string[] {
	const graph = graphOf(tool.inputSchema);
	return [...graph.view(graph.root).properties].flatMap(([name, schema]) =>
		letsBlankIn(graph, schema, '') ? name : [],
	);
}

/** Removes an object's blank texts, and refuses those that are required. A fixed input stays as its owner set it. */
export function leaveOutBlanks(
	{ graph, fixedInputs }: Walk,
	view: View,
	object: JsonObject,
	parent: Place,
	log: Log,
): void {
	for (const [key, value] of Object.entries(object)) {
		const schema = view.properties.get(key);
		if (typeof value !== 'string' || /\S/.test(value) || schema === undefined) continue;
		const isFixed = !parent.parent && Object.hasOwn(fixedInputs, key);
		if (isFixed || !letsBlankIn(graph, schema, value)) continue;
		const at = { parent, key };
		if (view.required.has(key)) {
			const solution = 'This is required. Send its value, or ask the user if you do not know it.';
			log.faults.add({ kind: 'rule', at, value, expected: 'text that is not blank', solution });
		} else {
			Reflect.deleteProperty(object, key);
			log.notes.add({ at, text: 'empty value left out' });
		}
	}
}
