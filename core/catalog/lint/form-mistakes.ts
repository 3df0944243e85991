// Input Rules that would refuse right calls or check nothing, in the words of the form.
import { expectedOf } from '../../arguments/messages/expected';
import type { Tool } from '../../description/tool';
import { asList, asObject, isObject, omit, remember, type JsonObject } from '../../json';
import { graphOf, SchemaGraph } from '../../schema/graph';
import { crossedBounds } from './author-rules';
import { inputsOf } from './rule';

type FormCheck = (schema: JsonObject, name: string, graph: SchemaGraph) => string | undefined;

/** Only these formats take length bounds. On another, such as `date`, the author meant something else. */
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

/** Wrong bounds are reported first, because they can make the allowed values and the default fail too. */
const CHECKS = [misplacedBounds, swappedBounds, unfitValue, unfitDefault];

const known = new WeakMap<object, string[]>();

/** One message for each mistake in a form's Input Rules, such as a Minimum above the Maximum. */
export function formMistakes(tool: Tool): string[] {
	return remember(known, tool.inputSchema, () => {
		const graph = graphOf(tool.inputSchema);
		return inputsOf(tool).flatMap(([name, schema]) =>
			CHECKS.flatMap((check) => check(asObject(schema), `"${name}"`, graph) ?? []),
		);
	});
}
