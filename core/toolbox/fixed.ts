// Fixed Inputs, as rows and as JSON: their names, and their values as a tool takes them.
import { Syntax } from 'esprima-next';
import { inputMissedBy, inputOfPath } from '../arguments/keys/inputs';
import { validateArguments, type Validation } from '../arguments/validate';
import { formRows, formTypeOf, pickedName, valueOfText } from '../description/read/form';
import type { Tool } from '../description/tool';
import { asObject, isObject, parseJson, type JsonObject } from '../json';
import { literal, type SavedNode } from '../workflow/model/workflow';
import { onlySlot, patched, readTemplate, sourceOf } from '../workflow/pasted/template';
import { ProblemError, refusing, type Problem } from './problem';

export interface FixedInput {
	name: string;
	/** The row's Tool, as it was picked. Without one, the input is fixed in every tool that has it. */
	tool?: unknown;
	/** Undefined in a test that has no caller to get it from. */
	value: unknown;
	/** A row's box holds only text, so `5` may mean a number. */
	isRow?: boolean;
}

/** The value of a fixed input that is to come from a claim which this caller lacks. */
export const NO_CLAIM = Symbol('no claim');

export interface FixedValues {
	json(expression: unknown): unknown;
	row(name: string, expression: unknown): unknown;
}

/** Whether a parameter has an expression that computes something, at any depth. */
const isComputed = (value: unknown): boolean =>
	typeof value === 'object' && value !== null
		? Object.values(value).some(isComputed)
		: typeof value === 'string' && literal(value) === undefined;

export const fixedMistake = (message: string, fix: string): Problem =>
	refusing('fixed-input', message, fix);

function fail(message: string, fix: string): never {
	throw new ProblemError(fixedMistake(message, fix));
}

/** Of JSON that needs a missing claim, the values that do not need it still count. */
function valueByValue(raw: unknown, values: FixedValues): JsonObject {
	const written = writtenObject(raw);
	if (!written)
		fail(
			'Fixed Inputs as JSON needs a claim that this caller lacks.',
			'Use a row for each input, so that only the tools with that input are lost.',
		);
	const valueOf = (name: string, each: unknown): unknown =>
		each === raw ? NO_CLAIM : values.row(name, each);
	return Object.fromEntries(
		Object.entries(written).map(([name, each]) => [name, valueOf(name, each)]),
	);
}

function inJson(raw: unknown, values: FixedValues): FixedInput[] {
	const text = typeof raw === 'string' ? literal(raw) : JSON.stringify(raw);
	const given = isComputed(raw) ? (values.json(raw) ?? {}) : parseJson(text || '{}');
	const json = given === NO_CLAIM ? valueByValue(raw, values) : given;
	if (isObject(json)) return Object.entries(json).map(([name, value]) => ({ name, value }));
	return fail('Fixed Inputs as JSON is not a JSON object.', 'Write it as { "tenant": "acme" }.');
}

function inRow({ name: picked, tool, value = '' }: JsonObject, values: FixedValues): FixedInput[] {
	const name = pickedName(picked);
	if (name === undefined && value === '') return [];
	if (name === undefined || /^=|\{\{/.test(name))
		return fail('A row of Fixed Inputs has no Name.', 'Choose its input, or delete the row.');
	if (typeof value === 'string' && /^(?!=).*\{\{/s.test(value))
		fail(
			`The Value of the fixed input "${name}" has {{ }}, but is plain text.`,
			'Switch it to Expression.',
		);
	if (value === '=')
		fail(`The Value of the fixed input "${name}" is an empty expression.`, 'Fill it in.');
	const constant = typeof value === 'string' ? literal(value) : value;
	const given = isComputed(value) ? values.row(name, value) : constant;
	return [{ name, tool: pickedName(tool) && tool, value: given, isRow: true }];
}

export function fixedInputsOf({ parameters }: SavedNode, values: FixedValues): FixedInput[] {
	const { fixedInputs = '', fixedInputRows } = asObject(parameters.options);
	const rows = formRows(fixedInputRows).flatMap((row) => inRow(row, values));
	const all = [...inJson(fixedInputs, values), ...rows];
	const seen = new Set<string>();
	for (const { name, tool } of all) {
		const key = `${pickedName(tool)} ${name}`;
		if (seen.has(key)) fail(`Fixed Inputs has "${name}" twice.`, 'Remove one of them.');
		seen.add(key);
	}
	return all;
}

/** The object that an expression is written to give, if its keys can be read from its text. */
function writtenObject(raw: unknown): JsonObject | undefined {
	if (isObject(raw)) return raw;
	const template = readTemplate(String(raw).slice(1));
	const slot = onlySlot(template);
	if (slot?.tree?.type === Syntax.ObjectExpression) {
		const entries = slot.tree.properties.map((each) =>
			each.type === Syntax.Property && !each.computed && each.value
				? [sourceOf(slot, each.key).replace(/['"]/g, ''), `={{ ${sourceOf(slot, each.value)} }}`]
				: [],
		);
		return entries.every(({ length }) => length > 0) ? Object.fromEntries(entries) : undefined;
	}
	const blanks = template.slots.map((each) => ({ ...each, text: '0' }));
	const json = parseJson(patched(template.text, blanks));
	return isObject(json) ? Object.fromEntries(Object.keys(json).map((k) => [k, raw])) : undefined;
}

/** An export cannot evaluate an expression, so there the expression itself is the value. */
export const AS_WRITTEN: FixedValues = { json: writtenObject, row: (_name, raw) => raw };

/** The names in an exported node's Fixed Inputs. `isOpen` says that there may be more. */
export function fixedNames(node: SavedNode): { names: string[]; isOpen: boolean } {
	const { fixedInputs } = asObject(node.parameters.options);
	try {
		const names = fixedInputsOf(node, AS_WRITTEN).map(({ name }) => name);
		return { names, isOpen: isComputed(fixedInputs) && !writtenObject(fixedInputs) };
	} catch {
		return { names: [], isOpen: true };
	}
}

/** The values by name, as this tool takes them. Of two for one input, the later counts. */
export function fixedValuesFor(tool: Tool, fixed: FixedInput[]): JsonObject {
	const typed = ({ name, value, isRow }: FixedInput): unknown =>
		isRow && typeof value === 'string'
			? valueOfText(value, formTypeOf(tool.inputSchema, name))
			: value;
	const given = fixed.filter(({ value }) => value !== undefined && value !== NO_CLAIM);
	return Object.fromEntries(given.map((each) => [each.name, typed(each)]));
}

export const LACKS_CLAIM = 'lacks-claim';

/** Refuses a tool that has these fixed inputs, to a caller for whom one of them has no value. */
export const missingClaims = (fixed: FixedInput[]): Problem[] =>
	fixed
		.filter(({ value }) => value === NO_CLAIM)
		.map(({ name }) =>
			refusing(
				LACKS_CLAIM,
				`The Fixed Inputs expression gives no value of "${name}" for this caller.`,
				'Give the caller that claim, if it should have this tool.',
			),
		);

/** A name that only resembles an input, such as `tenantId` for `tenant_id`, leaves that input to the caller. */
export function nearMisses(tool: Tool, names: string[]): Problem[] {
	return names.flatMap((name) => {
		const input = inputMissedBy(tool, name);
		if (input === undefined || names.includes(input)) return [];
		const message = `Fixed Inputs has "${name}", which does not replace the input "${input}".`;
		return fixedMistake(message, 'Use exactly that name.');
	});
}

/** The owner's mistake, if a call was refused for one of these fixed values. */
export function invalidFixedInput(checked: Validation, fixed: JsonObject): Problem | undefined {
	const errors = checked.valid ? [] : checked.errors;
	const fault = errors.find(({ field }) => Object.hasOwn(fixed, inputOfPath(field)));
	return (
		fault &&
		fixedMistake(
			`The fixed input ${fault.field} is not valid: expected ${fault.expected}.`,
			'Correct its Value.',
		)
	);
}

/** Finds before any call what `invalidFixedInput` would find in each. This compiles the tool's schema. */
export function invalidConstants(tool: Tool, fixed: JsonObject, repair?: boolean): Problem[] {
	const fixedInputs = Object.fromEntries(Object.entries(fixed).filter(([, v]) => !isComputed(v)));
	if (Object.keys(fixedInputs).length === 0) return [];
	const alone = { ...tool, rules: [], inputSchema: { ...tool.inputSchema, required: [] } };
	const checked = validateArguments(alone, {}, { fixedInputs, repair });
	return [invalidFixedInput(checked, fixedInputs) ?? []].flat();
}
