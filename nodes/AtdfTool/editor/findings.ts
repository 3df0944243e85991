// What version 2 tells its owner at "Execute step", in the owner's words and not the model's.
import { NodeOperationError, type ISupplyDataFunctions } from 'n8n-workflow';

import { declaredInputs, lintTool } from '../../../core';
import { warning } from '../../shared/hints';
import { loadError } from '../../shared/n8n/load-only';
import { storedExecution } from '../../shared/n8n/stored-execution';
import { keptByTrigger } from '../../shared/n8n/trigger-item';
import type { WorkflowSetup } from '../setup';
import { CHOOSE_AGAIN, droppedWarning } from './words';

/** Lint speaks of ATDF's keys and lines, which a form does not show. */
const IN_THE_FORM: Record<string, string> = {
	'no-description': 'Fill in What It Does: it is all that a model knows of the tool.',
	'no-when-to-use': 'Fill in When to Use It, so that a model can choose between tools.',
};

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
	if (!form) return;
	context.addExecutionHints(
		...lintTool(tool).map(({ rule, message }) => warning(IN_THE_FORM[rule] ?? message)),
	);
}

export async function checkAfterRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
	executionId: string,
): Promise<void> {
	const kept = keptByTrigger(await storedExecution(context, executionId));
	const sent = new Set([...declaredInputs(setup.tool), ...Object.keys(setup.fixedInputs ?? {})]);
	const dropped = kept ? [...sent].filter((name) => !kept.includes(name)) : [];
	if (dropped.length > 0) context.addExecutionHints(warning(droppedWarning(dropped)));
}
