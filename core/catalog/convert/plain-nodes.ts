// Writes the nodes of the plain pattern for a description, as n8n's canvas takes them from the clipboard.
import { DescriptionError } from '../../description/error';
import type { Tool } from '../../description/tool';
import { toAtdf } from '../../description/write/convert';
import { toYaml } from '../../description/write/yaml';
import type { JsonObject } from '../../json';
import { PLAIN_TYPES } from '../../workflow/model/roles';
import { versionsOf } from '../../workflow/model/versions';
import { plainInputs, type PlainInput } from '../plain-mapping';

const to = (node: string): JsonObject[] => [{ node, type: 'main', index: 0 }];

function subWorkflow(fields: string[], carrier: string): JsonObject {
	const values = fields.map((name) => ({ name, type: 'any' }));
	const nodes = [
		{
			name: 'When called',
			type: PLAIN_TYPES.trigger,
			typeVersion: 1.2,
			position: [0, 0],
			parameters: { workflowInputs: { values } },
		},
		{
			name: 'Validate',
			type: PLAIN_TYPES.validate,
			typeVersion: versionsOf('atdfValidate').at(-1),
			position: [224, 0],
			parameters: { source: 'field', definitionField: carrier },
		},
		{
			name: 'Replace with the work',
			type: PLAIN_TYPES.noOp,
			typeVersion: 1,
			position: [448, -96],
			parameters: {},
		},
		{
			name: 'Answer',
			type: PLAIN_TYPES.standardOutput,
			typeVersion: 1,
			position: [672, 16],
			parameters: {},
		},
	];
	const connections = {
		'When called': { main: [to('Validate')] },
		Validate: { main: [to('Replace with the work'), to('Answer')] },
		'Replace with the work': { main: [to('Answer')] },
	};
	return { nodes, connections };
}

function toolNode(tool: Tool, value: JsonObject, workflowId: string): JsonObject {
	const schema = Object.keys(value).map((id) => ({
		id,
		displayName: id,
		required: false,
		display: true,
		removed: false,
	}));
	const parameters = {
		description: toYaml(toAtdf(tool)),
		workflowId: { __rl: true, mode: 'id', value: workflowId },
		workflowInputs: { mappingMode: 'defineBelow', value, schema },
	};
	const name = tool.name || 'unnamed_tool';
	return {
		nodes: [{ name, type: PLAIN_TYPES.tool, typeVersion: 2.2, position: [0, 0], parameters }],
		connections: {},
	};
}

function notesOn({ name, types, isRequired, default: value }: PlainInput): string[] {
	return [
		types.length > 1 && `n8n takes only one type for "${name}", which is ${types[0]} here.`,
		types[0] === 'boolean' &&
			!isRequired &&
			value === undefined &&
			`"${name}" is false when a call leaves it out, because n8n needs a default for it.`,
	].filter((note) => note !== false);
}

/** The editor hides and drops the mapping of a tool node that has no workflow, so by default it calls its own. */
export function plainNodes(
	tool: Tool,
	workflowId?: string,
): { text: string; sub_workflow: string; notes: string[] } {
	const inputs = plainInputs(tool);
	const unfit = inputs.find(({ name }) => !/^[\w-]{1,64}$/.test(name));
	if (unfit)
		throw new DescriptionError(
			`Rename the input "${unfit.name}": $fromAI takes only 1 to 64 Latin letters, digits, "_" and "-".`,
		);
	const carrier = inputs.some(({ name }) => name === 'atdf') ? 'atdf_description' : 'atdf';
	const value = Object.fromEntries([
		...inputs.map(({ name, expression }) => [name, expression] as const),
		[carrier, '={{ $parameter.description }}'] as const,
	]);
	const home = workflowId ? [] : ['The tool calls its own workflow, so paste both texts into one.'];
	return {
		text: JSON.stringify(toolNode(tool, value, workflowId || '={{ $workflow.id }}')),
		sub_workflow: JSON.stringify(subWorkflow(Object.keys(value), carrier)),
		notes: [...home, ...inputs.flatMap(notesOn)],
	};
}
