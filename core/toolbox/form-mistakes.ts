// Input Rules that would refuse right calls or check nothing, in the words of the form.
import { expectedOf } from '../arguments/messages/expected';
import { pickedName } from '../description/read/form';
import type { Tool } from '../description/tool';
import { asList, asObject, getOwn, isObject, omit, remember, type JsonObject } from '../json';
import { graphOf, SchemaGraph } from '../schema/graph';
import { crossedBounds, typesOf } from '../schema/keywords';
import { splitWords } from '../words';
import type { Traits } from '../workflow/model/versions';
import { refusing, warningOf, type Problem } from './problem';

type FormCheck = (schema: JsonObject, name: string, graph: SchemaGraph) => string | undefined;

/** Only these formats take length bounds. On another, such as `date`, the author meant something else. */
const TEXT_FORMATS: unknown[] = [undefined, 'email', 'uri'];

const hasAny = (schema: JsonObject, ...keywords: string[]): boolean =>
	keywords.some((keyword) => keyword in schema);

const isPlainText = ({ type, format }: JsonObject): boolean =>
	[type].flat().includes('string') && TEXT_FORMATS.includes(format);

const misplacedLength: FormCheck = (schema, name) =>
	hasAny(schema, 'minLength', 'maxLength') && !isPlainText(schema)
		? `Minimum and Maximum are for a number, a text or a list. Remove them from ${name}, or choose its Type.`
		: undefined;

/** The newer forms have rules of their own for a length, and refuse any rule that would check nothing. */
const misplacedRule: FormCheck = (schema, name) => {
	const types = typesOf(schema) ?? ['string'];
	if (
		hasAny(schema, 'minimum', 'maximum') &&
		!types.some((type) => ['number', 'integer'].includes(type))
	)
		return `Minimum and Maximum are for a number or a list. Remove them from ${name}, or choose its Type.`;
	const isUnfit = hasAny(schema, 'minLength', 'maxLength')
		? !isPlainText({ ...schema, type: types })
		: 'pattern' in schema && !types.includes('string');
	return isUnfit
		? `Pattern and the rules for a length are for a text, and Minimum and Maximum make a number of one. Remove one kind from ${name}, or choose its Type.`
		: undefined;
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

const known = new WeakMap<object, Map<FormCheck, string[]>>();

export function formMistakes(
	{ inputSchema }: Tool,
	{ boundsValues }: Partial<Traits> = {},
): string[] {
	const misplaced = boundsValues ? misplacedRule : misplacedLength;
	return remember(
		remember(known, inputSchema, () => new Map()),
		misplaced,
		() => {
			const graph = graphOf(inputSchema);
			// Wrong bounds come first, because they can make the allowed values and the default fail too.
			const checks = [misplaced, swappedBounds, unfitValue, unfitDefault];
			return Object.entries(asObject(inputSchema.properties)).flatMap(([name, schema]) =>
				checks.flatMap((check) => check(asObject(schema), `"${name}"`, graph) ?? []),
			);
		},
	);
}

const PROSE_WORDS =
	'body comment description message name note password query subject text title'.split(' ');

/** In the older versions, Maximum 50 on a text allows 50 characters, and so 99999. Choosing Text says that this is meant. */
function lengthWarnings(rows: JsonObject[], { inputSchema }: Tool): Problem[] {
	return rows.flatMap(({ name: picked, type = 'auto', rules }) => {
		const name = pickedName(picked) ?? '';
		const schema = asObject(getOwn(asObject(inputSchema.properties), name));
		const isLength =
			hasAny(asObject(rules), 'minimum', 'maximum') && hasAny(schema, 'minLength', 'maxLength');
		const isMeant = type !== 'auto' || splitWords(name).some((word) => PROSE_WORDS.includes(word));
		if (isMeant || !isLength || !isPlainText(schema)) return [];
		const message = `"${name}" is a text, so its Minimum and Maximum count characters and do not limit its value.`;
		return warningOf(
			'length-bound',
			message,
			'Set its Type to Number, or to Text if you mean its length.',
		);
	});
}

export const inRules = (mistake: string): Problem =>
	refusing('broken-form', `Its Input Rules have a mistake. ${mistake}`, 'Correct that row.');

/** The editor empties a row's Input when its Tool is chosen again, and the row's rules then hold nothing. */
function unfinishedRows(rows: JsonObject[], { hasStrictRows }: Traits): Problem[] {
	const idle = rows.filter(({ name }) => pickedName(name) === undefined);
	const hasRules = idle.some(({ rules }) => Object.keys(asObject(rules)).length > 0);
	const make = hasRules && hasStrictRows ? refusing : warningOf;
	const message = 'A row under Input Rules has no Input, so it does nothing.';
	return idle.length > 0
		? [make('broken-form', message, 'Choose its Input, or delete the row.')]
		: [];
}

/** What is wrong with the `rows` of Input Rules, which have made this tool. */
export const formProblems = (tool: Tool, rows: JsonObject[], traits: Traits): Problem[] => [
	...formMistakes(tool, traits).map(inRules),
	...unfinishedRows(rows, traits),
	...lengthWarnings(rows, tool),
];
