// Input Rules that would refuse right calls or check nothing, in the words of the form.
import { expectedOf } from '../../arguments/messages/expected';
import type { Tool } from '../../description/tool';
import { asList, asObject, isObject, omit, remember, type JsonObject } from '../../json';
import { graphOf, SchemaGraph } from '../../schema/graph';
import { crossedBounds } from './author-rules';
import { inputsOf } from './rule';

type FormCheck = (schema: JsonObject, name: string, graph: SchemaGraph) => string | undefined;

/** Any other format has its own length, so that bounds on it were meant as something else. */
const TEXT_FORMATS: unknown[] = [undefined, 'email', 'uri'];

const misplacedBounds: FormCheck = (schema, name) => {
	if (!('minLength' in schema || 'maxLength' in schema)) return undefined;
	if (schema.type === 'string' && TEXT_FORMATS.includes(schema.format)) return undefined;
	return `Minimum and Maximum are for a number, a text or a list. Remove them from ${name}, or choose its Type.`;
};

const swappedBounds: FormCheck = (schema, name) =>
	crossedBounds(schema) && `The Minimum of ${name} is above its Maximum.`;

const unfitValue: FormCheck = (schema, name, graph) => {
	const holder = isObject(schema.items) ? schema.items : schema;
	const value = asList(holder.enum).find((each) => !graph.accepts(holder, each));
	if (value === undefined) return undefined;
	const expected = expectedOf(graph, omit(holder, ['enum']));
	return `Allowed Values of ${name} has ${JSON.stringify(value)}, but takes only: ${expected}. Put commas between the values.`;
};

const unfitDefault: FormCheck = (schema, name, graph) => {
	if (!('default' in schema) || graph.accepts(schema, schema.default)) return undefined;
	return `The Default of ${name} is ${JSON.stringify(schema.default)}, but has to be: ${expectedOf(graph, schema)}.`;
};

/** A cause comes before what follows from it. */
const CHECKS = [misplacedBounds, swappedBounds, unfitValue, unfitDefault];

const known = new WeakMap<object, string[]>();

export function formMistakes(tool: Tool): string[] {
	return remember(known, tool.inputSchema, () => {
		const graph = graphOf(tool.inputSchema);
		return inputsOf(tool).flatMap(([name, schema]) =>
			CHECKS.flatMap((check) => check(asObject(schema), `"${name}"`, graph) ?? []),
		);
	});
}
