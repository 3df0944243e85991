// What "Execute step" finds wrong with one connected tool.
import {
	asObject,
	isKind,
	listSome,
	omit,
	pastedValues,
	type JsonObject,
	type Tool,
} from '../../../../core';
import { declaredBy, descriptionOf } from '../descriptions';
import type { Inner } from '../run/inner';
import type { Settings } from '../settings';

/** What a tool's calls are checked against. A mistake in its description is reported elsewhere. */
export function heldTo(inner: Inner, settings: Settings): Tool {
	try {
		return descriptionOf(inner, settings)?.tool ?? declaredBy(inner);
	} catch {
		return declaredBy(inner);
	}
}

function pastedWarnings(inner: Inner, settings: Settings): string[] {
	return pastedValues(inner.node, heldTo(inner, settings)).map(
		({ message, fix }) => `${inner.node.name}: ${message} ${fix}`,
	);
}

/** n8n turns a remote tool's schema into zod. It wraps a choice at the root in `value`, and drops a `$ref`. */
function lossWarnings(inner: Inner): string[] {
	if (!isKind(inner.node, 'remoteServer')) return [];
	const { name } = inner.tool;
	const inputs = Object.entries(asObject(declaredBy(inner).inputSchema.properties));
	const isWrapped =
		inputs.length === 1 &&
		inputs.every(([input, schema]) => input === 'value' && !('type' in asObject(schema)));
	if (isWrapped)
		return [
			`${name} has one input, "value". n8n makes that of a schema with anyOf or oneOf at its root, and the server may then refuse every call. If so, leave the tool out under Tools to Include.`,
		];
	const untyped = inputs
		.filter(([, schema]) => saysNothing(asObject(schema)))
		.map(([input]) => `"${input}"`);
	if (untyped.length === 0) return [];
	return [
		`n8n shows no type for ${listSome(untyped)} of ${name}. It loses the type when the server's schema uses $ref. Describe the input under Definitions or Input Rules.`,
	];
}

/** Whether a schema, or that of a list's items, allows any value. */
const saysNothing = (schema: JsonObject): boolean =>
	schema.type === 'array'
		? saysNothing(asObject(schema.items))
		: Object.keys(omit(schema, ['description', 'default'])).length === 0;

/** Warnings about values that can break the tool's request, and about a schema that n8n has lost. */
export const toolWarnings = (inner: Inner, settings: Settings): string[] => [
	...pastedWarnings(inner, settings),
	...lossWarnings(inner),
];
