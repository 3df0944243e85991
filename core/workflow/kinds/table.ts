// The one table of tool kinds. The Toolbox, audit, convert, diff, list and search all read it.
import type { Effect } from '../../description/effect';
import {
	readCalculation,
	readContent,
	readDocuments,
	readItems,
	readThought,
	refusedQuery,
} from '../../result/tool-text';
import { effectOfNode } from '../effects';
import { fromAiCalls, inputsOfCalls } from '../inputs/from-ai';
import { placeholderInputs } from '../inputs/http-placeholders';
import { FREE_TEXT, type Input, type Inputs } from '../inputs/input';
import { hasColumns } from '../inputs/mappings';
import { specifiedInputs } from '../inputs/specified-schema';
import { ai, base, own, shortType } from '../model/roles';
import { nameOfNode } from '../model/tool-name';
import { literal, type SavedNode } from '../model/workflow';
import { describeAppNode } from './app-node';
import type { ToolKind } from './kind';
import { atdfToolNames, atdfTools, toolboxTools } from './own';
import { namesOnServer, remoteTools } from './remote-server';

const thinkName = (node: SavedNode): string =>
	node.typeVersion === 1 ? 'thinking_tool' : nameOfNode(node);

/** Up to some version, a tool node has a parameter for its tool's name. */
const nameUpTo =
	(version: number, parameter = 'name') =>
	(node: SavedNode): string =>
		(node.typeVersion <= version && literal(node.parameters[parameter])) || nameOfNode(node);

const reads = (): Effect => 'reads';

/** A tool that takes one text, and whose description cannot be changed. */
const textTool = (type: string, summary: string, name?: string): ToolKind => ({
	type: ai(type),
	name: (node) => name ?? nameOfNode(node),
	describe: () => ({ summary, ...FREE_TEXT }),
	effect: reads,
	takesAnyText: true,
});

function workflowInputs(node: SavedNode): Inputs {
	if (node.typeVersion < 2) return specifiedInputs(node, false);
	return hasColumns(node) ? inputsOfCalls(fromAiCalls(node.parameters)) : FREE_TEXT;
}

const SEARCH_TEXT: Input = {
	name: 'input',
	schema: { type: 'string', description: 'What to search for.' },
	isRequired: true,
};

const ANY_NODE = {
	describe: describeAppNode,
	runs: 'node',
	read: readItems,
	effect: effectOfNode,
} as const;

/** The first entry that matches a node is its kind. n8n ends many types in "Tool", so app nodes come last. */
export const KINDS = {
	atdfTool: { type: own('atdfTool'), tools: atdfTools, names: atdfToolNames, callsWorkflow: true },
	toolbox: {
		type: own('atdfToolbox'),
		tools: toolboxTools,
		passesToolsOn: ({ parameters }) => parameters.mode !== 'search',
	},
	review: { type: /HitlTool$/, tools: () => [], waits: () => true, passesToolsOn: () => true },
	remoteServer: {
		type: new RegExp(`${ai('mcp(Registry)?ClientTool').source}|^@n8n/mcp-registry\\.`),
		tools: remoteTools,
		aliases: namesOnServer,
		runs: 'remote',
		read: readContent,
		// Before version 1.3, the engine's path gives a result with `isError` as a success.
		needsInvoke: ({ typeVersion }) => typeVersion < 1.3,
	},
	callWorkflow: {
		type: ai('toolWorkflow'),
		name: nameUpTo(2.1),
		describe: (node) => ({ written: node.parameters.description ?? '', ...workflowInputs(node) }),
		runs: 'subWorkflow',
		read: readItems,
		callsWorkflow: true,
	},
	code: {
		type: ai('toolCode'),
		name: nameUpTo(1.1),
		describe: (node) => ({
			written: node.parameters.description ?? '',
			...specifiedInputs(node, node.typeVersion >= 1.3),
		}),
	},
	think: {
		type: ai('toolThink'),
		name: thinkName,
		describe: ({ parameters }) => ({
			written: parameters.description,
			summary: 'Notes a thought, and changes nothing.',
			...FREE_TEXT,
		}),
		read: readThought,
		effect: reads,
		takesAnyText: true,
	},
	calculator: {
		...textTool('toolCalculator', 'Calculates the result of a math expression.'),
		read: readCalculation,
	},
	wikipedia: textTool('toolWikipedia', 'Looks a topic up in Wikipedia.'),
	serpApi: textTool('toolSerpApi', 'Searches the web with Google.', 'search'),
	searXng: textTool('toolSearXng', 'Searches the web with SearXNG.', 'searxng-search'),
	wolframAlpha: textTool(
		'toolWolframAlpha',
		'Answers a question with Wolfram Alpha.',
		'wolfram_alpha',
	),
	vectorStoreQuestion: {
		type: ai('toolVectorStore'),
		name: nameUpTo(1),
		describe: ({ parameters }) => ({ written: parameters.description ?? '', ...FREE_TEXT }),
		effect: reads,
		takesAnyText: true,
	},
	// Community packages build their stores with n8n's own function, so any package counts.
	vectorStore: {
		type: /\.vectorStore\w*$/,
		when: ({ parameters }) => parameters.mode === 'retrieve-as-tool',
		name: nameUpTo(1.2, 'toolName'),
		describe: ({ parameters }) => ({
			written: parameters.toolDescription ?? '',
			...inputsOfCalls(fromAiCalls(parameters), [SEARCH_TEXT]),
		}),
		read: readDocuments,
		effect: reads,
		takesAnyText: true,
	},
	oldHttpRequest: {
		type: ai('toolHttpRequest'),
		describe: (node) => ({
			written: node.parameters.toolDescription ?? '',
			...placeholderInputs(node),
		}),
	},
	subAgent: {
		type: ai('agentTool'),
		describe: describeAppNode,
		runs: 'subAgent',
		// Before version 3, a sub-agent goes on with its next tool while one of them waits for an approval.
		needsInvoke: ({ typeVersion }) => typeVersion < 3,
		read: readItems,
		takesAnyText: true,
	},
	// These two pass on whatever a server answers, so their items may well be failures.
	httpRequest: { ...ANY_NODE, type: base('httpRequestTool') },
	graphQl: {
		...ANY_NODE,
		type: base('graphqlTool'),
		errorIn: (item, { parameters }) =>
			parameters.responseFormat === 'string' ? undefined : refusedQuery(item),
	},
	// The Chat node pauses even to send a message, until the chat has shown it.
	chat: { ...ANY_NODE, type: ai('chatTool'), givesRows: true, waits: () => true },
	appNode: {
		...ANY_NODE,
		type: /Tool$/,
		givesRows: true,
		waits: ({ parameters }) => String(parameters.operation).endsWith('AndWait'),
	},
	other: {
		type: /(?:)/,
		describe: (node) => ({
			skipped: `A node of the type "${shortType(node)}" makes its tools only when it runs.`,
		}),
	},
} satisfies Record<string, ToolKind>;
