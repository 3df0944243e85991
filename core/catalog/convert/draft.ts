// Drafts a description from what a tool node, or a sub-workflow's trigger, takes.
import { declaredInputs } from '../../arguments/keys/undeclared';
import { DescriptionError } from '../../description/error';
import { safeToolName } from '../../description/name';
import type { Tool } from '../../description/tool';
import type { JsonObject } from '../../json';
import { schemaOfInputs } from '../../workflow/inputs/input';
import { mappingsOf } from '../../workflow/inputs/mappings';
import { triggerFields } from '../../workflow/inputs/trigger';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import { triggerOf, type Workflow, type WorkflowNode } from '../../workflow/model/workflow';
import { toolWith, type Listed } from '../listed';
import {
	inputsAsAsked,
	inputsAsRead,
	unsafeKeyNotes,
	type DraftInputs,
} from './sub-workflow-inputs';

export type Draft = Omit<DraftInputs, 'inputSchema'> & { tool: Tool };

/** A sub-workflow as the tool that it could be, or undefined when it is no sub-workflow. */
export function listTrigger(workflow: Workflow): Listed | undefined {
	const node = triggerOf(workflow);
	if (!node || !hasRole(node, 'subWorkflowTrigger') || workflow.archived) return undefined;
	const fields = triggerFields(workflow);
	const title = workflow.name.replace(/^SWF_/, '');
	const listed = {
		name: safeToolName(title) || 'unnamed_tool',
		description: workflow.description ?? title,
		node,
		workflow,
	};
	if (fields) return { ...listed, format: 'prose', inputSchema: schemaOfInputs(fields) };
	return { ...listed, format: 'skipped', skipped: 'Its trigger lists no fields to draft from.' };
}

function inputsOf({ toolbox, text }: Listed, node: WorkflowNode, asked: JsonObject): DraftInputs {
	if (isKind(node, 'callWorkflow')) return (toolbox ? inputsAsAsked : inputsAsRead)(node, asked);
	if (hasRole(node, 'subWorkflowTrigger')) {
		const note = 'A trigger does not say which fields are optional, so all are required here.';
		return { inputSchema: asked, notes: [note, ...unsafeKeyNotes(asked)] };
	}
	const notes = [
		text === undefined && 'Say in "description" what the tool does.',
		isKind(node, 'oldHttpRequest') &&
			node.typeVersion < 1.1 &&
			'Version 1 takes all inputs as one text. Replace it with an HTTP Request tool first.',
		!toolbox && 'Connect the node to an ATDF Toolbox, which enforces the draft.',
	];
	return { inputSchema: asked, notes: notes.filter((note) => note !== false) };
}

function undeclaredNotes(node: WorkflowNode, tool: Tool): string[] {
	return mappingsOf(node)
		.filter(({ name, isDirect }) => isDirect && !declaredInputs(tool).has(name))
		.map(
			({ name }) =>
				`The sub-workflow reads "${name}", which the ATDF does not declare. Rename one of the two.`,
		);
}

function whyNoDraft({ node, error, fault, format }: Listed): DescriptionError {
	if (!node) return error ?? new DescriptionError('This tool has no schema to convert.');
	if (fault && format !== 'unreadable') return new DescriptionError(`"${node.name}": ${fault}`);
	return new DescriptionError(
		`The Description of "${node.name}" cannot be read. ${error?.message ?? ''}`.trim(),
	);
}

/**
 * Gives a tool's ATDF, or drafts one. With `asCalled`, a draft keeps the inputs that n8n lists for the
 * node. Throws when there is neither ATDF nor anything to draft from.
 */
export function draftOf(listed: Listed, asCalled: boolean): Draft {
	const { tool, node, format, inputSchema: asked, fault, toolbox } = listed;
	if (tool) {
		// ATDF Workflow Tool will replace a Call n8n Workflow Tool, so its mappings become fixed inputs and
		// notes.
		if (!node || !isKind(node, 'callWorkflow') || toolbox || !asked) return { tool, notes: [] };
		const { fixed, notes } = inputsAsRead(node, asked);
		return { tool, fixed, notes: [...notes, ...undeclaredNotes(node, tool)] };
	}
	if (!asked || format === 'unreadable') throw whyNoDraft(listed);
	if (asCalled || !node) return { tool: toolWith(listed, asked), notes: [] };
	const { inputSchema, fixed, notes } = inputsOf(listed, node, asked);
	if (format === 'expression')
		notes.unshift('The Description is an expression. Check its text in the draft.');
	if (fault) notes.push(`n8n refuses this node. ${fault}`);
	return { tool: toolWith(listed, inputSchema), fixed, notes };
}
