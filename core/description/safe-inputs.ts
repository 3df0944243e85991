// A vendor refuses a whole request for one input with a name such as `Full Name`. Callers get such an input
// under a safe name, also in rules and errors, and the tool gets it under its own.
import { createHash } from 'node:crypto';

import { asObject, isList, isObject, omit, remember, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import { IN_PLACE, mapSubschemas, type Schema } from '../schema/keywords';
import { fold } from '../words';
import { SAFE_KEY, safeToolName } from './name';
import { takeSolutions, withSolutions } from './solutions';
import type { Rule, Tool } from './tool';

export interface SafeInputs {
	/** The tool as callers get it. */
	tool: Tool;
	/** A caller may also use an input's own name. */
	toListed(args: JsonObject): JsonObject;
	toOwn(args: JsonObject): JsonObject;
}

type Rename = (name: string) => string;

/** A name that loses letters, or that another input has, gets a mark that does not depend on its place. */
function safeName(name: string, all: string[]): string {
	const plain = safeToolName(name);
	const isShared = all.some((other) => other !== name && fold(safeToolName(other)) === fold(plain));
	if (plain && !isShared && !/(?!\p{Script=Latin})\p{L}/u.test(name)) return plain;
	const mark = createHash('sha256').update(name).digest('hex').slice(0, 6);
	return `${plain.slice(0, 56) || 'input'}_${mark}`;
}

const withKeys = <T>(object: Record<string, T>, rename: Rename): Record<string, T> =>
	Object.fromEntries(Object.entries(object).map(([key, value]) => [rename(key), value]));

const NAME_INPUTS = [
	'properties',
	'required',
	'dependentRequired',
	'dependentSchemas',
	'dependencies',
];

/** Renames the inputs in a schema of the arguments, and in its conditions and branches. */
function inSchema(schema: Schema, rename: Rename): Schema {
	if (!isObject(schema)) return schema;
	const inList = (value: unknown): unknown =>
		isList(value) ? value.map(String).map(rename) : value;
	const copy = mapSubschemas(schema, (child, keyword) =>
		IN_PLACE.has(keyword) ? inSchema(child, rename) : child,
	);
	for (const keyword of NAME_INPUTS.filter((each) => each in copy)) {
		const value = copy[keyword];
		copy[keyword] = isObject(value)
			? Object.fromEntries(Object.entries(value).map(([key, each]) => [rename(key), inList(each)]))
			: inList(value);
	}
	return copy;
}

function inRule(rule: Rule, rename: Rename): Rule {
	if ('atLeastOneOf' in rule) return { ...rule, atLeastOneOf: rule.atLeastOneOf.map(rename) };
	const operand = 'input' in rule.operand ? { input: rename(rule.operand.input) } : rule.operand;
	return { ...rule, field: rename(rule.field), operand };
}

function renamed(tool: Tool, names: Map<string, string>): Tool {
	const rename: Rename = (name) => names.get(name) ?? name;
	const inPath: Rename = (path) => names.get(path) ?? path.replace(/^[^.[]+/, rename);
	const inputSchema = asObject(inSchema(withSolutions(tool), rename));
	for (const [own, listed] of names) {
		const input = asObject(inputSchema.properties)[listed];
		if (isObject(input) && fold(own) !== fold(listed))
			input.description = `"${own}". ${input.description ?? ''}`.trim();
	}
	return {
		...tool,
		inputSchema,
		solutions: takeSolutions(inputSchema),
		rules: tool.rules.map((rule) => inRule(rule, rename)),
		sensitive: [...tool.sensitive, ...tool.sensitive.map(inPath)],
		synonyms: withKeys(tool.synonyms, inPath),
		examples: tool.examples.map((each) => ({ ...each, input: withKeys(each.input, rename) })),
	};
}

/** A reference to or from the arguments' own schema would lose its target, or rename inner keys too. */
function isReferred(schema: JsonObject): boolean {
	const refers = (part: Schema): boolean => {
		let found = isObject(part) && '$ref' in part;
		mapSubschemas(
			asObject(part),
			(child, keyword) => (found ||= IN_PLACE.has(keyword) && refers(child)),
		);
		return found;
	};
	return refers(schema) || /"\$ref":"#("|\/properties\/)/.test(JSON.stringify(schema));
}

function make(tool: Tool, hidden: string[]): SafeInputs | undefined {
	const all = [...graphOf(tool.inputSchema).view(tool.inputSchema).known];
	const unsafe = all.filter((name) => !SAFE_KEY.test(name) && !hidden.includes(name));
	if (unsafe.length === 0 || isReferred(tool.inputSchema)) return undefined;
	const listed = new Map(unsafe.map((name) => [name, safeName(name, all)]));
	const own = new Map([...listed].map(([name, safe]) => [safe, name]));
	return {
		tool: renamed(tool, listed),
		toListed: (args) =>
			withKeys(args, (key) => {
				const name = listed.get(key) ?? key;
				return Object.hasOwn(args, name) ? key : name;
			}),
		// With Unknown Fields set to Keep, a value under the own name would pass unchecked.
		toOwn: (args) => withKeys(omit(args, unsafe), (key) => own.get(key) ?? key),
	};
}

const made = new WeakMap<Tool, Map<string, { safe?: SafeInputs }>>();

/** Undefined if no name has to change. The `hidden` inputs are not listed, so they keep their names. */
export function withSafeInputs(tool: Tool, hidden: string[] = []): SafeInputs | undefined {
	const variants = remember(made, tool, () => new Map());
	return remember(variants, hidden.join('\n'), () => ({ safe: make(tool, hidden) })).safe;
}
