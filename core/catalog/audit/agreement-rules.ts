// What a tool node sends, its sub-workflow's trigger and ATDF Validate must all agree.
import { declaredInputs } from '../../arguments/keys/undeclared';
import { DescriptionError, orError } from '../../description/error';
import { pickedName } from '../../description/read/form';
import { parseDescription } from '../../description/read/parse';
import type { Tool } from '../../description/tool';
import { asObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { fixedNames } from '../../toolbox/fixed';
import { hasColumns, mappingsOf } from '../../workflow/inputs/mappings';
import { triggerFields } from '../../workflow/inputs/trigger';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import {
	literal,
	reachableNodes,
	triggerOf,
	type WorkflowNode,
} from '../../workflow/model/workflow';
import { isBare } from './checking';
import { modelFields, namesOf } from './mapping-rules';
import { about, missingFrom, type AuditRemark, type AuditRule, type Call } from './rule';

/** The fields of the item that the sub-workflow is meant to get. `isOpen`: an expression may add more. */
function sentFields({ node, toolbox }: Call, tool: Tool): { fields: string[]; isOpen?: boolean } {
	const declared = [...declaredInputs(tool)];
	if (isKind(node, 'callWorkflow')) {
		if (toolbox && hasColumns(node)) return { fields: namesOf(mappingsOf(node)) };
		const isInQuery =
			declared.length > 0 && (node.typeVersion < 2 || modelFields(node).length === 0);
		return { fields: [...(isInQuery ? ['query'] : declared), ...namesOf(mappingsOf(node))] };
	}
	const { names, isOpen } = fixedNames(node);
	const sentField = pickedName(asObject(node.parameters.options).sentField) ?? [];
	return { fields: [...declared, ...names].concat(sentField), isOpen };
}

function fieldRemark(call: Call, tool: Tool, validate: WorkflowNode): AuditRemark | false {
	const field = literal(validate.parameters.definitionField ?? 'atdf');
	const { fields, isOpen } = sentFields(call, tool);
	if (field === undefined || isOpen || fields.includes(field)) return false;
	const checker = isKind(call.node, 'atdfTool')
		? 'ATDF Workflow Tool'
		: call.toolbox && 'the Toolbox';
	return {
		message: `"${validate.name}" in "${call.sub?.name}" reads its description from the field "${field}", which this node does not send.`,
		fix: checker
			? `Remove that node: ${checker} validates.`
			: `Under Workflow Inputs, set "${field}" to {{ $parameter.description }}.`,
	};
}

function validateRemark(call: Call, validate: WorkflowNode): AuditRemark | false {
	const { source = 'inline', definition, options } = validate.parameters;
	const { tool, sub } = call;
	const where = `"${validate.name}" in "${sub?.name}"`;
	const isFirst = sub && triggerOf(sub)?.outputs.flat().includes(validate.name);
	if (source === 'field' && tool && isFirst) return fieldRemark(call, tool, validate);
	const text = source === 'inline' ? literal(definition) : undefined;
	const toolName = literal(asObject(options).toolName ?? '');
	if (text === undefined || toolName === undefined) return false;
	const own = orError(() => parseDescription(text, { toolName }));
	if (own instanceof DescriptionError)
		return {
			message: `The Definition of ${where} cannot be read. ${own.message}`,
			fix: 'Correct that line.',
		};
	if (!tool || !isFirst) return false;
	return about(
		missingFrom(graphOf(own.inputSchema).view(own.inputSchema).required, [
			...declaredInputs(tool),
			...sentFields(call, tool).fields,
		]),
		(names) => ({
			message: `${where} requires ${names}, which is no input of this tool.`,
			fix: isBare(call)
				? 'Keep one description: set the Description Source of that node to Input Field.'
				: 'Add it to the inputs of this tool, or remove that node: the call is checked before it.',
		}),
	);
}

function triggerRemarks(call: Call, accepted: string[]): Array<AuditRemark | false> {
	const { node, tool, sub } = call;
	const dropped = (names: string): AuditRemark => ({
		message: `The trigger of "${sub?.name}" drops ${names}.`,
		fix: 'Add the field to the trigger, or set its Input data mode to "Accept all data". Then publish the sub-workflow.',
	});
	// A node keeps the columns that it last loaded, also after the trigger has changed.
	if (!tool)
		return hasColumns(node) ? [about(missingFrom(modelFields(node), accepted), dropped)] : [];
	const { fields, isOpen } = sentFields(call, tool);
	const unsent = isOpen ? [] : missingFrom(accepted, [...fields, ...declaredInputs(tool)]);
	return [
		about(missingFrom(new Set(fields), accepted), dropped),
		about(unsent, (names) => ({
			severity: 'warning',
			message: `The trigger of "${sub?.name}" expects ${names}, which this node does not send.`,
			fix: "Add it to this tool's inputs, in its form or its ATDF, or delete that field in the trigger.",
		})),
	];
}

export const AGREEMENT_RULES: Record<string, AuditRule<Call>> = {
	'trigger-mismatch': {
		severity: 'error',
		check(call) {
			const accepted = call.sub && triggerFields(call.sub)?.map(({ name }) => name);
			return accepted ? triggerRemarks(call, accepted) : [];
		},
	},
	'validate-mismatch': {
		severity: 'error',
		check: (call) =>
			(call.sub ? reachableNodes(call.sub) : [])
				.filter((node) => hasRole(node, 'validate') && !node.disabled)
				.map((validate) => validateRemark(call, validate)),
	},
};
