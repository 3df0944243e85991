// A tool's ATDF has to agree with what its node takes from the model.
import { declaredInputs } from '../../arguments/keys/undeclared';
import type { Tool } from '../../description/tool';
import { asObject, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { requiredOf } from '../../schema/keywords';
import type { FromAi } from '../../workflow/inputs/from-ai';
import { mappingsOf, type Mapping } from '../../workflow/inputs/mappings';
import { specifiedInputs, specifiesSchema } from '../../workflow/inputs/specified-schema';
import { isKind } from '../../workflow/kinds';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { about, missingFrom, type AuditRemark, type AuditRule, type Call } from './rule';

const AS_FROM_AI = new Map([
	['integer', 'number'],
	['object', 'json'],
	['array', 'json'],
]);

export const namesOf = (mappings: Mapping[]): string[] => mappings.map(({ name }) => name);

/** The fields that the model fills. With none, all arguments travel in `query`, which ATDF Validate reads. */
export function modelFields(node: WorkflowNode): string[] {
	if (node.typeVersion < 2 && specifiesSchema(node))
		return Object.keys(asObject(specifiedInputs(node, false).inputSchema?.properties));
	return namesOf(mappingsOf(node).filter(({ calls }) => calls.length > 0));
}

/** Without a Toolbox, the ATDF of Call n8n Workflow Tool is about the fields that its sub-workflow gets. */
function mappingRemarks(node: WorkflowNode, tool: Tool): Array<AuditRemark | false> {
	const fromModel = modelFields(node);
	const mappings = mappingsOf(node).filter(({ value, isCarrier }) => value !== '' && !isCarrier);
	if (fromModel.length === 0 && mappings.length === 0) return [];
	const graph = graphOf(tool.inputSchema);
	const { known, required } = graph.view(graph.root);
	const direct = (test: (name: string, call: FromAi) => boolean): string[] =>
		namesOf(
			mappings.filter(
				({ name, isDirect, calls: [call] }) =>
					isDirect && known.has(name) && call && test(name, call),
			),
		);
	const hasOtherType = (name: string, { type }: FromAi): boolean => {
		const { types } = graph.view(graph.input(name) ?? true);
		if (type === 'string' || !types) return false;
		return !types.some((each) => (AS_FROM_AI.get(each) ?? each) === type);
	};
	return [
		about(missingFrom(known, [...fromModel, ...namesOf(mappings)]), (names) => ({
			message: `The ATDF declares ${names}, which the node does not map.`,
			fix: 'Map it under Workflow Inputs with $fromAI, or remove it from the ATDF.',
		})),
		about(missingFrom(fromModel, [...known]), (names) => ({
			message: `The node asks the model for ${names}, which the ATDF does not declare.`,
			fix: 'Declare it in the ATDF, or remove the mapping.',
		})),
		about(direct(hasOtherType), (names) => ({
			message: `$fromAI and the ATDF give ${names} different types.`,
			fix: 'Give $fromAI the type "string", which lets a value of any type reach ATDF Validate as text.',
		})),
		about(
			direct((name, { key }) => key !== name),
			(names) => ({
				severity: 'warning',
				message: `The model reads of ${names} in the ATDF, but has to send it under another key.`,
				fix: "Give $fromAI the input's own name.",
			}),
		),
		about(
			direct((name, { isOptional }) => !isOptional && !required.has(name)),
			(names) => ({
				severity: 'warning',
				message: `${names} is optional in the ATDF, but n8n refuses a call without it.`,
				fix: "Give $fromAI an empty default: $fromAI('name', '', 'string', '').",
			}),
		),
	];
}

/** For any other node without a Toolbox, the ATDF has to declare the inputs that the node itself takes. */
function keyRemarks(tool: Tool, asked: JsonObject): Array<AuditRemark | false> {
	const declared = [...declaredInputs(tool)];
	return [
		about(missingFrom(declared, Object.keys(asObject(asked.properties))), (names) => ({
			message: `The ATDF declares ${names}, which the node does not take.`,
			fix: 'Use it in the node with $fromAI, or remove it from the ATDF.',
		})),
		about(missingFrom(requiredOf(asked), declared), (names) => ({
			message: `The node requires ${names}, which the ATDF does not declare.`,
			fix: 'Declare it in the ATDF, or give it a default in the node.',
		})),
	];
}

export const MAPPING_RULES: Record<string, AuditRule<Call>> = {
	'mapping-mismatch': {
		severity: 'error',
		check(call) {
			const { node, tool, toolbox, inputSchema } = call;
			if (!tool || !inputSchema || toolbox) return [];
			return isKind(node, 'callWorkflow')
				? mappingRemarks(node, tool)
				: keyRemarks(tool, inputSchema);
		},
	},
};
