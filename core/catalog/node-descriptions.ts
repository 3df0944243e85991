// Finds the description that applies to a node's tool. Behind a Toolbox it is laid over the node's inputs.
import { DescriptionError, NotAtdfError, orError } from '../description/error';
import { layOver, type Entry } from '../description/overlay';
import { descriptionInNode } from '../description/read/node-description';
import { parseDescription } from '../description/read/parse';
import type { Tool } from '../description/tool';
import { toolOfSchema } from '../toolbox/from-zod';
import { withRules, type ToolRules } from '../toolbox/rules';
import { FREE_TEXT } from '../workflow/inputs/input';
import { isKind } from '../workflow/kinds';
import type { NodeTool } from '../workflow/kinds/kind';
import { literal, type WorkflowNode } from '../workflow/model/workflow';
import type { Listed } from './listed';

export type Described = Pick<Listed, 'format' | 'description' | 'text' | 'tool' | 'error'>;

function describedBy(read: Tool | DescriptionError, text: string): Described {
	if (!(read instanceof DescriptionError))
		return { format: 'atdf', description: read.description, tool: read, error: undefined };
	const format = read instanceof NotAtdfError ? 'prose' : 'unreadable';
	return { format, description: text, tool: undefined, error: read };
}

/** What the node declares by itself. A tool that takes one free text declares nothing. */
function declaredBy({ name, inputSchema }: NodeTool, text: string): Tool | undefined {
	const declaresInputs = inputSchema !== undefined && inputSchema !== FREE_TEXT.inputSchema;
	return declaresInputs ? toolOfSchema(name, inputSchema, text) : undefined;
}

function readAsToolbox(nodeTool: NodeTool, text: string): Tool | DescriptionError {
	return orError(() => {
		const entry = descriptionInNode(text);
		if (!entry) throw new NotAtdfError();
		return layOver(entry, declaredBy(nodeTool, nodeTool.summary ?? ''));
	});
}

/** What the node's own Description says. */
export function ownDescription(
	node: WorkflowNode,
	nodeTool: NodeTool,
	hasToolbox: boolean,
): Described {
	const { written, summary, toolName } = nodeTool;
	if (written === undefined)
		return { format: summary ? 'prose' : 'skipped', description: summary ?? '' };
	const text = literal(written);
	if (text === undefined) return { format: 'expression', description: String(written) };
	if (hasToolbox && !isKind(node, 'atdfTool'))
		return { ...describedBy(readAsToolbox(nodeTool, text), text), text };
	const alone = orError(() => parseDescription(text, { toolName }));
	// Only a Toolbox could ever enforce the text of the other nodes, so it is read as a Toolbox would read it.
	const isFinal = !(alone instanceof DescriptionError) || isKind(node, 'atdfTool', 'callWorkflow');
	return { ...describedBy(isFinal ? alone : readAsToolbox(nodeTool, text), text), text };
}

/**
 * Reads an entry for a tool whose inputs only n8n knows, such as a remote MCP server's. A partial one
 * gives undefined. It is an error only if it stays one when each word in `definitions` is an input.
 */
function overUnknownInputs(entry: Entry, definitions: string): Tool | DescriptionError | undefined {
	if (!(entry.tool instanceof DescriptionError))
		return entry.tool.description ? entry.tool : undefined;
	const properties = Object.fromEntries(definitions.split(/[^\w-]+/).map((word) => [word, {}]));
	const read = entry.readOver({ description: '', inputSchema: { type: 'object', properties } });
	return read instanceof DescriptionError ? read : undefined;
}

/** What an entry of a Toolbox's Definitions makes of a tool, unless an export cannot tell. */
export function definedDescription(
	listed: Listed,
	entry: Entry,
	definitions: string,
): Described | undefined {
	const { tool, description, skipped, inputSchema } = listed;
	const read =
		!tool && (skipped || !inputSchema)
			? overUnknownInputs(entry, definitions)
			: orError(() => layOver(entry, tool ?? declaredBy(listed, description)));
	return read && describedBy(read, description);
}

/** What the rows of a Toolbox's rules form make of a tool, unless its inputs are not known. */
export function ruledDescription(listed: Listed, rules: ToolRules): Described | undefined {
	const { name, tool, format, description, inputSchema } = listed;
	const base = tool ?? (inputSchema && toolOfSchema(name, inputSchema, description));
	if (!base || format === 'unreadable' || format === 'expression') return undefined;
	return describedBy(
		orError(() => withRules(base, rules)),
		description,
	);
}
