// Finds out which fields of its input item a node reads. Under AI Agent 3, n8n mixes the model's arguments
// into that item, so a node that reads `$json.account` would get an argument named `account`.
import { isList, isObject } from '../json';
import type { SavedNode } from './model/workflow';

/** The variables that are known to tell nothing of the input item. Any other may read all of it. */
const HARMLESS = new Set(
	`fromAI fromAi fromai node now today vars env secrets workflow execution parameter runIndex itemIndex if
	ifEmpty max min jmespath jmesPath response request pageCount nodeVersion nodeId webhookId mode tool
	getWorkflowStaticData`.split(/\s+/),
);

/** The parameters that hold a program, in which variables need no `{{ }}`. */
const PROGRAMS = ['jsCode', 'pythonCode'];

const ONE_FIELD = /\$json(?:\??\.(\w+)\b(?!\s*\()|(?:\?\.)?\[['"]([^'"\\]+)['"]\])/g;
const VARIABLE = /\$([a-z]\w*)/gi;
/** A program also has `items`, and Python writes `_` for `$`. */
const PROGRAM_VARIABLE = /(?<![\w.])(items?|_(?!query\b)[a-z]\w*)\b/i;

/** The texts in a parameter, at any depth, that n8n evaluates, such as `=Hello {{ $json.name }}`. */
export function expressionsIn(value: unknown): string[] {
	if (isList(value) || isObject(value)) return Object.values(value).flatMap(expressionsIn);
	return typeof value === 'string' && value.startsWith('=') && value.includes('{{') ? [value] : [];
}

/** The names of the fields that the nodes read. Undefined when that cannot be told, as for `$input.all()`. */
export function fieldsReadBy(nodes: SavedNode[]): string[] | undefined {
	const programs = nodes
		.flatMap(({ parameters }) => PROGRAMS.map((name) => parameters[name] ?? ''))
		.join('\n');
	const expressions = expressionsIn(nodes.map(({ parameters }) => parameters)).map((text) =>
		text.slice(text.indexOf('{{'), text.lastIndexOf('}}')),
	);
	const code = [programs, ...expressions].join('\n');
	const others = [...code.replace(ONE_FIELD, '').matchAll(VARIABLE)];
	if (PROGRAM_VARIABLE.test(programs) || others.some(([, name = '']) => !HARMLESS.has(name)))
		return undefined;
	return [...code.matchAll(ONE_FIELD)].map(([, dotted, quoted]) => dotted ?? quoted ?? '');
}
