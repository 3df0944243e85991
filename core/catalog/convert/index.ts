import { DescriptionError, orError } from '../../description/error';
import { effectOf } from '../../description/effect';
import type { Tool } from '../../description/tool';
import { toAtdf, toMcp } from '../../description/write/convert';
import { renderXml } from '../../description/write/render';
import { toYaml } from '../../description/write/yaml';
import type { JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { walkSchema } from '../../schema/keywords';
import { calledWorkflowId, callsItsOwnWorkflow } from '../../workflow/called-workflow';
import { readContents, type Contents } from '../list';
import { effectOfListed, type Listed } from '../listed';
import { draftOf, listTrigger } from './draft';
import { plainNodes } from './plain-nodes';

export const TARGETS = ['atdf', 'mcp', 'xml', 'nodes'] as const;
export type Target = (typeof TARGETS)[number];

export interface Converted {
	name: string;
	/** Ready to paste: YAML for ATDF, JSON for MCP, and the tool node for the canvas. */
	text: string;
	/** The nodes that this tool node calls, also ready to paste. */
	sub_workflow?: string;
	/** The same as an object, for ATDF and MCP. */
	definition?: JsonObject;
	/** What to put in Fixed Inputs for a draft from a tool node, and what to check by hand. */
	fixed_inputs?: JsonObject;
	notes?: string[];
}

export type NotConverted = { name: string; skipped: string } | { name: string; error: string };

export function defaultTarget(tools: Listed[]): Target {
	const isAtdf = ({ tool, node, error }: Listed): boolean =>
		!node && (error !== undefined || tool?.whenToUse !== undefined);
	return tools.every(isAtdf) ? 'mcp' : 'atdf';
}

/** The tools of the sources, and the sub-workflows that none of those tools calls. */
export function convertible(sources: Contents[]): Listed[] {
	const tools = sources.flatMap((source) => source.tools).filter(({ isCompanion }) => !isCompanion);
	const calledIds = new Set(tools.map(({ node }) => node && calledWorkflowId(node)));
	calledIds.delete(undefined);
	const hosts = new Set(tools.map(({ workflow }) => workflow));
	const selfCalling = new Set(
		tools.map(({ node, workflow }) => node && callsItsOwnWorkflow(node.parameters) && workflow),
	);
	const triggers = sources
		.flatMap(({ workflows }) => workflows)
		.filter((workflow) => !calledIds.has(workflow.id) && !selfCalling.has(workflow))
		.flatMap((workflow) => listTrigger(workflow) ?? [])
		// A trigger without fields is not reported as skipped when its workflow has tools to convert.
		.filter(({ skipped, workflow }) => !skipped || !hosts.has(workflow));
	return [...tools, ...triggers];
}

/** What the author wrote and no call will use. */
function ignoredIn({ warnings, inputSchema }: Tool): string[] {
	const notes = warnings.map(({ message }) => message);
	walkSchema(inputSchema, (schema, path) => {
		if ((schema.default ?? null) !== null && !graphOf(inputSchema).accepts(schema, schema.default))
			notes.push(
				`The default of "${path.join('.')}" does not fit that input, so it is not applied.`,
			);
	});
	return notes;
}

export function convertListed(listed: Listed, target: Target, workflowId?: string): Converted {
	const { name } = listed;
	const { tool: drafted, fixed = {}, notes: ofDraft } = draftOf(listed, target !== 'atdf');
	const notes = [...(target === 'atdf' ? ofDraft : []), ...ignoredIn(drafted)];
	const about = { name, ...(notes.length > 0 && { notes }) };
	const tool = {
		...drafted,
		name,
		effect: effectOf(drafted) ? drafted.effect : effectOfListed(listed),
	};
	if (target === 'xml') return { ...about, text: renderXml(tool) };
	if (target === 'nodes') {
		const written = plainNodes(tool, workflowId);
		return { name, ...written, notes: [...notes, ...written.notes] };
	}
	if (target === 'mcp') {
		const definition = toMcp(tool);
		return { ...about, text: JSON.stringify(definition, null, 2), definition };
	}
	const definition = toAtdf(tool);
	return {
		...about,
		text: toYaml(definition),
		definition,
		...(Object.keys(fixed).length > 0 && { fixed_inputs: fixed }),
	};
}

/** Converts every tool of the sources. A bad one is reported in its place, and throws only when all are bad. */
export function convertAll(
	sources: Contents[],
	target?: Target,
	workflowId?: string,
): Array<Converted | NotConverted> {
	const tools = convertible(sources);
	const to = target ?? defaultTarget(tools);
	const errors: DescriptionError[] = [];
	const results = tools.map((listed) => {
		const { name, skipped } = listed;
		if (skipped) return { name, skipped };
		const converted = orError(() => convertListed(listed, to, workflowId));
		if (!(converted instanceof DescriptionError)) return converted;
		errors.push(converted);
		return { name, error: listed.node ? converted.reason : converted.message };
	});
	if (errors[0] && errors.length === tools.length) throw errors[0];
	return results;
}

export function convert(source: unknown, target?: Target): Array<Converted | NotConverted> {
	return convertAll([readContents(source)], target);
}
