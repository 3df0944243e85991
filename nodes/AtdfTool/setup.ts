// Reads the node's parameters. This never throws: one tool that did would take its whole server down.
import { UserError } from 'n8n-workflow';

import {
	asObject,
	atdfToolName,
	baseName,
	DescriptionError,
	descriptionOfForm,
	FORM_PARAMETERS,
	formMistakes,
	orError,
	parseDescription,
	safeToolName,
	STRICT_DEFAULTS,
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
	toolName?: string;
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

function readForm(caller: Caller): JsonObject {
	const raw = Object.fromEntries(FORM_PARAMETERS.map((name) => [name, caller.raw(name, '')]));
	return caller.value('The form', raw, resolveForm);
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

/** Reads the node's parameters for this caller. Any error gives a `BrokenSetup`. */
export function readSetup(
	caller: Caller,
	onMissingFixed?: () => void,
): WorkflowSetup | BrokenSetup {
	const node = caller.context.getNode();
	const nodeName = baseName(node);
	let options: WorkflowToolOptions = node.typeVersion >= 2 ? STRICT_DEFAULTS : {};
	let source: unknown;
	let tool: Tool | undefined;
	try {
		const hasForm = usesForm(node.typeVersion, node.parameters.describeWith);
		const form = hasForm ? readForm(caller) : undefined;
		source = hasForm ? undefined : caller.parameter('Description', 'description', '');
		const others = withoutFixedInputs(node.parameters.options);
		options = { ...options, ...caller.value<WorkflowToolOptions>('An option', others) };
		const toolName = options.toolName || undefined;
		tool = form ? toolOfForm(form, toolName) : parseDescription(source, { toolName });
		const name = atdfToolName({ tool, nodeName });
		if (!name) {
			throw new UserError(
				`The name "${tool.name || nodeName}" has no Latin letter or digit, which clients need. Set the Tool Name option.`,
			);
		}
		const fixedInputs = readFixedInputs(caller, node.parameters.options, onMissingFixed).valuesFor(
			tool,
		);
		const workflowId = selectedId(caller.parameter('Workflow', 'workflowId', ''));
		return { name, options, tool, source, form, fixedInputs, workflowId };
	} catch (cause) {
		// A broken tool keeps its place in the list, under the name that it would have if that can be told.
		const name = atdfToolName({ toolName: options.toolName, tool, source, nodeName });
		return {
			name: name || safeToolName(`misconfigured_${node.id}`),
			options,
			problem: misconfiguredBy(cause),
			cause,
		};
	}
}
