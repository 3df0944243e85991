// n8n's tool nodes that build their tool themselves.
import { asList, asText } from '../../json';
import { fromAiCalls, inputsOfCalls } from '../inputs/from-ai';
import { FREE_TEXT, type Inputs } from '../inputs/input';
import { hasColumns } from '../inputs/mappings';
import { specifiedInputs } from '../inputs/specified-schema';
import { literal, type WorkflowNode } from '../model/workflow';
import { isLangchain, nameOfNode, type NodeTool, type ToolKind } from './kind';

type Namer = (node: WorkflowNode) => string;
type Describer = (node: WorkflowNode) => Omit<NodeTool, 'name'>;

/** Up to some version, a tool node has a parameter for its name. */
function nameUpTo(version: number, parameter = 'name'): Namer {
	return (node) => {
		const given = node.typeVersion <= version ? literal(node.parameters[parameter]) : undefined;
		return given || nameOfNode(node);
	};
}

const oneTool = (nameOf: Namer, offer: Describer): Omit<ToolKind, 'matches'> => ({
	names: (node) => [nameOf(node)],
	offers: (node) => [{ name: nameOf(node), ...offer(node) }],
});

const kind = (type: string, nameOf: Namer, offer: Describer): ToolKind => ({
	matches: isLangchain(type),
	...oneTool(nameOf, offer),
});

const nameOfThink: Namer = (node) => (node.typeVersion === 1 ? 'thinking_tool' : nameOfNode(node));

/** A tool that takes one text, and whose description cannot be changed. */
const fixed = (type: string, summary: string, name?: string): ToolKind =>
	kind(
		type,
		(node) => name ?? nameOfNode(node),
		() => ({ summary, ...FREE_TEXT }),
	);

function workflowInputs(node: WorkflowNode): Inputs {
	if (node.typeVersion < 2) return specifiedInputs(node, false);
	return hasColumns(node) ? inputsOfCalls(fromAiCalls(node.parameters)) : FREE_TEXT;
}

const VECTOR_STORE: ToolKind = {
	matches: ({ type, parameters }) =>
		type.startsWith('vectorStore') && parameters.mode === 'retrieve-as-tool',
	...oneTool(nameUpTo(1.2, 'toolName'), (node) => ({
		written: node.parameters.toolDescription ?? '',
		...inputsOfCalls(fromAiCalls(node.parameters), [
			{
				name: 'input',
				schema: { type: 'string', description: 'What to search for.' },
				isRequired: true,
			},
		]),
	})),
};

/** It puts its own name before each of the server's tools. */
const MCP_CLIENT: ToolKind = {
	matches: (node) => isLangchain('mcpClientTool')(node) || node.package === '@n8n/mcp-registry',
	offers({ name, parameters }) {
		const prefix = `${name.replace(/[^a-zA-Z0-9]/g, '_')}_`;
		const namesFor = (include: string, tools: unknown): string[] =>
			parameters.include === include
				? asList(tools).flatMap((tool) => (asText(tool) ? prefix + tool : []))
				: [];
		const chosen = namesFor('selected', parameters.includeTools);
		if (chosen.length > 0)
			return chosen.map((tool) => ({
				name: tool,
				skipped: 'Only its MCP server knows its inputs.',
			}));
		const except = namesFor('except', parameters.excludeTools);
		return [
			{ name: `${prefix}*`, prefix, except, skipped: 'Only its MCP server knows its tools.' },
		];
	},
};

export const LANGCHAIN_KINDS: ToolKind[] = [
	kind('toolWorkflow', nameUpTo(2.1), (node) => ({
		written: node.parameters.description ?? '',
		...workflowInputs(node),
	})),
	kind('toolCode', nameUpTo(1.1), (node) => ({
		written: node.parameters.description ?? '',
		...specifiedInputs(node, node.typeVersion >= 1.3),
	})),
	kind('toolThink', nameOfThink, (node) => ({
		written: node.parameters.description,
		summary: 'Notes a thought, and changes nothing.',
		...FREE_TEXT,
	})),
	kind('toolVectorStore', nameUpTo(1), (node) => ({
		written: node.parameters.description ?? '',
		...FREE_TEXT,
	})),
	fixed('toolCalculator', 'Calculates the result of a math expression.'),
	fixed('toolWikipedia', 'Looks a topic up in Wikipedia.'),
	fixed('toolSerpApi', 'Searches the web with Google.', 'search'),
	fixed('toolSearXng', 'Searches the web with SearXNG.', 'searxng-search'),
	fixed('toolWolframAlpha', 'Answers a question with Wolfram Alpha.', 'wolfram_alpha'),
	VECTOR_STORE,
	MCP_CLIENT,
];
