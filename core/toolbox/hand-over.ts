// A tool can have both a description and inputs of its own, such as those of `$fromAI`. This file checks that
// the two agree, and converts the arguments to the types that the tool takes.
import type { Tool } from '../description/tool';
import type { JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import { hasType } from '../schema/keywords';
import { View } from '../schema/view';
import { didYouMean, show } from '../words';

const rootOf = ({ inputSchema }: Tool): View => graphOf(inputSchema).view(inputSchema);

function typesOfInput({ inputSchema }: Tool, name: string): string[] | undefined {
	const graph = graphOf(inputSchema);
	const view = graph.view(graph.input(name) ?? true);
	const types = (view.branches?.map((branch) => graph.view(branch)) ?? [view]).map(
		(each) => each.types,
	);
	return types.includes(undefined) ? undefined : (types.flat() as string[]);
}

function hasDefault({ inputSchema }: Tool, name: string): boolean {
	const graph = graphOf(inputSchema);
	return 'default' in graph.view(graph.input(name) ?? true).keywords;
}

/** Any value can be handed over as text, and a whole number as a number. */
function canHandOver(described: string[] | undefined, taken: string[] | undefined): boolean {
	if (!described || !taken || taken.includes('string')) return true;
	const fits = (type: string): boolean =>
		type === 'null' || taken.includes(type) || (type === 'integer' && taken.includes('number'));
	return described.every(fits);
}

function aboutDescribed(described: Tool, own: Tool, name: string): string | undefined {
	const { known, additional } = rootOf(own);
	if (!known.has(name))
		return additional
			? undefined
			: `The description has "${name}", which the node does not take.${didYouMean(name, [...known])}`;
	const [given, taken] = [described, own].map((tool) => typesOfInput(tool, name));
	if (canHandOver(given, taken)) return undefined;
	return `"${name}" is of type ${given?.join(' or ')} in the description, but the node takes ${taken?.join(' or ')}.`;
}

function aboutRequired(described: Tool, name: string): string | undefined {
	const { known, required } = rootOf(described);
	if (!known.has(name)) return `The node needs "${name}", which the description does not have.`;
	if (required.has(name) || hasDefault(described, name)) return undefined;
	return `"${name}" is optional in the description, but the node needs it. Give it a default in one of the two.`;
}

/** Why calls that the description allows could not be handed to the tool. `own` has the tool's own inputs. */
export function disagreements(described: Tool, own: Tool): string[] {
	return [
		...[...rootOf(described).known].map((name) => aboutDescribed(described, own, name)),
		...[...rootOf(own).required].map((name) => aboutRequired(described, name)),
	].filter((reason) => reason !== undefined);
}

/** Each value in the type that the tool takes. A null that it does not take is left out. */
export function handOver(own: Tool, input: JsonObject): JsonObject {
	const entries = Object.entries(input).flatMap(([name, value]): Array<[string, unknown]> => {
		const types = typesOfInput(own, name);
		if (hasType(types, value)) return [[name, value]];
		if (value === null) return [];
		return [[name, types?.includes('string') ? show(value) : value]];
	});
	return Object.fromEntries(entries);
}

/** Packs the arguments into `input`, for a tool that takes one free text. Several arguments become JSON. */
export function asOneText(input: JsonObject): JsonObject {
	const keys = Object.keys(input);
	if (keys.length === 0) return { input: '' };
	return { input: show(keys.join() === 'input' ? input.input : input) };
}
