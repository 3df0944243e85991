// Adds to a fault what the description's author wrote for that input.
import type { Secrets } from '../../description/sensitive';
import { solutionsBySchema } from '../../description/solutions';
import type { Tool } from '../../description/tool';
import { asList, canonical, remember } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { clip, sentence } from '../../words';
import { keysOf, type Fault, type FieldError } from '../check/faults';
import { holdsUnsafe } from '../check/long-integers';
import type { WordedFault } from './field-error';

const LONGEST_SOLUTION = 300;
const LONGEST_EXAMPLE = 100;
const ABOUT_AN_INPUT: ReadonlySet<Fault['kind']> = new Set([
	'missing',
	'value',
	'placeholder',
	'rule',
	'rounded',
]);

const solutions = new WeakMap<Tool, Map<Schema | undefined, string>>();

function schemasAround(fault: Fault, graph: SchemaGraph): Schema[][] {
	const levels: Schema[][] = [[graph.root]];
	for (const key of keysOf(fault.at)) levels.unshift(graph.children(levels[0] ?? [], key));
	return levels;
}

function nearestSolution(levels: Schema[][], tool: Tool, graph: SchemaGraph): string | undefined {
	const written = remember(solutions, tool, () => solutionsBySchema(tool));
	const sources = levels
		.flatMap((level) => graph.alternatives(level))
		.flatMap((view) => [...view.sources]);
	return written.get(sources.find((source) => written.has(source)));
}

/** The first of the author's examples that is short, valid for the input and not sensitive. */
function exampleOf(schemas: Schema[], fault: Fault, graph: SchemaGraph, secrets: Secrets): unknown {
	const views = graph.alternatives(schemas);
	const isSensitive =
		keysOf(fault.at).some((key) => secrets.isSensitive(key)) ||
		views.some(({ keywords }) => keywords.format === 'password' || keywords.writeOnly);
	if (isSensitive) return undefined;
	return views
		.flatMap(({ keywords }) => [keywords.example, ...asList(keywords.examples)])
		.find(
			(example) =>
				example !== undefined &&
				JSON.stringify(example).length <= LONGEST_EXAMPLE &&
				!holdsUnsafe(example) &&
				schemas.some((schema) => graph.accepts(schema, example)) &&
				canonical(secrets.redact(example)) === canonical(example),
		);
}

export function withAuthorAdvice(
	{ limit, ...error }: WordedFault,
	fault: Fault,
	tool: Tool | undefined,
	graph: SchemaGraph,
	secrets: Secrets,
): FieldError {
	if (!tool || !ABOUT_AN_INPUT.has(fault.kind)) return error;
	const levels = schemasAround(fault, graph);
	const solution = nearestSolution(levels, tool, graph)?.trim();
	const authors = solution && sentence(clip(solution, LONGEST_SOLUTION));
	if (limit) return { ...error, solution: `${limit} ${authors || error.solution}` };
	const parts = authors ? [error.solution, authors] : [error.solution];
	// A model tends to copy an example, so it gets none if a value is suggested or it sent a
	// placeholder.
	const needsExample = ['missing', 'value'].includes(fault.kind) && !('suggested_value' in error);
	const example = needsExample ? exampleOf(levels[0] ?? [], fault, graph, secrets) : undefined;
	if (example !== undefined) parts.push(`Example: ${JSON.stringify(example)}.`);
	return { ...error, solution: parts.join(' ') };
}
