// A tool's ATDF has to agree with what its node takes from the model.
import { declaredInputs } from '../../arguments/keys/undeclared';
import { openToBlanks } from '../../arguments/repair/blanks';
import type { Tool } from '../../description/tool';
import { asObject, canonical, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { requiredOf } from '../../schema/keywords';
import { mappingsOf, type Mapping } from '../../workflow/inputs/mappings';
import { specifiedInputs, specifiesSchema } from '../../workflow/inputs/specified-schema';
import { isKind } from '../../workflow/kinds';
import { traitsOf } from '../../workflow/model/versions';
import { reachableNodes, type Workflow, type WorkflowNode } from '../../workflow/model/workflow';
import { givesNull, plainInputs, type PlainInput } from '../plain-mapping';
import { about, missingFrom, type AuditRemark, type AuditRule, type Call } from './rule';

export const namesOf = (mappings: Mapping[]): string[] => mappings.map(({ name }) => name);

/** The fields that the model fills. With none, all arguments travel in `query`, which ATDF Validate reads. */
export function modelFields(node: WorkflowNode): string[] {
	if (node.typeVersion < 2 && specifiesSchema(node))
		return Object.keys(asObject(specifiedInputs(node, false).inputSchema?.properties));
	return namesOf(mappingsOf(node).filter(({ calls }) => calls.length > 0));
}

type Mistake = Omit<AuditRemark, 'fix'>;

/** What goes wrong with a call that leaves the input out. `dropsBlank`: ATDF Validate takes "" for that too. */
function leftOutMistake(
	input: PlainInput,
	mapping: Mapping,
	dropsBlank: boolean,
): Mistake | undefined {
	const { name, isRequired } = input;
	const [{ isOptional, type, default: value } = {}] = mapping.calls;
	if (!isOptional)
		return isRequired
			? undefined
			: {
					severity: 'warning',
					message: `"${name}" is optional in the ATDF, but n8n refuses a call without it.`,
				};
	if (givesNull(mapping) || value === undefined || (value === '' && dropsBlank)) return undefined;
	const wanted = input.default ?? (type === 'boolean' && !isRequired ? false : undefined);
	if (canonical(value) === canonical(wanted)) return undefined;
	const instead = wanted === undefined ? '' : ` instead of its default ${canonical(wanted)}`;
	return {
		message: `A call that leaves out ${isRequired ? 'the required ' : ''}"${name}" arrives with ${canonical(value)}${instead}.`,
	};
}

function mistakeIn(input: PlainInput, mapping: Mapping, dropsBlank: boolean): Mistake | undefined {
	const { name, types } = input;
	const [call] = mapping.calls;
	if (!call || !(mapping.isDirect || givesNull(mapping))) return undefined;
	const leftOut = leftOutMistake(input, mapping, dropsBlank);
	if (!types.includes(call.type))
		return {
			// A model that follows n8n's listing sends a text, which ATDF Validate repairs.
			severity: call.type === 'string' ? 'warning' : 'error',
			message: `$fromAI gives "${name}" the type ${call.type}, so n8n refuses a call that follows the ATDF.`,
		};
	if (call.key === name) return leftOut;
	return {
		severity: 'warning',
		message: `The model reads of "${name}" in the ATDF, but has to send it under another key.`,
	};
}

/** Without a Toolbox, the ATDF of Call n8n Workflow Tool is about the fields that its sub-workflow gets. */
function mappingRemarks(
	node: WorkflowNode,
	tool: Tool,
	sub?: Workflow,
): Array<AuditRemark | false | undefined> {
	const fromModel = modelFields(node);
	const mappings = mappingsOf(node).filter(({ value, isCarrier }) => value !== '' && !isCarrier);
	if (fromModel.length === 0 && mappings.length === 0) return [];
	const graph = graphOf(tool.inputSchema);
	const { known } = graph.view(graph.root);
	const blankIsUnset =
		sub && reachableNodes(sub).some((each) => traitsOf(each).defaults.blankIsUnset);
	const ofInputs = plainInputs(tool).map((input) => {
		const mapping = mappings.find(({ name }) => name === input.name);
		const dropsBlank =
			!graph.accepts(graph.input(input.name) ?? true, '') ||
			(blankIsUnset === true && openToBlanks(tool).includes(input.name));
		const mistake = mapping && mistakeIn(input, mapping, dropsBlank);
		return (
			mistake && {
				...mistake,
				fix: `Under Workflow Inputs, set it to ${input.expression.slice(1)}`,
			}
		);
	});
	return [
		about(missingFrom(known, [...fromModel, ...namesOf(mappings)]), (names) => ({
			message: `The ATDF declares ${names}, which the node does not map.`,
			fix: 'Map it under Workflow Inputs with $fromAI, or remove it from the ATDF.',
		})),
		about(missingFrom(fromModel, [...known]), (names) => ({
			message: `The node asks the model for ${names}, which the ATDF does not declare.`,
			fix: 'Declare it in the ATDF, or remove the mapping.',
		})),
		...ofInputs,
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
			const { node, tool, toolbox, inputSchema, sub } = call;
			if (!tool || !inputSchema || toolbox) return [];
			return isKind(node, 'callWorkflow')
				? mappingRemarks(node, tool, sub)
				: keyRemarks(tool, inputSchema);
		},
	},
};
