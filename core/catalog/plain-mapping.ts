// How Call n8n Workflow Tool has to map an input so that ATDF Validate gets what the model sent. n8n checks
// `$fromAI`'s type first, and lets a call leave an input out only if there is a default of that type.
import { openToBlanks } from '../arguments/repair/blanks';
import type { Tool } from '../description/tool';
import { graphOf } from '../schema/graph';
import type { Mapping } from '../workflow/inputs/mappings';

export interface PlainInput {
	name: string;
	/** The types of `$fromAI` that fit. The mapping has the first. */
	types: string[];
	isRequired: boolean;
	/** The value that a call which leaves the input out should have. */
	default?: unknown;
	expression: string;
}

const AS_FROM_AI = new Map([
	['integer', 'number'],
	['object', 'json'],
	['array', 'json'],
]);
const ANY_TYPE = ['string', 'number', 'boolean', 'json'];

/** Defaults that nobody sends, each with the test that tells it from an argument. A boolean has no value to spare. */
const STAND_INS = new Map([
	['string', ["'not set'", "v !== 'not set'"]],
	['number', ['-1e99', 'v !== -1e99']],
	['json', ['["not set"]', "v.length !== 1 || v[0] !== 'not set'"]],
]);

const unless = (call: string, test?: string): string =>
	`={{ [${call}].find((v) => ${test}) ?? null }}`;
const unlessBlank = (call: string): string => `={{ ${call} || null }}`;

/** n8n reads a default from the expression's text, and loses quotes and backslashes. ATDF Validate applies such a default. */
function defaultSource(value: unknown, type: string): string | undefined {
	if (typeof value !== type) return undefined;
	if (typeof value !== 'string') return String(value);
	return /^[^'"`\\{}$\r\n]*$/.test(value) ? `'${value}'` : undefined;
}

function expressionOf(input: Omit<PlainInput, 'expression'>, wantsBlank: boolean): string {
	const [type = 'string'] = input.types;
	const call = (...more: string[]): string =>
		`$fromAI(${[`'${input.name}'`, "''", `'${type}'`, ...more].join(', ')})`;
	if (input.isRequired) return `={{ ${call()} }}`;
	const source = defaultSource(input.default, type);
	if (source !== undefined) return `={{ ${call(source)} }}`;
	if (type === 'string' && !wantsBlank) return unlessBlank(call("''"));
	const [standIn, test] = STAND_INS.get(type) ?? [];
	return standIn ? unless(call(standIn), test) : `={{ ${call('false')} }}`;
}

export function plainInputs(tool: Tool): PlainInput[] {
	const graph = graphOf(tool.inputSchema);
	const { properties, required } = graph.view(graph.root);
	const open = openToBlanks(tool);
	return [...properties].map(([name, schema]) => {
		const declared = graph.alternatives([schema]).flatMap(({ types = ANY_TYPE }) => types);
		const types = declared
			.filter((type) => type !== 'null')
			.map((type) => AS_FROM_AI.get(type) ?? type);
		const value = graph.view(schema).keywords.default;
		const fallback = value !== undefined && graph.accepts(schema, value) ? value : undefined;
		const input = {
			name,
			types: [...new Set(types)],
			isRequired: required.has(name) && fallback === undefined,
			default: fallback,
		};
		return {
			...input,
			expression: expressionOf(input, graph.accepts(schema, '') && !open.includes(name)),
		};
	});
}

/** Whether a mapping is one of those above that give null for an input that was left out. */
export function givesNull({ value, calls: [call, second] }: Mapping): boolean {
	if (!call || second) return false;
	const text = String(value).slice(call.start, call.end);
	const isBlank = call.default === '' && value === unlessBlank(text);
	const [standIn, test] = STAND_INS.get(call.type) ?? [];
	return isBlank || (text.endsWith(` ${standIn})`) && value === unless(text, test));
}
