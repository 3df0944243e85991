// What a tool node says of itself, before a Toolbox adds anything.
import { declaredInputs } from '../arguments/keys/undeclared';
import { DescriptionError, orError } from '../description/error';
import { layOver, type Entry } from '../description/overlay';
import { descriptionInNode } from '../description/read/node-description';
import { parseDescription } from '../description/read/parse';
import type { Tool } from '../description/tool';
import { asObject, type JsonObject } from '../json';
import { requiredOf } from '../schema/keywords';
import { FREE_TEXT } from '../workflow/inputs/input';
import { isKind, offeredNames, toolsOfNode } from '../workflow/kinds';
import type { NodeTool } from '../workflow/kinds/kind';
import { literal, type SavedNode } from '../workflow/model/workflow';
import { toolOfSchema } from './from-zod';

/** A tool behind a Toolbox, from a running node or from an export. */
export interface Declared {
	name: string;
	/** The node that does the work, also when a second Toolbox is in between. */
	node: SavedNode;
	/** On an entry that stands for all tools of a node that was not asked, what their names start with. */
	prefix?: string;
	/** It serves another tool, as `call_tool` and a job's `_result` do. */
	isCompanion?: boolean;
	/** On a job's `_result` tool, the tool whose results it gives. */
	goesWith?: string;
	/** Another tool gives the results of its slow calls. */
	hasJobs?: boolean;
	/** The node's Description, if ATDF in it is for this Toolbox to read. */
	text?(): string | undefined;
	/** Its inputs and its prose, or undefined where only the running node knows them. */
	tool(hasAtdf: boolean): Tool | undefined;
	takesOneText?(): boolean;
}

export function writtenTool({ written, toolName }: NodeTool): Tool | DescriptionError | undefined {
	const source = typeof written === 'string' ? literal(written) : written;
	return source === undefined ? undefined : orError(() => parseDescription(source, { toolName }));
}

/** What an exported node declares for one of its tools. `read` is called only when more than a name is needed. */
export function declaredBy(node: SavedNode, name: string, read: () => NodeTool): Declared {
	const isOwn = isKind(node, 'atdfTool');
	const names = isOwn ? offeredNames(node) : [];
	const isCompanion = isKind(node, 'toolbox') || names.indexOf(name) > 0;
	const tool = (hasAtdf: boolean): Tool | undefined => {
		const nodeTool = read();
		const { inputSchema, written, summary = '' } = nodeTool;
		const own = isOwn && !isCompanion ? writtenTool(nodeTool) : undefined;
		if (own) return own instanceof DescriptionError ? undefined : own;
		const prose = hasAtdf || typeof written !== 'string' ? summary : written;
		return inputSchema && toolOfSchema(name, inputSchema, prose);
	};
	return {
		name,
		node,
		isCompanion,
		hasJobs: names.length > 1 && !isCompanion,
		text: () => (isOwn ? undefined : literal(read().written)),
		tool,
		takesOneText: () => read().inputSchema === FREE_TEXT.inputSchema,
	};
}

export function toolsDeclaredBy(node: SavedNode): Declared[] {
	if (isKind(node, 'remoteServer', 'other'))
		return toolsOfNode(node).map((each) => ({
			...declaredBy(node, each.name, () => each),
			prefix: each.prefix,
		}));
	return offeredNames(node).map((name, index) =>
		declaredBy(node, name, () => toolsOfNode(node)[index] ?? { name }),
	);
}

/** The ATDF in a node's own Description. Throws a DescriptionError if it cannot be read. */
export function atdfIn(declared: Declared): Entry | undefined {
	const text = declared.text?.();
	return text === undefined ? undefined : descriptionInNode(text);
}

/** The names of a tool's inputs, where they can be told. ATDF gives inputs to a tool that takes one text. */
export function inputsOf(declared: Declared, defined?: Entry): ReadonlySet<string> | undefined {
	const tool = orError(() => {
		const entry = declared.takesOneText?.() && (atdfIn(declared) ?? defined);
		return entry ? layOver(entry) : declared.tool(false);
	});
	return tool && !(tool instanceof DescriptionError) ? declaredInputs(tool) : undefined;
}

/** An input schema whose inputs have other names. One that `rename` gives no name is left out. */
export function withInputNames(
	schema: JsonObject,
	rename: (name: string) => string | undefined,
): JsonObject {
	const properties = Object.entries(asObject(schema.properties)).flatMap(([name, input]) => {
		const renamed = rename(name);
		return renamed === undefined ? [] : [[renamed, input]];
	});
	const required = requiredOf(schema).flatMap((name) => rename(name) ?? []);
	return {
		...schema,
		properties: Object.fromEntries(properties),
		...('required' in schema && { required }),
	};
}
