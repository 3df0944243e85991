import { asList, asObject, asText, parseJson, type JsonObject } from '../../json';
import { walkSchema } from '../../schema/keywords';
import { hasRole } from '../model/roles';
import { literal, triggerOf, type Workflow } from '../model/workflow';
import type { Input } from './input';
import { FIELD_TYPES } from './mappings';
import { schemaOfExample } from './specified-schema';

/** The trigger passes on whatever is inside a field, also keys that its example lacks. */
function openSchemaOf(example: unknown): JsonObject {
	const schema = schemaOfExample(example, false);
	walkSchema(schema, (part) => {
		if (part.type === 'object') part.additionalProperties = true;
	});
	return schema;
}

/** n8n does not store the trigger's JSON Example while it is this sample. */
const SAMPLE = '{"aField":"a string","aNumber":123,"thisFieldAcceptsAnyType":null,"anArray":[]}';

/** The only fields that a sub-workflow's trigger lets through, or undefined when it takes all. */
export function triggerFields(workflow: Workflow): Input[] | undefined {
	const trigger = triggerOf(workflow);
	if (!trigger || !hasRole(trigger, 'subWorkflowTrigger') || trigger.typeVersion < 1.1)
		return undefined;
	const {
		inputSource = 'workflowInputs',
		workflowInputs,
		jsonExample = SAMPLE,
	} = trigger.parameters;
	if (inputSource === 'jsonExample') {
		const example = parseJson(literal(jsonExample) ?? '');
		if (example === undefined) return undefined;
		return Object.entries(asObject(example)).map(([name, value]) => ({
			name,
			schema: openSchemaOf(value),
			isRequired: true,
		}));
	}
	if (inputSource !== 'workflowInputs') return undefined;
	return asList(asObject(workflowInputs).values).flatMap((field) => {
		const { name, type = 'string' } = asObject(field);
		const schema = FIELD_TYPES.includes(String(type)) ? { type } : {};
		return asText(name) ? { name: String(name), schema, isRequired: true } : [];
	});
}
