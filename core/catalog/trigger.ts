import { asList, asObject, asText, parseJson } from '../json';
import type { Input } from './kinds/kind';
import { FIELD_TYPES } from './kinds/mappings';
import { schemaOfExample } from './kinds/specified-schema';
import { literal, triggerOf, type Workflow } from './workflow';

/** The only fields that a sub-workflow's trigger lets through, or undefined when it takes all. */
export function triggerFields(workflow: Workflow): Input[] | undefined {
	const trigger = triggerOf(workflow);
	if (trigger?.type !== 'executeWorkflowTrigger' || trigger.typeVersion < 1.1) return undefined;
	const { inputSource = 'workflowInputs', workflowInputs, jsonExample } = trigger.parameters;
	if (inputSource === 'jsonExample') {
		const example = parseJson(literal(jsonExample) ?? '');
		if (example === undefined) return undefined;
		return Object.entries(asObject(example)).map(([name, value]) => ({
			name,
			schema: schemaOfExample(value, false),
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
