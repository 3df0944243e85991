// The tool nodes of this package.
import { DescriptionError, orError } from '../../description/error';
import { descriptionOfForm } from '../../description/read/form';
import { parseDescription } from '../../description/read/parse';
import { toYaml } from '../../description/write/yaml';
import { asObject, asText, isObject } from '../../json';
import { schemaOfInputs } from '../inputs/input';
import { atdfToolName, baseName, chosenToolName, resultName } from '../model/tool-name';
import { traitsOf, usesForm } from '../model/versions';
import { literal, type SavedNode } from '../model/workflow';
import type { NodeTool } from './kind';

/** `types` has the type of each input. The first one is required. */
function companion(name: string, summary: string, types: Record<string, string>): NodeTool {
	const inputs = Object.entries(types).map(([input, type], index) => ({
		name: input,
		schema: { type },
		isRequired: index === 0,
	}));
	return { name, summary, inputSchema: schemaOfInputs(inputs), isCompanion: true };
}

function descriptionOf(node: SavedNode): unknown {
	const { parameters } = node;
	if (!usesForm(node)) return parameters.description ?? '';
	const form = descriptionOfForm(parameters, traitsOf(node));
	// A form with an expression in it is an expression as a whole.
	return /"=[^"]*\{\{/.test(JSON.stringify(form)) ? `=${toYaml(form)}` : toYaml(form);
}

/**
 * The name of the node's tool. A form has no ID to take it from, but an expression's fixed text may
 * have one.
 */
function nameOf(node: SavedNode): string {
	const { description } = node.parameters;
	const toolName = literal(chosenToolName(node));
	const nodeName = baseName(node);
	if (usesForm(node)) return atdfToolName({ toolName, nodeName });
	const source = isObject(description) ? description : literal(description);
	const read = orError(() => parseDescription(source, { toolName }));
	const tool = read instanceof DescriptionError ? undefined : read;
	return atdfToolName({ toolName, tool, source: asText(description)?.replace(/^=/, ''), nodeName });
}

const hasJobs = ({ parameters }: SavedNode): boolean =>
	asObject(parameters.options).slowCalls === 'job';

export function atdfToolNames(node: SavedNode): string[] {
	const name = nameOf(node);
	return hasJobs(node) ? [name, resultName(name)] : [name];
}

export function atdfTools(node: SavedNode): NodeTool[] {
	const written = descriptionOf(node);
	const toolName = literal(chosenToolName(node));
	const name = nameOf(node);
	const skipped = literal(written) === undefined ? 'Its Description is an expression.' : undefined;
	const own = { name, written, toolName, skipped };
	if (!hasJobs(node)) return [own];
	const summary = `Gets the result of a call of ${name} that took long.`;
	return [own, companion(resultName(name), summary, { job: 'string', offset: 'integer' })];
}

const SEARCH_AND_CALL = [
	companion('search_tools', 'Finds tools.', { query: 'string', limit: 'integer' }),
	companion('call_tool', 'Calls a tool that was found.', { name: 'string', arguments: 'object' }),
];

/** A Toolbox has tools of its own only in search mode. */
export const toolboxTools = ({ parameters }: SavedNode): NodeTool[] =>
	parameters.mode === 'search' ? SEARCH_AND_CALL : [];
