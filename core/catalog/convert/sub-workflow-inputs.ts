// Drafts the inputs of a description from the mappings of a Call n8n Workflow Tool node.
import { SAFE_KEY } from '../../description/name';
import { asObject, type JsonObject } from '../../json';
import { fromAiCalls, inputOfCall, type FromAi } from '../../workflow/inputs/from-ai';
import { schemaOfInputs, type Input } from '../../workflow/inputs/input';
import { columnsOf, hasColumns, mappingsOf, type Mapping } from '../../workflow/inputs/mappings';
import { specifiesSchema } from '../../workflow/inputs/specified-schema';
import type { WorkflowNode } from '../../workflow/model/workflow';

export interface DraftInputs {
	inputSchema: JsonObject;
	fixed?: JsonObject;
	notes: string[];
}

const QUERY: Input = {
	name: 'query',
	schema: { type: 'string', description: 'The request, in words.' },
	isRequired: true,
};

/** With no `$fromAI`, n8n hands the model's one text over as `query`, which a trigger's fields may drop. */
function readsQuery(node: WorkflowNode, mappings: Mapping[]): boolean {
	if (mappings.some(({ name, calls }) => name === 'query' || calls.length > 0)) return false;
	const isQuery = ({ id, removed }: JsonObject): boolean => id === 'query' && removed !== true;
	return !hasColumns(node) || columnsOf(node).some(isQuery);
}

function notesOn(mapping: Mapping, direct: Mapping[]): string[] {
	const { name, value, constant, calls, isDirect } = mapping;
	if (constant !== undefined) return [];
	if (calls.length === 0)
		return [`"${name}" was ${String(value).slice(1)}. Add it to Fixed Inputs as an expression.`];
	if (!isDirect) return [`"${name}" was built by an expression. Build it in the sub-workflow.`];
	const first = direct.find((other) => other.calls[0]?.key === calls[0]?.key);
	if (first === mapping) return [];
	return [`"${name}" and "${first?.name}" got one value from the model. Now it sends both.`];
}

export function unsafeKeyNotes(inputSchema: JsonObject): string[] {
	return Object.keys(asObject(inputSchema.properties))
		.filter((name) => !SAFE_KEY.test(name))
		.map(
			(name) => `Some clients refuse the name "${name}". Rename it here and in the sub-workflow.`,
		);
}

/**
 * Makes inputs of the `$fromAI` calls that are only part of an expression. An input is named after its
 * call's key, with `_value` added if a fixed or directly mapped field has that name.
 */
function ingredients(mappings: Mapping[], direct: Mapping[]): Input[] {
	const isCovered = ({ key }: FromAi): boolean => direct.some(({ calls }) => calls[0]?.key === key);
	const taken = mappings.filter(({ calls, isDirect }) => isDirect || calls.length === 0);
	const freeName = (name: string): string =>
		taken.some((mapping) => mapping.name === name) ? freeName(`${name}_value`) : name;
	return mappings
		.flatMap(({ calls }) => calls)
		.filter((call) => !isCovered(call))
		.map((call) => ({ ...inputOfCall(call), name: freeName(call.key) }));
}

/** For ATDF Workflow Tool: the names and types that the sub-workflow reads. `asked` is the node's schema. */
export function inputsAsRead(node: WorkflowNode, asked: JsonObject): DraftInputs {
	const mappings = mappingsOf(node).filter(({ isCarrier }) => !isCarrier);
	const direct = mappings.filter(({ isDirect }) => isDirect);
	const constants = mappings.filter(({ constant }) => constant !== undefined);
	const fixed = Object.fromEntries(constants.map(({ name, constant }) => [name, constant]));
	const notes = mappings.flatMap((mapping) => notesOn(mapping, direct));
	if (node.typeVersion < 2 && specifiesSchema(node)) {
		const moved =
			'Version 1 handed the arguments over under "query". They now arrive as fields of the item.';
		return { inputSchema: asked, fixed, notes: [moved, ...notes] };
	}
	const inputSchema = schemaOfInputs([
		...direct.flatMap(({ name, type, calls }) =>
			calls.map((call) => ({ ...inputOfCall(call, type), name })),
		),
		...ingredients(mappings, direct),
		...(readsQuery(node, mappings) ? [QUERY] : []),
	]);
	return { inputSchema, fixed, notes: [...notes, ...unsafeKeyNotes(inputSchema)] };
}

/**
 * Drafts inputs for a node that stays behind a Toolbox. They keep their `$fromAI` keys, and a string
 * that is mapped directly takes the type of its column.
 */
export function inputsAsAsked(node: WorkflowNode, asked: JsonObject): DraftInputs {
	if (!hasColumns(node)) return { inputSchema: asked, notes: [] };
	const direct = mappingsOf(node).filter(({ isDirect }) => isDirect);
	const inputs = fromAiCalls(node.parameters).map((call) => {
		const column = direct.find(({ calls }) => calls[0]?.key === call.key);
		return inputOfCall(call, call.type === 'string' ? column?.type : undefined);
	});
	return { inputSchema: schemaOfInputs(inputs), notes: [] };
}
