import { declaredInputs } from '../../arguments/keys';
import { asList, asObject, asText, parseJson } from '../../json';
import { graphOf } from '../../schema/graph';
import { literal, calledWorkflowId, reachableNodes, triggerOf, type Workflow } from '../workflow';
import { mappingsOf, specifiedSchema } from '../tool-workflow';
import type { AuditRule, Call } from './rule';

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');
const inputsOf = ({ tool }: Call): string[] => (tool ? [...declaredInputs(tool)] : []);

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

/** The fields that the node adds by itself, or undefined when an expression decides them. */
function fixedFields({ node }: Call): string[] | undefined {
	if (node.type !== 'atdfTool') return mappingsOf(node).map(({ name }) => name);
	const { fixedInputs = {} } = asObject(node.parameters.options);
	const fixed =
		typeof fixedInputs === 'string' ? parseJson(literal(fixedInputs) ?? '') : fixedInputs;
	return fixed === undefined ? undefined : Object.keys(asObject(fixed));
}

export const CALL_RULES: Record<string, AuditRule<Call>> = {
	'no-atdf': {
		severity: 'warning',
		check: ({ format, node }) => [
			format === 'prose' && {
				severity: node.type === 'atdfTool' ? 'error' : 'warning',
				message: 'The Description has no ATDF.',
				fix: 'Describe the inputs in ATDF. "convert" drafts it from a Call n8n Workflow Tool node.',
			},
		],
	},
	'unreadable-atdf': {
		severity: 'error',
		check: ({ format, error }) => [
			format === 'unreadable' && {
				message: `The Description cannot be read. ${error?.message}`,
				fix: 'Correct that line of the Description.',
			},
		],
	},
	'mapping-mismatch': {
		severity: 'error',
		check(call) {
			const { node, tool } = call;
			const specified = specifiedSchema(node);
			const mappings = mappingsOf(node);
			const fromModel = specified
				? Object.keys(asObject(specified.properties))
				: mappings.filter(({ calls }) => calls.length > 0).map(({ name }) => name);
			// With nothing mapped from the model, all arguments travel in one text, which ATDF Validate reads.
			if (
				!tool ||
				node.type !== 'toolWorkflow' ||
				(fromModel.length === 0 && mappings.every(({ isCarrier }) => isCarrier))
			)
				return [];
			const declared = inputsOf(call);
			const unmapped = declared.filter(
				(name) => !fromModel.includes(name) && !mappings.some((mapping) => mapping.name === name),
			);
			const undeclared = fromModel.filter((name) => !declared.includes(name));
			const graph = graphOf(tool.inputSchema);
			const clashing = mappings.filter(({ name, isDirect, calls: [first] }) => {
				const types = graph
					.view(graph.input(name) ?? true)
					.types?.map(
						(type) => ({ integer: 'number', object: 'json', array: 'json' })[type] ?? type,
					);
				return isDirect && first && first.type !== 'string' && types && !types.includes(first.type);
			});
			return [
				unmapped.length > 0 && {
					message: `The ATDF declares ${quoted(unmapped)}, which the node does not map.`,
					fix: 'Map it under Workflow Inputs with $fromAI, or remove it from the ATDF.',
				},
				undeclared.length > 0 && {
					message: `The node asks the model for ${quoted(undeclared)}, which the ATDF does not declare.`,
					fix: 'Declare it in the ATDF, or remove the mapping.',
				},
				clashing.length > 0 && {
					message: `$fromAI and the ATDF give ${quoted(clashing.map(({ name }) => name))} different types.`,
					fix: 'Give $fromAI the type "string", which lets every value reach ATDF Validate.',
				},
			];
		},
	},
	'trigger-mismatch': {
		severity: 'error',
		check(call) {
			const fields = triggerFields(call.sub);
			if (!fields || !call.tool) return [];
			const fixed = fixedFields(call);
			const sent = new Set([...inputsOf(call), ...(fixed ?? [])]);
			const dropped = [...sent].filter((name) => !fields.includes(name));
			const unfilled = fixed ? fields.filter((name) => !sent.has(name)) : [];
			const trigger = `The trigger of "${call.sub?.name}"`;
			return [
				dropped.length > 0 && {
					message: `${trigger} drops ${quoted(dropped)}.`,
					fix: 'Add the field to the trigger, or set it to "Accept all data".',
				},
				unfilled.length > 0 && {
					severity: 'warning',
					message: `${trigger} expects ${quoted(unfilled)}, which the ATDF does not declare.`,
					fix: 'Declare it in the ATDF, or remove it from the trigger.',
				},
			];
		},
	},
	'missing-sub-workflow': {
		severity: 'error',
		check({ node, sub, isComplete }) {
			const id = calledWorkflowId(node);
			if (id === '')
				return [{ message: 'No sub-workflow is chosen.', fix: 'Choose one under Workflow.' }];
			if (sub)
				return [
					!triggerOf(sub) && {
						message: `"${sub.name}" has no trigger that a tool can start.`,
						fix: 'Add "When Executed by Another Workflow".',
					},
				];
			if (id === undefined) return [];
			if (isComplete)
				return [
					{
						message: `The sub-workflow ${id} does not exist.`,
						fix: 'Choose an existing one under Workflow.',
					},
				];
			return [
				{
					severity: 'warning',
					message: `The sub-workflow ${id} is missing from the workflows given, so it was not checked.`,
					fix: 'Audit it together with this one, or choose an existing one.',
				},
			];
		},
	},
	'unpublished-sub-workflow': {
		severity: 'warning',
		check: ({ sub }) => [
			sub?.published === false && {
				message: `"${sub.name}" is not published, so n8n 2 will not run it.`,
				fix: 'Publish the sub-workflow.',
			},
		],
	},
	'no-validation': {
		severity: 'warning',
		check: ({ node, sub }) => [
			node.type === 'toolWorkflow' &&
				sub &&
				!reachableNodes(sub).some(({ type, disabled }) => type === 'atdfValidate' && !disabled) && {
					message: `Nothing validates the arguments in "${sub.name}".`,
					fix: 'Put ATDF Validate after its trigger, or use ATDF Workflow Tool.',
				},
		],
	},
	'tool-name-style': {
		severity: 'hint',
		check: (call) => [
			!/^[a-z][a-z0-9_]*$/.test(call.name) && {
				message: `The tool name "${call.name}" is not snake_case.`,
				fix: 'Use a name such as get_user.',
			},
		],
	},
};
