// The arguments of "Execute step": JSON in version 1, and a form from version 2.
import {
	NodeOperationError,
	type FieldType,
	type ISupplyDataFunctions,
	type ResourceMapperField,
} from 'n8n-workflow';

import {
	advertise,
	asList,
	asObject,
	isObject,
	parseJson,
	show,
	traitsOf,
	type JsonObject,
	type Tool,
} from '../../../core';

const WIDGETS: Record<string, FieldType> = {
	number: 'number',
	integer: 'number',
	boolean: 'boolean',
	array: 'array',
	object: 'object',
};

export function testFields(tool: Tool): ResourceMapperField[] {
	return (advertise(tool).schema.properties ?? []).map(({ name, required, schema }) => {
		const { types = [] } = schema;
		// A switch always has a value, so an optional input gets a list, which can stay empty.
		const values =
			schema.values ?? (types[0] === 'boolean' && !required ? [true, false] : undefined);
		const options = values?.map((value) => ({ name: show(value), value: value as string }));
		return {
			id: name,
			displayName: required ? name : `${name} (optional)`,
			type: options ? 'options' : (WIDGETS[types[0] ?? ''] ?? 'string'),
			options,
			required: false,
			defaultMatch: false,
			display: true,
		};
	});
}

function fromForm(context: ISupplyDataFunctions): JsonObject {
	const { value, schema } = asObject(context.getNodeParameter('testInputs', 0, {}));
	const boxes = asList(schema).map(asObject);
	const entries = Object.entries(asObject(value)).flatMap(([name, given]) => {
		const { type, isGone } = boxes.find(({ id }) => id === name) ?? {};
		if (given === null || given === '' || isGone) return [];
		return [
			[name, type === 'array' || type === 'object' ? (parseJson(show(given)) ?? given) : given],
		];
	});
	return Object.fromEntries(entries) as JsonObject;
}

function fromJson(context: ISupplyDataFunctions): JsonObject {
	const given = context.getNodeParameter('testArguments', 0, '{}');
	const args = typeof given === 'string' ? parseJson(given.trim() || '{}') : given;
	if (isObject(args)) return args;
	throw new NodeOperationError(context.getNode(), 'Test Arguments is not a JSON object', {
		description: 'Write the inputs as JSON, such as { "order_id": "A-1042" }.',
	});
}

export function testArguments(context: ISupplyDataFunctions): JsonObject {
	return traitsOf(context.getNode()).hasForm ? fromForm(context) : fromJson(context);
}
