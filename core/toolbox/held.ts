// The one answer to "what is this tool held to?". A call, Execute step and the Catalog all get it here.
import { declaredInputs } from '../arguments/keys/undeclared';
import { DescriptionError, NotAtdfError, orError } from '../description/error';
import { layOver, type Entry } from '../description/overlay';
import { formRows, idleRows, numbersAsText, pickedName } from '../description/read/form';
import {
	bothFields,
	fieldsOfOptions,
	pathMistake,
	type ResultFields,
} from '../description/result-fields';
import type { Tool } from '../description/tool';
import { asObject, type JsonObject } from '../json';
import { listSome } from '../words';
import { isPlace, rowInputs } from '../workflow/inputs/row-names';
import { traitsOf, usesForm, type Traits } from '../workflow/model/versions';
import type { SavedNode } from '../workflow/model/workflow';
import { isSearchToolbox } from '../workflow/wiring';
import { atdfIn, type Declared } from './declared';
import { fixedMistake, fixedValuesFor, missingClaims, nearMisses, type FixedInput } from './fixed';
import { formProblems, inRules } from './form-mistakes';
import { definitionsFor, fieldsOfRows, type Guards } from './guards';
import { asOneText, disagreements } from './hand-over';
import { nameProblems, namingOf, toNode, type Naming } from './naming';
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
export interface Held extends Partial<Pick<Naming, 'keys' | 'nameOf'>> {
	/** What calls are checked against. It is missing if that is just what the node declares, or cannot be read. */
	tool?: Tool;
	/** The values of its inputs that callers neither see nor set. */
	fixed: JsonObject;
	/** The choice of fields that applies beside that of `tool`. */
	resultFields?: ResultFields;
	/** A call is refused for the first error among them. */
	problems: Problem[];
	/** Whether ATDF or rules add to what the node declares. */
	isDescribed?: boolean;
	/** The description as its author wrote it, if that says all. */
	source?: string;
	/** Turns valid arguments into those that the node takes. */
	toNode?(input: JsonObject): JsonObject;
}

function definitionOf(declared: Declared, { definitions }: Guards): Entry | undefined {
	const [entry, second] = definitionsFor(declared, definitions);
	if (!second) return entry;
	const message = `The Definitions option describes ${second.name} twice.`;
	throw new ProblemError(refusing('unreadable-definitions', message, 'Remove one of the two.'));
}

function laidWithRules(base: Tool, rules: ToolRules, traits: Traits): Tool {
	const tool = orError(() => withRules(base, rules, traits));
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

function fixedIn(
	{ name, node, isCompanion }: Declared,
	tool: Tool,
	given: FixedInput[],
): Pick<Held, 'fixed' | 'problems'> {
	const fixed = given.filter((each) => declaredInputs(tool).has(each.name));
	const problems = [
		...missingClaims(fixed),
		...nearMisses(tool, [...new Set(given.map((each) => each.name))]),
	];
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

/** The rows that have lost their tool, and that may have meant this one. `rules` and `fixed` are its own. */
function lostRowsFor(
	tool: Tool,
	naming: Naming,
	{ lost }: Guards,
	own: Record<'rules' | 'fixed', string[]>,
): Problem[] {
	return lost.flatMap(({ input, kind, problem }): Problem[] => {
		const name = naming.nameOf(input);
		const hasIt = declaredInputs(tool).has(name) || naming.unclear.includes(name);
		return hasIt && !own[kind].map(naming.nameOf).includes(name)
			? [{ ...problem, severity: 'error' }]
			: [];
	});
}

const MISMATCH =
	'Correct that row of Input Rules or that input in the description, or let the model fill such a parameter in the node.';

/** Whether a description says all there is to say, so that the ATDF description style may show it as written. */
const isWhole = ({ tool }: Entry, laid: Tool): boolean =>
	!(tool instanceof DescriptionError) && declaredInputs(tool).size === declaredInputs(laid).size;

function layAll(declared: Declared, guards: Guards): Held {
	const traits = traitsOf(guards.node);
	const written = atdfIn(declared);
	const entry = written ?? definitionOf(declared, guards);
	const rules = guards.rules.get(declared.name);
	const fixedRows = ['', declared.name].flatMap((key) => guards.fixed.get(key) ?? []);
	const isDescribed = entry !== undefined || rules !== undefined;
	const mayBeRenamed = traits.namesInputsByRow && rowInputs(declared.node).length > 0;
	// Reading a running tool's schema takes time, which a listing of 1,000 plain tools cannot spare.
	const isPlain = !isDescribed && !mayBeRenamed && fixedRows.length + guards.lost.length === 0;
	const asDeclared = isPlain ? undefined : declared.tool(written !== undefined);
	if (!asDeclared) return { fixed: {}, problems: [] };

	const naming = namingOf(declared, asDeclared, traits);
	const { own, nameOf, keys } = naming;
	const isText = entry !== undefined && declared.takesOneText?.() === true;
	const base = entry ? layOver(entry, isText ? undefined : own) : own;
	const rows = (rules?.inputs ?? []).map((row) => ({ ...row, name: pickedName(row.name) ?? '' }));
	const listed = <Row extends { name: string }>(row: Row): Row => ({
		...row,
		name: nameOf(row.name),
	});
	const tool = rules ? laidWithRules(base, { ...rules, inputs: rows.map(listed) }, traits) : base;
	const { fixed, problems: ofFixed } = fixedIn(declared, tool, fixedRows.map(listed));

	const named = { rules: rows.map(({ name }) => name), fixed: fixedRows.map(({ name }) => name) };
	const problems = [
		...nameProblems([...named.rules, ...named.fixed], naming),
		...(isText ? [] : disagreements(tool, own)).map((each) =>
			refusing('mapping-mismatch', each, MISMATCH),
		),
		...(rules ? formProblems(tool, rows.map(listed), traits) : []),
		...jobProblems(declared, tool, own),
		...ofFixed,
		...lostRowsFor(tool, naming, guards, named),
	];
	if (!isDescribed && keys.size + Object.keys(fixed).length === 0) return { fixed, problems };
	const source = written && !rules && isWhole(written, base) ? declared.text?.() : undefined;
	const handOver = isText ? asOneText : (input: JsonObject): JsonObject => toNode(naming, input);
	return { tool, fixed, problems, isDescribed, source, keys, nameOf, toNode: handOver };
}

function pathProblems(fields?: ResultFields): Problem[] {
	const mistake = pathMistake(fields);
	return mistake ? [refusing('broken-form', 'Its Result Fields have a mistake.', mistake)] : [];
}

/** An entry of Definitions counts here even if the node has ATDF of its own. A job's result has its tool's fields. */
function chosenFor(declared: Declared, guards: Guards): ResultFields | undefined {
	const names = [declared.name].concat(declared.goesWith ?? []);
	const entries = names.flatMap((name) =>
		definitionsFor({ ...declared, name }, guards.definitions),
	);
	const ofEntries = entries.map(({ resultFields }) => {
		if (resultFields instanceof DescriptionError) throw resultFields;
		return resultFields;
	});
	const ofRows = names.map((name) => fieldsOfRows(guards.resultFields.get(name)));
	return [...ofRows, ...ofEntries].reduce(bothFields);
}

/**
 * Lays a tool's ATDF or its entry in Definitions over what its node declares, and then the form's rules and the
 * Fixed Inputs. It never throws: what is wrong is among the problems, with those of the Toolbox that refuse it.
 */
export function heldTo(declared: Declared, guards: Guards): Held {
	const ofToolbox = firstError(guards.problems) ?? [];
	try {
		const held = layAll(declared, guards);
		const resultFields = chosenFor(declared, guards);
		const problems = held.problems.concat(pathProblems(resultFields), ofToolbox);
		return { ...held, resultFields, problems };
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
	const orphans = idleRows(node.parameters).map((name) =>
		(traits.needsEveryField ? refusing : warningOf)(
			'broken-form',
			`The rules for "${name}" do nothing, because that field was renamed or deleted.`,
			'Choose their Input again, or delete them.',
		),
	);
	return [...orphans, ...formProblems(tool, formRows(node.parameters.inputs), traits)];
}

/** The same for ATDF Workflow Tool. `read` is its form or its Description. It may fix inputs that it lacks. */
export function heldToOwn(
	node: SavedNode,
	read: Tool | DescriptionError,
	given: FixedInput[],
): Held {
	if (read instanceof DescriptionError) return { fixed: {}, problems: [unreadOwn(node, read)] };
	const names = given.map(({ name }) => name);
	const resultFields = fieldsOfOptions(asObject(node.parameters.options));
	const problems = [
		...pathProblems(resultFields),
		...missingClaims(given),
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
		resultFields,
		problems,
		toNode: texts.length > 0 ? toItem : undefined,
	};
}
