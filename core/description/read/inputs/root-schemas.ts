// Builds a tool's whole input and output schemas, and checks their references.
import { asObject, isObject, omit, setOwn, type JsonObject } from '../../../json';
import { LIMITS } from '../../../limits';
import { IN_PLACE, requiredOf, subschemas, typesOf, walkSchema } from '../../../schema/keywords';
import { pointerStep, resolverFor } from '../../../schema/references';
import { View } from '../../../schema/view';
import { didYouMean } from '../../../words';
import { DescriptionError, orError } from '../../error';
import { takeSolutions } from '../../solutions';
import { located, type Field } from '../yaml/field';
import { componentsOf } from './dialects';
import { inheritDefinitions, inheritKeywords, inheritMeaning } from './inherit';
import { readInputs, readRootSchema, readSchema, referenceField, type InputList } from './schema';

/**
 * Rewrites references that point into an input's own schema to start at the root: `#/$defs/a`
 * becomes `#/properties/<name>/$defs/a`.
 */
function rebaseReferences(name: string, input: JsonObject): void {
	const resolve = resolverFor(input);
	walkSchema(input, (schema) => {
		const { $ref } = schema;
		if (typeof $ref === 'string' && /^#($|\/)/.test($ref) && resolve($ref) !== undefined) {
			schema.$ref = `#/properties/${pointerStep(name)}${$ref.slice(1)}`;
		}
	});
}

function checkReferences(root: JsonObject, rootField: Field): void {
	const resolve = resolverFor(root);
	const schemas = new Set<JsonObject>();
	walkSchema(root, (schema) => schemas.add(schema));
	const sizes = new Map<JsonObject, number>();

	/** Counts the schemas that apply to one value, to find references that loop or multiply. */
	const measure = (schema: JsonObject, depth: number, from: Field): number => {
		const field = referenceField(schema) ?? from;
		if (depth > LIMITS.depth)
			field.fail('This "$ref" leads back to itself, or too deep, without describing a value.');
		let size = sizes.get(schema);
		if (size !== undefined) return size;
		const children = subschemas(schema, IN_PLACE);
		if (typeof schema.$ref === 'string') {
			const target = resolve(schema.$ref);
			if (target === undefined || (isObject(target) && !schemas.has(target))) {
				const names = ['$defs', 'definitions'].flatMap((key) =>
					Object.keys(asObject(root[key])).map((name) => `#/${key}/${name}`),
				);
				field.fail(
					`"${schema.$ref}" is not a schema in this description, and none is fetched.${didYouMean(schema.$ref, names)}`,
				);
			}
			if (isObject(target)) children.push(target);
		}
		size = children.reduce((sum, child) => sum + measure(child, depth + 1, field), 1);
		if (size > LIMITS.aliasValues)
			field.fail(`References expand to more than ${LIMITS.aliasValues} schemas here.`);
		sizes.set(schema, size);
		return size;
	};
	for (const schema of schemas) measure(schema, 0, rootField);
}

function addDefinitions(root: JsonObject, key: string, field: Field): void {
	const definitions = field.entries().map((entry) => [entry.key, readSchema(entry)] as const);
	if (definitions.length > 0)
		root[key] = { ...asObject(root[key]), ...Object.fromEntries(definitions) };
}

function readRoot(written: Field, inputs?: JsonObject): JsonObject {
	const field = written.fromJsonText();
	if (!isObject(field.value))
		field.fail(`"${field.key}" must be a JSON Schema, such as { type: object }.`);
	const components = componentsOf(field);
	const root = readRootSchema(components.isEmpty ? field : field.without(['components']), inputs);
	addDefinitions(root, '$defs', components);
	return root;
}

export function readOutputSchema(field: Field): JsonObject | undefined {
	if (field.isEmpty) return undefined;
	const schema = readRoot(field);
	takeSolutions(schema);
	checkReferences(schema, field);
	return schema;
}

/** `inputs` gives the properties; `inputSchema` gives those, or what else the root says, or both. */
function joinInputs(tool: Field, { properties, required }: InputList, given: Field): JsonObject {
	const root = given.isEmpty ? { type: 'object', properties: {} } : readRoot(given, properties);
	if (!(typesOf(root)?.includes('object') ?? true))
		given.get('type').fail('The type of "inputSchema" must be object.');

	for (const [name, schema] of Object.entries(properties)) {
		const all = (root.properties ??= {}) as JsonObject;
		if (Object.hasOwn(all, name))
			given.fail(`The input "${name}" is declared in "inputs" and here. Keep one.`);
		rebaseReferences(name, asObject(schema));
		setOwn(all, name, schema);
	}
	if (required.length > 0) root.required = [...new Set([...requiredOf(root), ...required])];
	for (const key of ['$defs', 'definitions']) addDefinitions(root, key, tool.get(key));
	addDefinitions(root, '$defs', componentsOf(tool));
	return root;
}

/**
 * A complete description has a text, gives each of its inputs a type, and names all that the node
 * needs. It is checked as it is written. Undefined if the description is not complete.
 */
function completeOver(
	tool: Field,
	inputs: Field,
	given: Field,
	own: JsonObject,
): JsonObject | undefined {
	if (tool.get('description').isEmpty) return undefined;
	// This reading is only a trial, so its warnings are kept apart.
	const trial = orError(() => readInputSchema(tool.apart(), inputs.apart(), given.apart()));
	if (trial instanceof DescriptionError) return undefined;
	const { known } = new View(trial, resolverFor(trial));
	if (!requiredOf(own).every((name) => known.has(name))) return undefined;

	// `$fromAI('status', '', 'string', '')` has its empty default only to be optional, so it stays optional.
	const properties = asObject(own.properties);
	const demanded = readInputs(inputs.apart(), properties).required;
	const list = readInputs(inputs);
	const required = list.required.filter(
		(name) => demanded.includes(name) || asObject(properties[name]).default !== '',
	);
	const root = joinInputs(tool, { ...list, required }, given);
	const others = omit(properties, [...known]);
	inheritMeaning(root, own);
	inheritDefinitions(root, own);
	root.properties = { ...asObject(root.properties), ...others };
	return root;
}

function partialOver(tool: Field, inputs: Field, given: Field, own: JsonObject): JsonObject {
	const list = readInputs(inputs, asObject(own.properties));
	const root = joinInputs(tool, list, given);
	const required = requiredOf(own).filter((name) => !list.optional.includes(name));
	inheritKeywords(root, { ...own, ...('required' in own && { required }) });
	return root;
}

export function readInputSchema(
	tool: Field,
	inputs: Field,
	given: Field,
	own?: JsonObject,
): JsonObject {
	const copy = own && (JSON.parse(JSON.stringify(own)) as JsonObject);
	const root = copy
		? (completeOver(tool, inputs, given, copy) ?? partialOver(tool, inputs, given, copy))
		: joinInputs(tool, readInputs(inputs), given);
	checkReferences(root, tool);
	return located(root, given.isEmpty ? inputs : given);
}
