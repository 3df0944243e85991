// The one answer to "what is this tool held to?". A call, Execute step and the Catalog all get it here.
import { declaredInputs } from '../arguments/keys/undeclared';
import { DescriptionError, NotAtdfError, orError } from '../description/error';
import { layOver, type Entry } from '../description/overlay';
import { formRows, idleRows, numbersAsText, pickedName } from '../description/read/form';
import type { Tool } from '../description/tool';
import { asObject, omit, type JsonObject } from '../json';
import { listSome } from '../words';
import { isPlace, rowInputs, uniqueRowNames } from '../workflow/inputs/row-names';
import { traitsOf, usesForm } from '../workflow/model/versions';
import type { SavedNode } from '../workflow/model/workflow';
import { isSearchToolbox } from '../workflow/wiring';
import { atdfIn, withInputNames, type Declared } from './declared';
import { fixedMistake, fixedValuesFor, nearMisses, type FixedInput } from './fixed';
import { formMistakes, lengthWarnings } from './form-mistakes';
import { toolOfSchema } from './from-zod';
import { definitionsFor, type Guards } from './guards';
import { asOneText, disagreements, handOver } from './hand-over';
import {
	firstError,
	ProblemError,
	problemOf,
	refusing,
	unreadable,
	warningOf,
	type Problem,
} from './problem';
import { withRules, type ToolRules } from './rules';

/** A tool as callers get it. */
export interface Held {
	/** What calls are checked against. It is missing if that is just what the node declares, or cannot be read. */
	tool?: Tool;
	/** The values of its inputs that callers neither see nor set. */
	fixed: JsonObject;
	/** A call is refused for the first error among them. */
	problems: Problem[];
	/** Whether ATDF or rules add to what the node declares. */
	isDescribed?: boolean;
	/** The description as its author wrote it, if that says all. */
	source?: string;
	/** The node's keys of the inputs that are listed under the name of their row. */
	keys?: ReadonlyMap<string, string>;
	/** The listed name of an input that a row names. */
	nameOf?(name: string): string;
	/** Turns valid arguments into those that the node takes. */
	toNode?(input: JsonObject): JsonObject;
}

/** A node's inputs under their listed names. */
interface Naming extends Required<Pick<Held, 'keys' | 'nameOf'>> {
	own: Tool;
	/** The name of each input's row, by the node's key. */
	names: ReadonlyMap<string, string>;
	/** The names of the rows whose input cannot be told from another. */
	unclear: string[];
}

/** A row may name an input by its row in every version. Only the newer versions list it under that name. */
function namingOf({ name, node }: Declared, tool: Tool, toolbox: SavedNode): Naming {
	const rows = rowInputs(node).filter(({ key }) => declaredInputs(tool).has(key));
	const names = uniqueRowNames(rows, declaredInputs(tool));
	const keys = new Map([...names].map(([key, each]) => [each, key]));
	const unclear = rows.flatMap((row) => (row.name && !names.has(row.key) ? row.name : []));
	if (names.size === 0 || !traitsOf(toolbox).namesInputsByRow)
		return { own: tool, names, keys: new Map(), nameOf: (each) => keys.get(each) ?? each, unclear };
	const schema = withInputNames(tool.inputSchema, (key) => names.get(key) ?? key);
	const own = toolOfSchema(name, schema, tool.description);
	return { own, names, keys, nameOf: (each) => each, unclear };
}

function toNode({ own, keys }: Naming, input: JsonObject): JsonObject {
	// With Unknown Fields set to Keep, a caller could otherwise send the node's key in place of a fixed input.
	const given = Object.entries(handOver(own, omit(input, [...keys.values()])));
	return Object.fromEntries(given.map(([name, value]) => [keys.get(name) ?? name, value]));
}

const inRules = (mistake: string): Problem =>
	refusing('broken-form', `Its Input Rules have a mistake. ${mistake}`, 'Correct that row.');

function definitionOf(declared: Declared, { definitions }: Guards): Entry | undefined {
	const [entry, second] = definitionsFor(declared, definitions);
	if (!second) return entry;
	const message = `The Definitions option describes ${second.name} twice.`;
	throw new ProblemError(refusing('unreadable-definitions', message, 'Remove one of the two.'));
}

function laidWithRules(base: Tool, rules: ToolRules, toolbox: SavedNode): Tool {
	const tool = orError(() => withRules(base, rules, traitsOf(toolbox)));
	// A form has no lines, so its error names none.
	if (tool instanceof DescriptionError) throw new ProblemError(inRules(tool.reason));
	return tool;
}

/** A job's result comes from another tool, which knows only the node's own description. */
function jobProblems({ name, hasJobs }: Declared, tool: Tool, own: Tool): Problem[] {
	const isAdded = (part: 'sensitive' | 'failures'): boolean =>
		tool[part].some((each) => !(own[part] as unknown[]).includes(each));
	const hasSchema = tool.outputSchema !== undefined && tool.outputSchema !== own.outputSchema;
	if (!hasJobs || !(isAdded('sensitive') || isAdded('failures') || hasSchema)) return [];
	const message = `${name} answers with jobs, so a Toolbox cannot give it sensitive inputs, failures or an outputSchema.`;
	return [refusing('broken-form', message, 'Set them in its own node.')];
}

/** What is wrong with the names by which rows and Fixed Inputs refer to a tool's inputs. */
function nameProblems(given: string[], { own, names, keys, unclear }: Naming): Problem[] {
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

/** The Fixed Inputs that apply to a tool, and what is wrong with them. */
function fixedIn(
	{ name, node, isCompanion }: Declared,
	tool: Tool,
	given: FixedInput[],
): Pick<Held, 'fixed' | 'problems'> {
	const fixed = given.filter((each) => declaredInputs(tool).has(each.name));
	const problems = nearMisses(tool, [...new Set(given.map((each) => each.name))]);
	const lacking = given.filter((each) => !fixed.includes(each));
	const quoted = listSome([...new Set(lacking.map((each) => `"${each.name}"`))]);
	if (lacking.some((each) => each.tool))
		problems.push(
			fixedMistake(
				`${name} has no input for the fixed input ${quoted}.`,
				'Choose its input again.',
			),
		);
	else if (lacking.length > 0 && isSearchToolbox(node))
		problems.push(
			fixedMistake(
				`Fixed Inputs cannot reach the tools of "${node.name}", which is set to Search and Call.`,
				'Set them on that Toolbox instead.',
			),
		);
	// A row that was given by its place is also there under its name, so one of the two is always lacking.
	else if (lacking.some((each) => !isPlace(each.name)) && !isCompanion)
		problems.push(
			warningOf(
				'not-fixed',
				`${name} has no input ${quoted}, so Fixed Inputs does not hold it to that value.`,
				'If it should, give it such an input. If not, choose a Tool in that row of Fixed Inputs.',
			),
		);
	return { fixed: fixedValuesFor(tool, fixed), problems };
}

function layAll(declared: Declared, guards: Guards): Held {
	const { node: toolbox, lost } = guards;
	const written = atdfIn(declared);
	const entry = written ?? definitionOf(declared, guards);
	const given = guards.rules.get(declared.name);
	const fixedRows = ['', declared.name].flatMap((key) => guards.fixed.get(key) ?? []);
	const isRenamed = traitsOf(toolbox).namesInputsByRow && rowInputs(declared.node).length > 0;
	const isTouched = entry || given || isRenamed || fixedRows.length + lost.length > 0;
	// Reading a running tool's schema takes time, which a listing of 1,000 plain tools cannot spare.
	const asDeclared = isTouched ? declared.tool(written !== undefined) : undefined;
	if (!asDeclared) return { fixed: {}, problems: [] };

	const naming = namingOf(declared, asDeclared, toolbox);
	const { own, nameOf, keys } = naming;
	const isText = entry !== undefined && declared.takesOneText?.() === true;
	const base = entry ? layOver(entry, isText ? undefined : own) : own;
	const ruled = (given?.inputs ?? []).flatMap((row) => pickedName(row.name) ?? []);
	const inputs = (given?.inputs ?? []).map((row) => ({
		...row,
		name: nameOf(pickedName(row.name) ?? ''),
	}));
	const tool = given ? laidWithRules(base, { ...given, inputs }, toolbox) : base;
	const named = fixedRows.map((each) => ({ ...each, name: nameOf(each.name) }));
	const { fixed, problems: ofFixed } = fixedIn(declared, tool, named);

	const isGuarded = (input: string, isFixed: boolean): boolean =>
		(isFixed ? named : inputs).some(({ name }) => name === input);
	const mayBeMeant = lost.filter(({ input, isFixed }) => {
		const name = nameOf(input);
		const hasIt = declaredInputs(tool).has(name) || naming.unclear.includes(name);
		return hasIt && !isGuarded(name, isFixed);
	});
	const mismatch = 'Correct that row of Input Rules or that input in the description, or let the model fill such a parameter in the node.';
	const problems = [
		...nameProblems([...ruled, ...fixedRows.map(({ name }) => name)], naming),
		...(isText ? [] : disagreements(tool, own)).map((reason) =>
			refusing('mapping-mismatch', reason, mismatch),
		),
		...(given ? formMistakes(tool, traitsOf(toolbox)) : []).map(inRules),
		...unfinishedRows(inputs, toolbox),
		...jobProblems(declared, tool, own),
		...ofFixed,
		...mayBeMeant.map(({ problem }): Problem => ({ ...problem, severity: 'error' })),
		...lengthWarnings(inputs, tool),
	];
	const isDescribed = entry !== undefined || given !== undefined;
	if (!isDescribed && keys.size === 0 && Object.keys(fixed).length === 0)
		return { fixed, problems };
	const isWhole =
		written &&
		!given &&
		!(written.tool instanceof DescriptionError) &&
		declaredInputs(written.tool).size === declaredInputs(tool).size;
	return {
		tool,
		fixed,
		problems,
		isDescribed,
		source: isWhole ? declared.text?.() : undefined,
		keys,
		nameOf,
		toNode: isText ? asOneText : (input) => toNode(naming, input),
	};
}

/** The editor empties a row's Input when its Tool is chosen again, and the row's rules then hold nothing. */
function unfinishedRows(rows: JsonObject[], node: SavedNode): Problem[] {
	const idle = rows.filter(({ name }) => pickedName(name) === undefined);
	const hasRules = idle.some(({ rules }) => Object.keys(asObject(rules)).length > 0);
	const make = hasRules && traitsOf(node).hasStrictRows ? refusing : warningOf;
	const message = 'A row under Input Rules has no Input, so it does nothing.';
	return idle.length > 0
		? [make('broken-form', message, 'Choose its Input, or delete the row.')]
		: [];
}

/**
 * Lays a tool's ATDF or its entry in Definitions over what its node declares, and then the form's rules and the
 * Fixed Inputs. It never throws: what is wrong is among the problems, with those of the Toolbox that refuse it.
 */
export function heldTo(declared: Declared, guards: Guards): Held {
	const ofToolbox = firstError(guards.problems) ?? [];
	try {
		const held = layAll(declared, guards);
		return { ...held, problems: held.problems.concat(ofToolbox) };
	} catch (error) {
		return { fixed: {}, problems: [problemOf(error)].concat(ofToolbox) };
	}
}

function unreadOwn(node: SavedNode, error: DescriptionError): Problem {
	if (usesForm(node)) return inRules(error.reason);
	if (traitsOf(node).keepsForm && !node.parameters.description)
		return refusing(
			'no-atdf',
			'Its Description is empty.',
			'Write one, or set Describe With to Form.',
		);
	return { ...unreadable(error), ...(error instanceof NotAtdfError && { rule: 'no-atdf' }) };
}

function ownFormProblems(node: SavedNode, tool: Tool): Problem[] {
	const traits = traitsOf(node);
	const rows = formRows(node.parameters.inputs);
	const orphans = idleRows(node.parameters).map((name) =>
		(traits.needsEveryField ? refusing : warningOf)(
			'broken-form',
			`The rules for "${name}" do nothing, because that field was renamed or deleted.`,
			'Choose their Input again, or delete them.',
		),
	);
	return [
		...orphans,
		...formMistakes(tool, traits).map(inRules),
		...unfinishedRows(rows, node),
		...lengthWarnings(rows, tool),
	];
}

/** The same for ATDF Workflow Tool. `read` is its form or its Description. It may fix inputs that it lacks. */
export function heldToOwn(
	node: SavedNode,
	read: Tool | DescriptionError,
	given: FixedInput[],
): Held {
	if (read instanceof DescriptionError) return { fixed: {}, problems: [unreadOwn(node, read)] };
	const names = given.map(({ name }) => name);
	const problems = [
		...(usesForm(node) ? ownFormProblems(node, read) : []),
		...nearMisses(read, names),
	];
	const sentField = pickedName(asObject(node.parameters.options).sentField) ?? '';
	if (declaredInputs(read).has(sentField) || names.includes(sentField)) {
		const message = `Collect Sent Inputs In is "${sentField}", but an input has that name.`;
		problems.push(refusing('broken-form', message, 'Choose another name.'));
	}
	const texts = usesForm(node) ? numbersAsText(node.parameters, traitsOf(node)) : [];
	const asText = ([name, value]: [string, unknown]): unknown[] => [
		name,
		texts.includes(name) && value !== null ? String(value) : value,
	];
	const toItem = (input: JsonObject): JsonObject =>
		Object.fromEntries(Object.entries(input).map(asText));
	return {
		tool: read,
		fixed: fixedValuesFor(read, given),
		problems,
		toNode: texts.length > 0 ? toItem : undefined,
	};
}

/** A tool with its inputs under the keys by which its node's expressions read them. */
export const asNodeTakes = (tool: Tool, { keys }: Pick<Held, 'keys'>): Tool =>
	keys?.size
		? { ...tool, inputSchema: withInputNames(tool.inputSchema, (name) => keys.get(name) ?? name) }
		: tool;
