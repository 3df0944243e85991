// What versions 2 and 3 tell their owner at "Execute step", in the owner's words and not the model's.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	advertise,
	copiedFields,
	effectOf,
	listSome,
	pickedName,
	idleRows,
	lintTool,
	offeredNames,
	traitsOf,
} from '../../../core';
import { toNodeError } from '../../shared/errors';
import { suggestions, warning } from '../../shared/hints';
import { loadError } from '../../shared/host/patches/load-only';
import { storedExecution } from '../../shared/host/read/executions/stored-execution';
import { toolsBeside } from '../../shared/host/read/test-step';
import { keptByTrigger } from '../../shared/host/read/executions/trigger-item';
import { checkRulesHaveInputs, givenFields, type WorkflowSetup } from '../setup';
import { CHOOSE_AGAIN, droppedWarning } from './words';

/** Lint speaks of ATDF's keys and lines, which a form does not show. */
const IN_THE_FORM: Record<string, string> = {
	'no-description': 'Fill in What It Does. A model knows nothing else about the tool.',
	'no-when-to-use': 'Fill in When to Use It, so that a model can choose between tools.',
	'array-without-items':
		'Some clients refuse a list that does not say what it holds. Under Input Rules, set its Type to List of Texts or List of Numbers.',
	'non-text-enum':
		'Some clients refuse Allowed Values that are not texts. If yours does, use Minimum and Maximum, or the Type Text.',
};

function checkForm(context: ISupplyDataFunctions, { tool }: WorkflowSetup): void {
	const node = context.getNode();
	try {
		checkRulesHaveInputs(node);
	} catch (error) {
		throw toNodeError(context, error, 0);
	}
	if (idleRows(node.parameters).length > 0)
		context.addExecutionHints(warning('A row under Input Rules has no Input, so it does nothing.'));
	const texts = lintTool(tool).map(({ rule, message }) => IN_THE_FORM[rule] ?? message);
	context.addExecutionHints(...suggestions([...new Set(texts)]));
}

/** Throws if a node beside this one offers the same tool name, as happens when a node is copied. */
function checkName(context: ISupplyDataFunctions, { name, tool }: WorkflowSetup): void {
	const node = context.getNode();
	const twin = toolsBeside(context).find((other) => offeredNames(other).includes(name));
	if (twin)
		throw new NodeOperationError(node, `"${twin.name}" is also a tool named ${name}`, {
			description: 'Only one of them can be called. Give the other another Tool Name.',
		});
	if (!traitsOf(node).hasToolName || tool.name) return;
	context.addExecutionHints(
		warning(`Fill in Tool Name. Until then the tool is named ${name}, after this node.`),
	);
}

/** Throws for what keeps the tool from running at all. */
export async function checkBeforeRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
): Promise<void> {
	const { workflowId, form } = setup;
	if (!workflowId) {
		throw new NodeOperationError(context.getNode(), 'No workflow is chosen', {
			description: 'Under Workflow, choose the one that does the work.',
		});
	}
	if (await loadError(context, workflowId, 'manual'))
		throw new NodeOperationError(context.getNode(), CHOOSE_AGAIN);
	if (await loadError(context, workflowId, 'webhook'))
		context.addExecutionHints(
			warning(
				'The chosen workflow is not published. A test runs its draft, but a real call fails until you publish it.',
			),
		);
	checkName(context, setup);
	if (form) checkForm(context, setup);
}

/** The trigger's fields as the form copied them. They are used when a test started no sub-workflow. */
function fieldsInForm(context: ISupplyDataFunctions): string[] | undefined {
	const names = copiedFields(context.getNode().parameters.triggerInputs);
	return names.length > 0 ? names : undefined;
}

/** Behind a trigger that lists fields, an update could erase what the model left out. */
function leftOutWarning({ tool, fixedInputs = {}, options }: WorkflowSetup): string | undefined {
	const inputs = advertise(tool, Object.keys(fixedInputs)).schema.properties ?? [];
	const namesOf = (some: typeof inputs): string => listSome(some.map(({ name }) => `"${name}"`));
	const withDefault = inputs.filter(({ schema }) => 'default' in schema.keywords);
	const sentField = pickedName(options.sentField);
	if (sentField !== undefined) {
		if (withDefault.length === 0) return undefined;
		return `"${sentField}" always has ${namesOf(withDefault)}, because a default counts as sent. Remove the default if it must not overwrite a stored value.`;
	}
	const effect = effectOf(tool);
	const mayErase = effect !== 'reads' && effect !== 'adds';
	const unclear = inputs.filter(
		(input) =>
			!input.required &&
			!withDefault.includes(input) &&
			(mayErase || input.schema.types?.includes('null')),
	);
	if (unclear.length === 0) return undefined;
	const otherwise = effect ? '' : ' If the tool updates nothing, set What It Changes.';
	return `When the model leaves out ${namesOf(unclear)}, the workflow gets null, which could erase a stored value. To change only what was sent, add the option Collect Sent Inputs In.${otherwise}`;
}

/** Warns of what the trigger does to the inputs. */
export async function checkAfterRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
	executionId: string | undefined,
): Promise<void> {
	const kept = executionId
		? keptByTrigger(await storedExecution(context, executionId))
		: fieldsInForm(context);
	if (!kept) return;
	const dropped = givenFields(setup).filter((name) => !kept.includes(name));
	const text = dropped.length > 0 ? droppedWarning(dropped) : leftOutWarning(setup);
	if (text) context.addExecutionHints(warning(text));
}
