import { DescriptionError, orError } from '../description/error';
import { parseDescription } from '../description/read/parse';
import { effectOf, type Effect } from '../description/effect';
import { withSafeInputs, type SafeInputs } from '../description/safe-inputs';
import type { Tool } from '../description/tool';
import { toAtdf } from '../description/write/convert';
import { asText, isObject, omit, withoutUndefined, type JsonObject } from '../json';
import { withInputNames } from '../toolbox/declared';
import type { Held } from '../toolbox/held';
import { firstError, type Problem } from '../toolbox/problem';
import { calledWorkflowId } from '../workflow/called-workflow';
import type { Inputs } from '../workflow/inputs/input';
import { kindOf } from '../workflow/kinds';
import type { Wildcard } from '../workflow/kinds/kind';
import { traitsOf } from '../workflow/model/versions';
import type { Workflow, WorkflowNode } from '../workflow/model/workflow';
import { isReview, type Route } from '../workflow/wiring';

const FORMATS = ['atdf', 'prose', 'expression', 'unreadable', 'skipped'] as const;

/**
 * A tool of a catalog or of a workflow, whether or not its description can be read.
 * `inputSchema` is what its node asks for, whatever its ATDF says.
 */
export interface Listed extends Inputs, Wildcard {
	name: string;
	format: (typeof FORMATS)[number];
	/** What the description says the tool does, or all of its text. */
	description: string;
	/** All of the node's Description, if someone wrote one. */
	text?: string;
	/** What stands in for a text that nobody wrote. */
	summary?: string;
	tool?: Tool;
	error?: DescriptionError;
	line?: number;
	node?: WorkflowNode;
	workflow?: Workflow;
	routes?: Route[];
	/** The Toolbox that checks its calls, if every route has one. */
	toolbox?: WorkflowNode;
	/** Its Fixed Inputs. An expression stands in for its value. */
	fixed?: JsonObject;
	/** What its description and every form on its way leave of a result. */
	resultFields?: Held['resultFields'];
	keys?: Held['keys'];
	problems?: Problem[];
	/** The roles to which Who May Call gives it. `ANYONE` is among them if a server or an agent has no such rows. */
	roles?: string[];
	/** The rows that are for a tool whose inputs no export shows, as a text to compare. */
	unreadRows?: string;
	/** A tool of this package that serves the others, such as `call_tool`. */
	isCompanion?: boolean;
}

/** No role has an empty name. */
export const ANYONE = '';

export function passedThrough(
	{ routes = [] }: Listed,
	test: (node: WorkflowNode) => boolean,
): WorkflowNode | undefined {
	return routes.flatMap(({ via }) => via).find(test);
}

/** What a tool changes: what its description says, or else what its node is certain to do. */
export const effectOfListed = ({ tool, node }: Listed): Effect | undefined =>
	(tool && effectOf(tool)) ?? (node && kindOf(node).effect?.(node));

/** A tool's input schema as clients see it, which is without its Fixed Inputs. */
export function withoutFixed(
	inputSchema: JsonObject,
	{ fixed = {} }: Pick<Listed, 'fixed'>,
): JsonObject {
	if (Object.keys(fixed).length === 0) return inputSchema;
	return withInputNames(inputSchema, (name) => (Object.hasOwn(fixed, name) ? undefined : name));
}

/** The tool's inputs under their safe names, if its node or a Toolbox lists them so. */
export function safeInputsOf(listed: Listed): SafeInputs | undefined {
	const { node, routes = [], fixed = {} } = listed;
	const renames = (each: WorkflowNode): unknown => traitsOf(each).defaults.listsSafeNames;
	const isRenamed =
		(node && renames(node)) || (routes.length > 0 && routes.every(({ via }) => via.some(renames)));
	const tool = isRenamed ? (listed.tool ?? toolAsCalled(listed)) : undefined;
	return tool && withSafeInputs(tool, Object.keys(fixed));
}

export function describeListed(listed: Listed): JsonObject {
	const {
		name,
		format,
		description,
		tool,
		error,
		node,
		workflow,
		fixed = {},
		problems = [],
	} = listed;
	const inputSchema = (safeInputsOf(listed)?.tool ?? tool ?? listed).inputSchema;
	const isLocalized = tool && Object.keys(tool.localization).length > 0;
	return withoutUndefined({
		name,
		format,
		description,
		when_to_use: tool?.whenToUse,
		inputSchema: inputSchema && withoutFixed(inputSchema, listed),
		fixed_inputs: Object.keys(fixed).length > 0 ? Object.keys(fixed) : undefined,
		roles:
			listed.roles?.includes(ANYONE) && listed.roles.length === 1
				? undefined
				: listed.roles?.filter((role) => role !== ANYONE),
		version: tool?.version,
		deprecated: tool?.deprecated,
		tags: tool?.tags.length ? tool.tags : undefined,
		localization: isLocalized ? toAtdf(tool).localization : undefined,
		error:
			format === 'unreadable' ? error?.message : (listed.fault ?? firstError(problems)?.message),
		problems:
			problems.length > 0 ? problems.map(({ message, fix }) => `${message} ${fix}`) : undefined,
		skipped: listed.skipped,
		node: node?.name,
		toolbox: listed.toolbox?.name,
		review: passedThrough(listed, isReview)?.name,
		workflow: workflow?.name,
		sub_workflow_id: node && calledWorkflowId(node, workflow),
	});
}

export const isListItem = (source: unknown): source is JsonObject =>
	isObject(source) &&
	FORMATS.some((format) => format === source.format) &&
	typeof source.name === 'string';

const ABOUT_THE_NODE =
	'format error problems fixed_inputs roles node toolbox review workflow sub_workflow_id score'.split(
		' ',
	);

/** Reads back what `describeListed` wrote, so that List can feed Search. */
export function fromListItem(item: JsonObject): Listed {
	const listed = {
		name: String(item.name),
		format: item.format as Listed['format'],
		description: asText(item.description) ?? '',
	};
	if (listed.format === 'atdf')
		return { ...listed, tool: parseDescription(omit(item, [...ABOUT_THE_NODE, 'skipped'])) };
	const inputSchema = isObject(item.inputSchema) ? item.inputSchema : undefined;
	return { ...listed, inputSchema, skipped: asText(item.skipped) };
}

/** A name such as `GitHub_*` stands for all tools of a remote MCP server, and cannot be called. */
export const isCallable = ({ name }: Listed): boolean => !name.endsWith('*');

export function toolWith({ name, format, description }: Listed, inputSchema: JsonObject): Tool {
	const text = format === 'expression' ? description.slice(1) : description;
	return parseDescription({ name, description: text, inputSchema });
}

/** The tool with the input schema that n8n builds from its node, even if its ATDF declares another. */
export function toolAsCalled(listed: Listed): Tool | undefined {
	const { inputSchema } = listed;
	const tool = inputSchema && orError(() => toolWith(listed, inputSchema));
	return tool instanceof DescriptionError ? undefined : tool;
}
