// What version 2 tells its owner at "Execute step", in the owner's words and not the model's.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	copiedFields,
	declaredInputs,
	idleRows,
	lintTool,
	offeredNames,
	type Tool,
} from '../../../core';
import { warning } from '../../shared/hints';
import { loadError } from '../../shared/host/patches/load-only';
import { storedExecution } from '../../shared/host/read/stored-execution';
import { toolsBeside } from '../../shared/host/read/test-step';
import { keptByTrigger } from '../../shared/host/read/trigger-item';
import type { WorkflowSetup } from '../setup';
import { CHOOSE_AGAIN, droppedWarning } from './words';

/** Lint speaks of ATDF's keys and lines, which a form does not show. */
const IN_THE_FORM: Record<string, string> = {
	'no-description': 'Fill in What It Does: it is all that a model knows of the tool.',
	'no-when-to-use': 'Fill in When to Use It, so that a model can choose between tools.',
	'array-without-items':
		'Some clients refuse a list of anything. Under Input Rules, set its Type to List of Texts or List of Numbers.',
	'non-text-enum':
		'Some clients refuse Allowed Values that are not texts. If yours does, use Minimum and Maximum, or the Type Text.',
};

const idleRow = (name: string | undefined): string =>
	name === undefined
		? 'A row under Input Rules has no Input, so it does nothing.'
		: `The rules for "${name}" do nothing, because that field was renamed or deleted. Choose their Input again.`;

function checkForm(context: ISupplyDataFunctions, tool: Tool): void {
	const texts = [
		...idleRows(context.getNode().parameters).map(idleRow),
		...lintTool(tool).map(({ rule, message }) => IN_THE_FORM[rule] ?? message),
	];
	context.addExecutionHints(...[...new Set(texts)].map(warning));
}

/** Throws if a node beside this one offers the same tool name, as happens when a node is copied. */
function checkName(context: ISupplyDataFunctions, name: string): void {
	const twin = toolsBeside(context).find((node) => offeredNames(node).includes(name));
	if (!twin) return;
	throw new NodeOperationError(context.getNode(), `"${twin.name}" is also a tool named ${name}`, {
		description: 'n8n refuses a whole server for that. Give one of them the option Tool Name.',
	});
}

/** Throws for what keeps the tool from running at all. */
export async function checkBeforeRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
): Promise<void> {
	const { workflowId, tool, form } = setup;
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
	checkName(context, setup.name);
	if (form) checkForm(context, tool);
}

/** The trigger's fields as the form copied them. They are used when a test started no sub-workflow. */
function fieldsInForm(context: ISupplyDataFunctions): string[] | undefined {
	const names = copiedFields(context.getNode().parameters.triggerInputs);
	return names.length > 0 ? names : undefined;
}

export async function checkAfterRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
	executionId: string | undefined,
): Promise<void> {
	const kept = executionId
		? keptByTrigger(await storedExecution(context, executionId))
		: fieldsInForm(context);
	const sent = new Set([...declaredInputs(setup.tool), ...Object.keys(setup.fixedInputs ?? {})]);
	const dropped = kept ? [...sent].filter((name) => !kept.includes(name)) : [];
	if (dropped.length > 0) context.addExecutionHints(warning(droppedWarning(dropped)));
}
