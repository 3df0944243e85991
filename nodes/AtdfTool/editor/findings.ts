// What versions 2 and 3 tell their owner at "Execute step", in the owner's words and not the model's.
import { NodeOperationError, Workflow, type INode, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	advertise,
	effectOf,
	keepsUndeclared,
	pickedName,
	invalidConstants,
	lintTool,
	noRowAdvice,
	withSafeInputs,
	resultName,
	traitsOf,
} from '../../../core';
import { isRival, ToolNames } from '../../shared/call/names';
import { suggestions, warning } from '../../shared/hints';
import {
	calledNodes,
	readTrigger,
	type Trigger,
} from '../../shared/host/read/executions/called-nodes';
import { internal, internals, withFields } from '../../shared/host/read/internals';
import { droppedBy, quoted } from '../run';
import { givenFields, type WorkflowSetup } from '../setup';

export const CHOOSE_AGAIN =
	'The chosen workflow does not exist. Choose it again. A workflow gets a new ID when it is imported.';

export const droppedWarning = (inputs: string[]): string =>
	`The workflow's trigger drops ${quoted(inputs)}. Add each as a field of the trigger, or set the trigger to "Accept all data".`;

/** Lint speaks of ATDF's keys and lines, which a form does not show. */
const IN_THE_FORM: Record<string, string> = {
	'no-description': 'Fill in What It Does. A model knows nothing else about the tool.',
	'no-when-to-use': 'Fill in When to Use It, so that a model can choose between tools.',
	'array-without-items':
		'Some clients refuse a list that does not say what it holds. Under Input Rules, set its Type to List of Texts or List of Numbers.',
	'non-text-enum':
		'Some clients refuse Allowed Values that are not texts. If yours does, use Minimum and Maximum, or the Type Text.',
};

function checkForm(context: ISupplyDataFunctions, { tool, options }: WorkflowSetup): void {
	const listed = (options.listsSafeNames && withSafeInputs(tool)?.tool) || tool;
	const texts = lintTool(listed).map(({ rule, message }) => IN_THE_FORM[rule] ?? message);
	context.addExecutionHints(...suggestions([...new Set(texts)]));
}

/** For a test n8n cuts the node's wires, so its neighbours are looked up in the saved workflow. */
function twinsInSaved(context: ISupplyDataFunctions, names: string[]): INode[] {
	const saved = internals(context).additionalData?.hooks?.workflowData;
	const { nodes = [], connections = {} } = saved ?? {};
	const { nodeTypes } = internal(context, 'workflow');
	const copies = nodes.map((node) => ({ ...node }));
	const workflow = new Workflow({ nodes: copies, connections, nodeTypes, active: false });
	return new ToolNames(withFields(context, { workflow })).twinsOf(context.getNode().name, names);
}

/** Throws if another node offers the same tool name, as happens when a node is copied. */
function checkName(context: ISupplyDataFunctions, { name, tool, options }: WorkflowSetup): void {
	const node = context.getNode();
	for (const each of options.slowCalls === 'job' ? [name, resultName(name)] : [name]) {
		const twins = twinsInSaved(context, [each]);
		const rival = twins.find((twin) => isRival(node, twin));
		const twin = rival ?? twins[0];
		if (!twin) continue;
		const effect = rival
			? 'They call different workflows, so neither runs.'
			: 'Only one of them can be called.';
		throw new NodeOperationError(node, `"${twin.name}" is also a tool named ${each}`, {
			description: `${effect} Give the new one another name. The one that clients already call has to keep it.`,
		});
	}
	if (!traitsOf(node).hasToolName || tool.name) return;
	context.addExecutionHints(
		warning(`Fill in Tool Name. Until then the tool is named ${name}, after this node.`),
	);
}

/** Behind a trigger that lists fields, an update could erase what the model left out. */
function leftOutWarning({ tool, fixedInputs = {}, options }: WorkflowSetup): string | undefined {
	const inputs = advertise(tool, Object.keys(fixedInputs)).schema.properties ?? [];
	const namesOf = (some: typeof inputs): string => quoted(some.map(({ name }) => name));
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

/** What a trigger that lists fields does to the inputs. */
function fieldWarnings(
	{ fields }: Trigger,
	setup: WorkflowSetup,
): Array<string | false | undefined> {
	if (!fields) return [];
	const given = givenFields(setup);
	const dropped = droppedBy({ fields }, given);
	const takesAnyKey = setup.options.unknownFields === 'keep' || keepsUndeclared(setup.tool);
	const unfilled = takesAnyKey ? [] : fields.filter((name) => !given.includes(name));
	return [
		dropped.length > 0 ? droppedWarning(dropped) : leftOutWarning(setup),
		unfilled.length > 0 &&
			`No input fills the trigger's field ${quoted(unfilled)}, so the workflow gets null there. Add an input or a fixed input of that name, or delete the field.`,
	];
}

/** A test runs the sub-workflow's draft, and a real call its published version. */
function publishedWarning(draft: Trigger, live: Trigger, setup: WorkflowSetup): string | undefined {
	if (live.fault)
		return 'The chosen workflow is not published. A test runs its draft, but a real call fails until you publish it.';
	if (String(draft.fields?.toSorted()) === String(live.fields?.toSorted())) return undefined;
	const takes = live.fields ? `has the fields ${quoted(live.fields)}` : 'accepts all data';
	const fails =
		droppedBy(live, setup.neededFields).length > 0 ? ' Until then, real calls fail.' : '';
	return `The published trigger differs from the draft that a test runs: it ${takes}. Publish the chosen workflow.${fails}`;
}

/** Throws for what keeps the tool from running at all, and warns of the rest. */
export async function checkBeforeRun(
	context: ISupplyDataFunctions,
	setup: WorkflowSetup,
): Promise<void> {
	const { workflowId, form, neededFields } = setup;
	const node = context.getNode();
	if (!workflowId) {
		throw new NodeOperationError(node, 'No workflow is chosen', {
			description: 'Under Workflow, choose the one that does the work.',
		});
	}
	const draft = await readTrigger(workflowId, 'manual');
	if (draft.fault) throw new NodeOperationError(node, CHOOSE_AGAIN, { description: draft.fault });
	checkName(context, setup);
	const invalid = invalidConstants(setup.tool, setup.fixedInputs ?? {}, setup.options.repair);
	const problems = [...setup.problems, ...invalid];
	context.addExecutionHints(...problems.map(({ message, fix }) => warning(`${message} ${fix}`)));
	if (form) checkForm(context, setup);
	const dropped = droppedBy(draft, neededFields);
	if (dropped.length > 0) throw new NodeOperationError(node, droppedWarning(dropped));
	const live = await readTrigger(workflowId, 'webhook');
	for (const text of [publishedWarning(draft, live, setup), ...fieldWarnings(draft, setup)])
		if (text) context.addExecutionHints(warning(text));
	const steps = (await calledNodes(context, workflowId, 'manual')) ?? [];
	const ends = steps.filter(({ outputs, disabled }) => !disabled && !outputs[0]?.length);
	context.addExecutionHints(...ends.flatMap((end) => noRowAdvice(end, setup.tool)).map(warning));
}
