// Reads the rows of a Toolbox or of ATDF MCP Server, and finds the tool that each row is for. A row that has
// lost its target must not lapse in silence, so it is kept, to refuse the tools that it may have meant.
import { DescriptionError, orError } from '../description/error';
import { descriptionsIn, type Entry } from '../description/overlay';
import { formRows, pickedName } from '../description/read/form';
import { fieldsOfBoxes, type ResultFields } from '../description/result-fields';
import { asObject, remember, type JsonObject } from '../json';
import { didYouMean, listSome } from '../words';
import { isPlace, rowInputs } from '../workflow/inputs/row-names';
import { definitionNames, isKind } from '../workflow/kinds';
import type { SavedNode } from '../workflow/model/workflow';
import { isSearchToolbox } from '../workflow/wiring';
import { inputsOf, type Declared } from './declared';
import { fixedInputsOf, fixedMistake, type FixedInput, type FixedValues } from './fixed';
import { ProblemError, problemOf, refusing, warningOf, type Problem } from './problem';
import { RULE_PARAMETERS, type ToolRules } from './rules';

export interface ParameterValues extends FixedValues {
	of(label: string, raw: unknown): unknown;
}

export interface Rows {
	node: SavedNode;
	definitions: ReadonlyMap<string, Entry[]>;
	rules: Array<[keyof ToolRules, JsonObject]>;
	fixed: FixedInput[];
	resultFields: JsonObject[];
	/** What keeps the rows from being read. Without them, every tool would run unchecked. */
	fault?: Problem;
}

export interface LostRow {
	input: string;
	kind: 'rules' | 'fixed';
	problem: Problem;
}

export interface Guards {
	node: SavedNode;
	definitions: Rows['definitions'];
	/** By the tool's name. */
	rules: Map<string, ToolRules>;
	/** By the tool's name. Those for every tool are under the empty name. */
	fixed: Map<string, FixedInput[]>;
	/** The rows of Result Fields, by the tool's name. */
	resultFields: Map<string, JsonObject[]>;
	lost: LostRow[];
	/** The errors among these refuse every tool. */
	problems: Problem[];
}

const byToolId = new WeakMap<Entry[], Map<string, Entry[]>>();

function readDefinitions(source: unknown): Rows['definitions'] {
	const entries = source ? orError(() => descriptionsIn(source)) : [];
	const fail = (reason: string, fix: string): never => {
		const message = `The Toolbox's Definitions option cannot be read. ${reason}`;
		throw new ProblemError(refusing('unreadable-definitions', message, fix));
	};
	if (entries instanceof DescriptionError) return fail(entries.message, 'Correct that line.');
	if (entries.some(({ name }) => name === ''))
		fail('A description has no name.', "Give each its tool's name as tool_id.");
	return remember(byToolId, entries, () => {
		const groups = new Map<string, Entry[]>();
		for (const entry of entries) remember(groups, entry.name, (): Entry[] => []).push(entry);
		return groups;
	});
}

export const fieldsOfRows = (rows: JsonObject[] = []): ResultFields | undefined =>
	fieldsOfBoxes(
		rows.map(({ keep }) => keep),
		rows.map(({ hide }) => hide),
	);

export function readRows(node: SavedNode, values: ParameterValues): Rows {
	const { parameters } = node;
	try {
		const source = values.of('Definitions', asObject(parameters.options).definitions);
		const rules = RULE_PARAMETERS.flatMap((name) =>
			formRows(values.of('A rule', parameters[name])).map((row): Rows['rules'][0] => [name, row]),
		);
		return {
			node,
			definitions: readDefinitions(source),
			rules,
			fixed: fixedInputsOf(node, values),
			// These are not evaluated, because an expression that gave nothing would hide nothing.
			resultFields: formRows(parameters.resultFields).filter((row) => fieldsOfRows([row])),
		};
	} catch (error) {
		const fault = { ...problemOf(error), node };
		return { node, definitions: new Map(), rules: [], fixed: [], resultFields: [], fault };
	}
}

/** The entries of Definitions for a tool. A remote MCP server's tool also matches by its name there. */
export const definitionsFor = ({ node, name }: Declared, all: Rows['definitions']): Entry[] =>
	(all.size > 0 &&
		definitionNames(node, name)
			.map((each) => all.get(each))
			.find(Boolean)) ||
	[];

/** What a list in the editor stores for a tool. With the node's ID, the row follows it through a rename. */
export function pickOf(node: SavedNode, name: string): string {
	return node.id ? `${definitionNames(node, name)[1] ?? name}@${node.id}` : name;
}

export function readPick(picked: unknown): { name: string; id?: string } {
	const [name = '', ...id] = (pickedName(picked) ?? '').split('@');
	return { name, id: id.join('@') || undefined };
}

/** The tools that a row's Tool stands for. An entry for tools that are not known counts if it may have it. */
export function toolsPicked<T extends Pick<Declared, 'name' | 'node' | 'prefix' | 'isCompanion'>>(
	picked: unknown,
	connected: T[],
): T[] {
	const { name, id } = readPick(picked);
	if (name === '') return [];
	const ofNode = connected.filter(({ node, isCompanion }) => id && node.id === id && !isCompanion);
	if (ofNode[0] && !isKind(ofNode[0].node, 'remoteServer', 'other')) return ofNode;
	// A list without IDs has offered whole names only, so its `find` never meant a remote server's `find`.
	const mayBeShort = id !== undefined || asObject(picked).mode !== 'list';
	const pool = ofNode.length > 0 ? ofNode : connected;
	const named = pool.filter((tool) =>
		mayBeShort ? definitionNames(tool.node, tool.name).includes(name) : tool.name === name,
	);
	if (named.length > 0) return named;
	// A node that was pasted into another workflow has a new ID, and was found by its name above.
	const mayBeUnseen = mayBeShort && (id === undefined || ofNode.length > 0);
	return pool.filter(({ prefix }) => prefix && (mayBeUnseen || name.startsWith(prefix)));
}

function lostTool(rows: Rows, picked: unknown, what: string, connected: Declared[]): Problem {
	const { name } = readPick(picked);
	const names = connected.map((tool) => tool.name);
	const message = name
		? `${what} is for ${name}, but no connected tool has that name.`
		: `${what} has no Tool.`;
	const fix = `Choose its Tool again, or delete the row.${didYouMean(name, names)}`;
	return { ...warningOf('unknown-tool-name', message, fix), node: rows.node };
}

function sortRules(rows: Rows, connected: Declared[], guards: Guards): void {
	const none = (): ToolRules => ({ inputs: [], failures: [], effects: [] });
	for (const [parameter, row] of rows.rules) {
		const tools = toolsPicked(row.tool, connected);
		for (const { name } of new Map(tools.map((tool) => [tool.name, tool])).values())
			remember(guards.rules, name, none)[parameter].push(row);
		if (tools.length > 0) continue;
		const input = parameter === 'inputs' ? pickedName(row.name) : undefined;
		const problem = lostTool(
			rows,
			row.tool,
			input ? `The rule for "${input}"` : 'A rule',
			connected,
		);
		guards.problems.push(problem);
		if (input) guards.lost.push({ input, kind: 'rules', problem });
	}
}

/** The names of the rows that a key such as `parameters1_Value` stands for in these tools. */
function rowsAt(key: string, tools: Declared[]): string[] {
	const rows = isPlace(key) ? tools.flatMap(({ node }) => rowInputs(node)) : [];
	return [...new Set(rows.flatMap((row) => (row.key === key ? (row.name ?? key) : [])))].sort();
}

/** The names by which a row may refer to a tool's inputs. Undefined for a tool that does not show them. */
function namesIn(tool: Declared, { definitions }: Rows): string[] | undefined {
	const inputs = isSearchToolbox(tool.node)
		? undefined
		: inputsOf(tool, definitionsFor(tool, definitions)[0]);
	return inputs && [...inputs, ...rowInputs(tool.node).flatMap(({ name }) => name ?? [])];
}

function sortFixed(rows: Rows, connected: Declared[], guards: Guards): void {
	const refuseAll = (message: string, fix: string): unknown =>
		guards.problems.push({ ...fixedMistake(message, fix), node: rows.node });
	for (const fixed of rows.fixed) {
		const { name, tool } = fixed;
		const tools = tool ? toolsPicked(tool, connected) : connected;
		const meanings = tool ? [] : rowsAt(name, tools);
		if (!connected.some((each) => namesIn(each, rows)?.includes(name) ?? true)) {
			const inputs = [...new Set(connected.flatMap((each) => namesIn(each, rows) ?? []))];
			refuseAll(
				`Fixed Inputs has "${name}", but no tool has an input of that name.`,
				`Choose its input again, or delete the row.${didYouMean(name, inputs)}`,
			);
		} else if (meanings.length > 1) {
			const problem = fixedMistake(
				`Fixed Inputs has "${name}", which is the place of different rows: ${listSome(meanings)}.`,
				'Enter the name of the row in its place.',
			);
			for (const input of [name, ...meanings])
				guards.lost.push({ input, kind: 'fixed', problem: { ...problem, node: rows.node } });
		} else if (tools.length === 0) {
			const problem = lostTool(rows, tool, `The fixed input "${name}"`, connected);
			guards.problems.push(problem);
			guards.lost.push({ input: name, kind: 'fixed', problem });
		} else {
			// The row that has this place in one tool may have another place in the next.
			const named = meanings
				.filter((each) => each !== name)
				.map((each) => ({ ...fixed, name: each }));
			for (const key of new Set(tool ? tools.map((each) => each.name) : ['']))
				remember(guards.fixed, key, (): FixedInput[] => []).push(fixed, ...named);
		}
	}
}

const choosingEntries = ({ definitions }: Rows): string[] =>
	[...definitions].flatMap(([name, entries]) =>
		entries.some(({ resultFields }) => resultFields) ? name : [],
	);

/** Nothing tells which tool has a field before it is called, so a choice that has lost its tool refuses them all. */
function sortResultFields(rows: Rows, connected: Declared[], guards: Guards): void {
	const toolsOf = (picked: unknown, what: string): Set<string> => {
		const tools = toolsPicked(picked, connected);
		if (tools.length === 0)
			guards.problems.push({ ...lostTool(rows, picked, what, connected), severity: 'error' });
		return new Set(tools.map(({ name }) => name));
	};
	for (const row of rows.resultFields)
		for (const name of toolsOf(row.tool, 'A row of Result Fields'))
			remember(guards.resultFields, name, (): JsonObject[] => []).push(row);
	for (const name of choosingEntries(rows))
		toolsOf(name, 'An entry of Definitions with result_fields');
}

/** Finds each row's tools among those that are connected, whether or not a caller may use them. */
export function guardsOf(rows: Rows, connected: () => Declared[]): Guards {
	const { node, definitions, fault } = rows;
	const problems = fault ? [fault] : [];
	const guards: Guards = {
		node,
		definitions,
		rules: new Map(),
		fixed: new Map(),
		resultFields: new Map(),
		lost: [],
		problems,
	};
	const named = [rows.rules, rows.fixed, rows.resultFields, choosingEntries(rows)];
	const tools = named.some(({ length }) => length > 0) ? connected() : [];
	sortRules(rows, tools, guards);
	sortFixed(rows, tools, guards);
	sortResultFields(rows, tools, guards);
	return guards;
}

export function strayNames(
	{ node, definitions }: Guards,
	allowed: Iterable<string>,
	connected: Declared[],
): Problem[] {
	const names = connected.map(({ name }) => name);
	const stray = (option: string, name: string, picked: unknown): Problem[] => {
		const tools = toolsPicked(picked, connected);
		const isTypo = tools.every(
			({ prefix }) => prefix && !name.startsWith(prefix) && didYouMean(name, names),
		);
		if (!isTypo) return [];
		const message = `${option} names ${name}, but no connected tool has that name.`;
		const fix = `Correct or remove it.${didYouMean(name, names) || ` The tools are: ${listSome(names)}.`}`;
		return [{ ...warningOf('unknown-tool-name', message, fix), node }];
	};
	return [
		...[...allowed].flatMap((value) => stray('Allowed Tools', value, { mode: 'list', value })),
		...[...definitions.keys()].flatMap((name) => stray('Definitions', name, name)),
	];
}
