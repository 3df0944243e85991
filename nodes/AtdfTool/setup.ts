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
	firstError,
	fixedInputsOf,
	heldToOwn,
	omit,
	orError,
	pickedName,
	parseDescription,
	ProblemError,
	problemOf,
	safeToolName,
	traitsOf,
	usesForm,
	type Held,
	type JsonObject,
	type Problem,
	type Tool,
} from '../../core';
import { selectedId } from '../shared/api';
import { resolveAll, type Caller, type Evaluate } from '../shared/call/caller';
import { valuesFor, withoutFixedInputs } from '../shared/call/fixed-inputs';
import type { BrokenSetup, CallOptions, ReadySetup } from '../shared/call/setup';
import { misconfiguredBy } from '../shared/errors';

interface WorkflowToolOptions extends CallOptions {
	/** The field that gets the inputs that a call gave, as one object. */
	sentField?: string;
	slowCalls?: 'report' | 'job' | 'pause';
	/** In minutes. */
	giveUpAfter?: number;
}

export interface WorkflowSetup extends ReadySetup {
	options: WorkflowToolOptions;
	workflowId: string;
	/** The form as ATDF, if that describes the tool. */
	form?: JsonObject;
	/** The fields without which a call is no success. */
	neededFields: string[];
	problems: Problem[];
}

/**
 * A box that uses `$fromAI` counts as empty: the editor offers that for any box,
 * but a model cannot fill in its own tool's description.
 */
function resolveForm(raw: unknown, evaluate: Evaluate): unknown {
	return resolveAll(raw, (expression) =>
		/\$fromAI/i.test(expression) ? '' : evaluate(expression),
	);
}

function readForm(caller: Caller, sentField?: string): JsonObject {
	const raw = Object.fromEntries(FORM_PARAMETERS.map((name) => [name, caller.raw(name, '')]));
	const values = asObject(caller.value('The form', raw, resolveForm));
	return descriptionOfForm({ ...values, options: { sentField } }, traitsOf(caller.node));
}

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
function itemMaker({ fixed, toNode }: Held, sentField?: string): WorkflowSetup['toItem'] {
	if (sentField === undefined) return toNode;
	return (input) => {
		const item = toNode?.(input) ?? input;
		return { ...item, [sentField]: omit(item, Object.keys(fixed)) };
	};
}

export function readSetup(
	caller: Caller,
	onMissingFixed?: () => void,
): WorkflowSetup | BrokenSetup {
	const { node } = caller;
	const { options: rawOptions } = node.parameters;
	const nodeName = baseName(node);
	let options: WorkflowToolOptions = traitsOf(node).defaults;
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
		const read = orError(() => parseDescription(form ?? source, { toolName }));
		tool = read instanceof DescriptionError ? undefined : read;
		const held = heldToOwn(node, read, fixedInputsOf(node, valuesFor(caller, onMissingFixed)));
		const { fixed: fixedInputs, problems } = held;
		const problem = firstError(problems);
		if (problem || !tool) throw new ProblemError(problem ?? problemOf(read));
		const name = atdfToolName({ tool, nodeName });
		if (!name) {
			throw new UserError(
				`The name "${tool.name || nodeName}" has no Latin letter or digit, which clients need. Change Tool Name.`,
			);
		}
		const workflowId = selectedId(caller.parameter('Workflow', 'workflowId', ''));
		const neededFields = neededOf(node, givenFields({ tool, fixedInputs, options }), sentField);
		const toItem = itemMaker(held, sentField);
		return {
			name,
			options: { ...options, resultFields: held.resultFields },
			tool,
			source,
			form,
			fixedInputs,
			workflowId,
			neededFields,
			toItem,
			problems,
		};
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
