// A tool's ATDF, its node's mapped inputs, its sub-workflow's trigger and ATDF Validate must all agree.
import { declaredInputs } from '../../arguments/keys';
import { orError, DescriptionError } from '../../description/error';
import { parseDescription } from '../../description/read/parse';
import type { Tool } from '../../description/tool';
import { asList, asObject, asText, parseJson } from '../../json';
import { graphOf } from '../../schema/graph';
import { mappingsOf, specifiedSchema, type Mapping } from '../tool-workflow';
import { literal, reachableNodes, triggerOf, type Workflow, type WorkflowNode } from '../workflow';
import type { AuditRemark, AuditRule, Call } from './rule';

/** A remark about some inputs, if there are any. */
function about(names: string[], remark: (quoted: string) => AuditRemark): AuditRemark | false {
	return names.length > 0 && remark(names.map((name) => `"${name}"`).join(', '));
}

const namesOf = (mappings: Mapping[]): string[] => mappings.map(({ name }) => name);
const missingFrom = (names: Iterable<string>, others: string[]): string[] =>
	[...names].filter((name) => !others.includes(name));

/** The fields that the model fills. With none, all arguments travel in `query`, which ATDF Validate reads. */
function modelFields(node: WorkflowNode): string[] {
	const specified = specifiedSchema(node);
	return specified
		? Object.keys(asObject(specified.properties))
		: namesOf(mappingsOf(node).filter(({ calls }) => calls.length > 0));
}

function mappingRemarks(node: WorkflowNode, tool: Tool): Array<AuditRemark | false> {
	const fromModel = modelFields(node);
	const mappings = mappingsOf(node).filter(({ value, isCarrier }) => value !== '' && !isCarrier);
	if (fromModel.length === 0 && mappings.length === 0) return [];
	const graph = graphOf(tool.inputSchema);
	const { known, required } = graph.view(graph.root);
	const direct = (test: (name: string, call: Mapping['calls'][number]) => boolean): string[] =>
		namesOf(
			mappings.filter(
				({ name, isDirect, calls: [call] }) =>
					isDirect && known.has(name) && call && test(name, call),
			),
		);
	const hasOtherType = (name: string, { type }: { type: string }): boolean => {
		const asFromAi = (each: string): string =>
			({ integer: 'number', object: 'json', array: 'json' })[each] ?? each;
		return (
			type !== 'string' &&
			!(
				graph
					.view(graph.input(name) ?? true)
					.types?.map(asFromAi)
					.includes(type) ?? true
			)
		);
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

/** The only fields that a sub-workflow's trigger lets through, or undefined when it takes all. */
function triggerFields(workflow: Workflow | undefined): string[] | undefined {
	const trigger = workflow && triggerOf(workflow);
	if (trigger?.type !== 'executeWorkflowTrigger' || trigger.typeVersion < 1.1) return undefined;
	const { inputSource = 'workflowInputs', workflowInputs, jsonExample } = trigger.parameters;
	if (inputSource === 'jsonExample')
		return Object.keys(asObject(parseJson(literal(jsonExample) ?? '')));
	if (inputSource !== 'workflowInputs') return undefined;
	return asList(asObject(workflowInputs).values).flatMap(
		(field) => asText(asObject(field).name) ?? [],
	);
}

/** The fields of the item that the sub-workflow is meant to get. `isOpen`: an expression may add more. */
function sentFields(node: WorkflowNode, tool: Tool): { fields: string[]; isOpen?: boolean } {
	const declared = [...declaredInputs(tool)];
	if (node.type === 'toolWorkflow') {
		const isInQuery =
			declared.length > 0 && (node.typeVersion < 2 || modelFields(node).length === 0);
		return { fields: [...(isInQuery ? ['query'] : declared), ...namesOf(mappingsOf(node))] };
	}
	const { fixedInputs = {} } = asObject(node.parameters.options);
	const fixed =
		typeof fixedInputs === 'string' ? parseJson(literal(fixedInputs) ?? '') : fixedInputs;
	return { fields: [...declared, ...Object.keys(asObject(fixed))], isOpen: fixed === undefined };
}

function validateRemark(call: Call, validate: WorkflowNode): AuditRemark | false {
	const { source = 'inline', definition, definitionField = 'atdf', options } = validate.parameters;
	const { node, tool, sub } = call;
	const where = `"${validate.name}" in "${sub?.name}"`;
	const isFirst = sub && triggerOf(sub)?.outputs.flat().includes(validate.name);
	if (source === 'field' && tool && isFirst) {
		const field = literal(definitionField);
		const { fields, isOpen } = sentFields(node, tool);
		return (
			field !== undefined &&
			!isOpen &&
			!fields.includes(field) && {
				message: `${where} reads its description from the field "${field}", which this node does not send.`,
				fix:
					node.type === 'atdfTool'
						? 'Remove that node: ATDF Workflow Tool validates.'
						: `Map "${field}" to {{ $parameter.description }}.`,
			}
		);
	}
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
			...sentFields(node, tool).fields,
		]),
		(names) => ({
			message: `${where} requires ${names}, which this tool's ATDF does not declare.`,
			fix: 'Keep one description: set the Description Source of that node to Input Field.',
		}),
	);
}

export const AGREEMENT_RULES: Record<string, AuditRule<Call>> = {
	'mapping-mismatch': {
		severity: 'error',
		check: ({ node, tool }) =>
			tool && node.type === 'toolWorkflow' ? mappingRemarks(node, tool) : [],
	},
	'trigger-mismatch': {
		severity: 'error',
		check({ node, tool, sub }) {
			const accepted = triggerFields(sub);
			if (!accepted || !tool) return [];
			const { fields, isOpen } = sentFields(node, tool);
			return [
				about(missingFrom(new Set(fields), accepted), (names) => ({
					message: `The trigger of "${sub?.name}" drops ${names}.`,
					fix: 'Add the field to the trigger, or set it to "Accept all data".',
				})),
				about(
					isOpen ? [] : missingFrom(accepted, [...fields, ...declaredInputs(tool)]),
					(names) => ({
						severity: 'warning',
						message: `The trigger of "${sub?.name}" expects ${names}, which this node does not send.`,
						fix: 'Declare it in the ATDF, or remove it from the trigger.',
					}),
				),
			];
		},
	},
	'validate-mismatch': {
		severity: 'error',
		check: (call) =>
			(call.sub ? reachableNodes(call.sub) : [])
				.filter(({ type, disabled }) => type === 'atdfValidate' && !disabled)
				.map((validate) => validateRemark(call, validate)),
	},
};
