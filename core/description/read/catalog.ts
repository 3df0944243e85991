// Finds the tools in a text. A broken one leaves the others in its catalog usable.
import { isList } from '../../json';
import { NotAtdfError, orError, type DescriptionError } from '../error';
import type { ResultFields } from '../result-fields';
import type { Tool } from '../tool';
import { readName, readTool, type NodeDeclaration } from './one-tool';
import { readResultFields } from './sections/result-fields';
import { Field } from './yaml/field';
import { toolsOf, type ParsedYaml } from './yaml/parse';

export interface Entry {
	name: string;
	line: number;
	/** The description on its own. A partial one may be an error here, and still be fit for `layOver`. */
	tool: Tool | DescriptionError;
	/** Its `result_fields`, which can be read without knowing the tool's inputs. */
	resultFields?: ResultFields | DescriptionError;
	/** Reads the description again, over what a node declares. `layOver` caches this. */
	readOver: (own: NodeDeclaration) => Tool | DescriptionError;
}

export interface Document {
	isCatalog: boolean;
	entries: Entry[];
	/** The prose before and after the YAML or JSON. */
	prose: string;
}

function repeatIn(value: unknown, repeats: ParsedYaml['repeats']): DescriptionError | undefined {
	if (repeats.size === 0 || typeof value !== 'object' || value === null) return undefined;
	let repeat = repeats.get(value);
	for (const child of Object.values(value)) repeat ??= repeatIn(child, repeats);
	return repeat;
}

function listOf(field: Field, yaml: ParsedYaml): Field | undefined {
	const tools = toolsOf(field.value);
	if (!tools) return undefined;
	if (isList(field.value)) return field;
	const holder = isList(field.get('tools').value) ? field : field.get('result');
	const repeat = yaml.repeats.get(field.value) ?? yaml.repeats.get(holder.value);
	if (repeat) throw repeat;
	if (!field.first('how_to_use', 'inputSchema').isEmpty) {
		holder
			.get('tools')
			.fail(
				'"tools" makes this a catalog, but it also describes one tool. Did you mean "prerequisites.tools"?',
			);
	}
	return holder.get('tools');
}

/** An item is a tool, or a catalog of its own, as in a file with the lists of several servers. */
function readItem(field: Field, yaml: ParsedYaml): Entry[] {
	const list = orError(() => listOf(field, yaml));
	if (list instanceof Field) return list.items().flatMap((item) => readItem(item, yaml));
	const read = (own?: NodeDeclaration): Tool | DescriptionError =>
		list ?? repeatIn(field.value, yaml.repeats) ?? orError(() => readTool(field, own));
	const resultFields = orError(() => readResultFields(field));
	const { line } = field.position;
	return [{ name: readName(field), line, tool: read(), resultFields, readOver: read }];
}

export function readDocument(yaml: ParsedYaml): Document {
	const root = new Field(yaml, [], yaml.value);
	if (typeof root.value !== 'object' || root.isEmpty) throw new NotAtdfError();
	return {
		isCatalog: listOf(root, yaml) !== undefined,
		entries: readItem(root, yaml),
		prose: yaml.prose ?? '',
	};
}
