// Reads the node's parameters. This never throws: one tool that did would take its whole server down.
import { UserError, type INode } from 'n8n-workflow';

import {
	asObject,
	atdfToolName,
	baseName,
	chosenToolName,
	copiedFields,
	declaredInputs,
	DescriptionError,
	descriptionOfForm,
	FORM_PARAMETERS,
	formMistakes,
	idleRows,
	omit,
	orError,
	pickedName,
	parseDescription,
	safeToolName,
	traitsOf,
	usesForm,
	type JsonObject,
	type Tool,
} from '../../core';
import { selectedId } from '../shared/api';
import { resolveAll, type Caller, type Evaluate } from '../shared/call/caller';
import { readFixedInputs, withoutFixedInputs } from '../shared/call/fixed-inputs';
import type { BrokenSetup, CallOptions, ReadySetup } from '../shared/call/setup';
import { misconfiguredBy } from '../shared/errors';

interface WorkflowToolOptions extends CallOptions {
	/** The field that gets the inputs that a call gave, as one object. */
	sentField?: string;
	slowCalls?: 'report' | 'job' | 'pause';
	/** In minutes. */
	giveUpAfter?: number;
}

/** The set-up of an ATDF Workflow Tool whose parameters were read without an error. */
export interface WorkflowSetup extends ReadySetup {
	options: WorkflowToolOptions;
	workflowId: string;
	/** The form as ATDF, if that describes the tool. */
	form?: JsonObject;
	/** The fields without which a call is no success. */
	neededFields: string[];
}

/**
 * Turns the form into ATDF. A box that uses `$fromAI` counts as empty: the editor offers that for any box,
 * but a model cannot fill in its own tool's description.
 */
function resolveForm(raw: unknown, evaluate: Evaluate): JsonObject {
	const values = resolveAll(raw, (expression) =>
		/\$fromAI/i.test(expression) ? '' : evaluate(expression),
	);
	return descriptionOfForm(asObject(values));
}

function readForm(caller: Caller, sentField?: string): JsonObject {
	const raw = Object.fromEntries(FORM_PARAMETERS.map((name) => [name, caller.raw(name, '')]));
	return caller.value('The form', { ...raw, options: { sentField } }, resolveForm);
}

const inRules = (mistake: string): UserError =>
	new UserError(`Its Input Rules have a mistake. ${mistake}`);

/** Parses the form's ATDF. An error names Input Rules and no line number, because a form has no lines. */
function toolOfForm(form: JsonObject, toolName?: string): Tool {
	const tool = orError(() => parseDescription(form, { toolName }));
	if (tool instanceof DescriptionError) throw inRules(tool.reason);
	const [mistake] = formMistakes(tool);
	if (mistake) throw inRules(mistake);
	return tool;
}

/** Throws for rules whose input is gone, because the input that took its place would go unchecked. */
export function checkRulesHaveInputs({ parameters }: INode): void {
	const name = idleRows(parameters).find(Boolean);
	if (name === undefined) return;
	throw inRules(
		`The rules for "${name}" do nothing, because that field was renamed or deleted. Choose their Input again, or delete them.`,
	);
}

/** The names of the fields in the item that the sub-workflow is given. */
export function givenFields({
	tool,
	fixedInputs = {},
	options,
}: Pick<WorkflowSetup, 'tool' | 'fixedInputs' | 'options'>): string[] {
	const sentField = pickedName(options.sentField) ?? [];
	return [...new Set([...declaredInputs(tool), ...Object.keys(fixedInputs)].concat(sentField))];
}

/** Before version 3 a trigger may drop an input, unless the form shows that the trigger once had it. */
function neededOf(node: INode, given: string[], sentField?: string): string[] {
	if (traitsOf(node).needsEveryField) return given;

	const copied = usesForm(node) ? copiedFields(node.parameters.triggerInputs) : [];
	return given.filter((name) => name === sentField || copied.includes(name));
}

/** A trigger that lists fields turns a missing one into `null`, but it leaves an object as it is. */
function collectingIn(field: string, tool: Tool, fixed: JsonObject = {}): WorkflowSetup['toItem'] {
	if (declaredInputs(tool).has(field) || Object.hasOwn(fixed, field))
		throw new UserError(
			`Collect Sent Inputs In is "${field}", but an input has that name. Choose another name.`,
		);
	return (input) => ({ ...input, [field]: omit(input, Object.keys(fixed)) });
}

/** Reads the node's parameters for this caller. Any error gives a `BrokenSetup`. */
export function readSetup(
	caller: Caller,
	onMissingFixed?: () => void,
): WorkflowSetup | BrokenSetup {
	const { node } = caller;
	const { options: rawOptions } = node.parameters;
	const traits = traitsOf(node);
	const nodeName = baseName(node);
	let options: WorkflowToolOptions = traits.defaults;
	let toolName: string | undefined;
	let source: unknown;
	let tool: Tool | undefined;
	try {
		toolName = caller.value<string>('Tool Name', chosenToolName(node)) || undefined;
		const hasForm = usesForm(node);
		source = hasForm ? undefined : caller.parameter('Description', 'description', '');
		const chosen = caller.value<WorkflowToolOptions>('An option', withoutFixedInputs(rawOptions));
		options = { ...options, ...chosen };
		const sentField = pickedName(options.sentField);
		const form = hasForm ? readForm(caller, sentField) : undefined;
		if (form && traits.needsEveryField) checkRulesHaveInputs(node);
		if (source === '' && traits.keepsForm)
			throw new UserError('Its Description is empty. Write one, or set Describe With to Form.');
		tool = form ? toolOfForm(form, toolName) : parseDescription(source, { toolName });
		const name = atdfToolName({ tool, nodeName });
		if (!name) {
			throw new UserError(
				`The name "${tool.name || nodeName}" has no Latin letter or digit, which clients need. Change Tool Name.`,
			);
		}
		const fixedInputs = readFixedInputs(caller, rawOptions, onMissingFixed).valuesFor(tool);
		const workflowId = selectedId(caller.parameter('Workflow', 'workflowId', ''));
		const neededFields = neededOf(node, givenFields({ tool, fixedInputs, options }), sentField);
		const toItem = sentField === undefined ? undefined : collectingIn(sentField, tool, fixedInputs);
		return { name, options, tool, source, form, fixedInputs, workflowId, neededFields, toItem };
	} catch (cause) {
		// A broken tool keeps its place in the list, under the name that it would have if that can be told.
		const name = atdfToolName({ toolName, tool, source, nodeName });
		return {
			name: name || safeToolName(`misconfigured_${node.id}`),
			options,
			problem: misconfiguredBy(cause),
			cause,
		};
	}
}
