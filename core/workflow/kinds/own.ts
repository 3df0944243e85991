// The tool nodes of this package.
import { DescriptionError, orError } from '../../description/error';
import { descriptionOfForm, usesForm } from '../../description/read/form';
import { parseDescription } from '../../description/read/parse';
import { toYaml } from '../../description/write/yaml';
import { asObject, asText } from '../../json';
import { schemaOfInputs } from '../inputs/input';
import { atdfToolName, baseName, resultName } from '../model/tool-name';
import { literal, type WorkflowNode } from '../model/workflow';
import { isSearchToolbox, isToolbox } from '../wiring';
import type { NodeTool, ToolKind } from './kind';

/** `types` has the type of each input. The first one is required. */
function companion(name: string, summary: string, types: Record<string, string>): NodeTool {
	const inputs = Object.entries(types).map(([input, type], index) => ({
		name: input,
		schema: { type },
		isRequired: index === 0,
	}));
	return { name, summary, inputSchema: schemaOfInputs(inputs), isCompanion: true };
}

function descriptionOf({ typeVersion, parameters }: WorkflowNode): unknown {
	if (!usesForm(typeVersion, parameters.describeWith)) return parameters.description ?? '';
	const form = descriptionOfForm(parameters);
	// A form with an expression in it is an expression as a whole.
	return /"=[^"]*\{\{/.test(JSON.stringify(form)) ? `=${toYaml(form)}` : toYaml(form);
}

/** A form has no ID. An expression may have one in its fixed text. */
function nameOf(node: WorkflowNode): string {
	const { description, describeWith, options } = node.parameters;
	const toolName = literal(asObject(options).toolName);
	const nodeName = baseName(node);
	if (usesForm(node.typeVersion, describeWith)) return atdfToolName({ toolName, nodeName });
	const read = orError(() => parseDescription(literal(description), { toolName }));
	const tool = read instanceof DescriptionError ? undefined : read;
	return atdfToolName({ toolName, tool, source: asText(description)?.replace(/^=/, ''), nodeName });
}

const hasJobs = ({ parameters }: WorkflowNode): boolean =>
	asObject(parameters.options).slowCalls === 'job';

export const ATDF_TOOL: ToolKind = {
	matches: ({ type }) => type === 'atdfTool',
	names(node) {
		const name = nameOf(node);
		return hasJobs(node) ? [name, resultName(name)] : [name];
	},
	offers(node) {
		const written = descriptionOf(node);
		const toolName = literal(asObject(node.parameters.options).toolName);
		const name = nameOf(node);
		const skipped =
			literal(written) === undefined ? 'Its Description is an expression.' : undefined;
		const own = { name, written, toolName, skipped };
		if (!hasJobs(node)) return [own];
		const summary = `Gets the result of a call of ${name} that took long.`;
		return [own, companion(resultName(name), summary, { job: 'string', offset: 'integer' })];
	},
};

const SEARCH_AND_CALL = [
	companion('search_tools', 'Finds tools.', { query: 'string', limit: 'integer' }),
	companion('call_tool', 'Calls a tool that was found.', { name: 'string', arguments: 'object' }),
];

export const TOOLBOX: ToolKind = {
	matches: isToolbox,
	offers: (node) => (isSearchToolbox(node) ? SEARCH_AND_CALL : []),
};
