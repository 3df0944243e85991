// An input that n8n named by its place, such as `parameters1_Value`, has the name of its row here.
import { declaredInputs } from '../arguments/keys/undeclared';
import type { Tool } from '../description/tool';
import { omit, type JsonObject } from '../json';
import { isPlace, rowInputs, uniqueRowNames } from '../workflow/inputs/row-names';
import type { Traits } from '../workflow/model/versions';
import { withInputNames, type Declared } from './declared';
import { toolOfSchema } from './from-zod';
import { handOver } from './hand-over';
import { refusing, warningOf, type Problem } from './problem';

export interface Naming {
	/** The node's keys of the inputs that are listed under the name of their row. */
	keys: ReadonlyMap<string, string>;
	/** The listed name of an input that a row names. */
	nameOf(name: string): string;
	/** What the node declares, under the listed names. */
	own: Tool;
	/** The name of each input's row, by the node's key. */
	names: ReadonlyMap<string, string>;
	/** The names of the rows whose input cannot be told from another. */
	unclear: string[];
}

/** A row may name an input by its row in every version. Only the newer versions list it under that name. */
export function namingOf({ name, node }: Declared, tool: Tool, traits: Traits): Naming {
	const rows = rowInputs(node).filter(({ key }) => declaredInputs(tool).has(key));
	const names = uniqueRowNames(rows, declaredInputs(tool));
	const keys = new Map([...names].map(([key, each]) => [each, key]));
	const unclear = rows.flatMap((row) => (row.name && !names.has(row.key) ? row.name : []));
	if (names.size === 0 || !traits.namesInputsByRow)
		return { own: tool, names, keys: new Map(), nameOf: (each) => keys.get(each) ?? each, unclear };
	const schema = withInputNames(tool.inputSchema, (key) => names.get(key) ?? key);
	const own = toolOfSchema(name, schema, tool.description);
	return { own, names, keys, nameOf: (each) => each, unclear };
}

export function toNode({ own, keys }: Naming, input: JsonObject): JsonObject {
	// With Unknown Fields set to Keep, a caller could otherwise send the node's key in place of a fixed input.
	const given = Object.entries(handOver(own, omit(input, [...keys.values()])));
	return Object.fromEntries(given.map(([name, value]) => [keys.get(name) ?? name, value]));
}

/** What is wrong with the names by which rows and Fixed Inputs refer to a tool's inputs. */
export function nameProblems(given: string[], { own, names, keys, unclear }: Naming): Problem[] {
	return [...new Set(given)].flatMap((name) => {
		if (unclear.includes(name)) {
			const message = `More than one input may be "${name}", because two rows share a name or a $fromAI key.`;
			return refusing('broken-form', message, 'Give the $fromAI of that row a key of its own.');
		}
		const place = `"${name}" names an input by its place, which changes when a row is moved or deleted.`;
		const row = names.get(name);
		const fix = row
			? `Choose "${row}" in its place.`
			: 'Give its $fromAI a key of its own, and use that.';
		if (row && keys.has(row)) return refusing('input-by-place', place, fix);
		return isPlace(name) && declaredInputs(own).has(name)
			? warningOf('input-by-place', place, fix)
			: [];
	});
}

/** A tool with its inputs under the keys by which its node's expressions read them. */
export const asNodeTakes = (tool: Tool, { keys }: Partial<Naming>): Tool =>
	keys?.size
		? { ...tool, inputSchema: withInputNames(tool.inputSchema, (name) => keys.get(name) ?? name) }
		: tool;
