// The tool nodes of the differential test, in their newest versions. Each talks only to the far end.
const { randomUUID } = require('node:crypto');
const {
	LANGCHAIN,
	atdfTool2,
	httpRequest,
	httpTool,
	node,
	selector,
	set,
	subWorkflow,
	toolWorkflow,
	withTools,
} = require('../../../scripts/host/workflows');
const { mcpClientTool } = require('../remote-server');
const { REASON } = require('./far-end');

const WORD = "{{ $fromAI('word', 'What to find.') }}";
const byName = (value) => ({ __rl: true, mode: 'name', value });
const langchain = (name, type, ...rest) => node(name, `${LANGCHAIN}.${type}`, ...rest);

function toolbox2(name, tools, { mode = 'each', ...options } = {}) {
	return withTools(node(name, 'atdfToolbox', 2, { mode, options }), tools);
}

/** Stores the credentials and sub-workflows, and returns a function for each sort of tool node. */
async function prepareTools(client, far, agents) {
	const { url } = far.api;
	const credentials = {
		github: await client.credential('githubApi', {
			server: `${url}/github`,
			user: 'u',
			accessToken: 'github-token',
		}),
		telegram: await client.credential('telegramApi', {
			accessToken: 'bot-token',
			baseUrl: `${url}/telegram`,
		}),
		openAi: await client.credential('openAiApi', { apiKey: 'unused', url: `${url}/openai` }),
		supabase: await client.credential('supabaseApi', {
			host: `${url}/supabase`,
			serviceRole: 'supabase-key',
		}),
		toolSearXng: await client.credential('searXngApi', { apiUrl: `${url}/searxng` }),
		toolSerpApi: await client.credential('serpApi', { apiKey: 'unused' }),
		toolWolframAlpha: await client.credential('wolframAlphaApi', { appId: 'unused' }),
	};
	const workflows = {
		finds: await client.publish(
			subWorkflow('finds', httpRequest('Find', `=${url}/shop?word={{ $json.word }}`)),
		),
		waits: await client.publish(
			subWorkflow(
				'waits',
				httpRequest(
					'Ask',
					`=${url}/approval?resume={{ encodeURIComponent($execution.resumeUrl) }}`,
				),
				node('Wait', 'wait', 1.1, { resume: 'webhook', options: {} }, { webhookId: randomUUID() }),
				set('Verdict', '={{ { approved: $json.query.approved } }}'),
			),
		),
	};

	const waitingNode = (name, type, version, parameters, own) =>
		node(name, type, version, parameters, { credentials: own, webhookId: randomUUID() });
	const telegram = (name, type, parameters) =>
		waitingNode(
			name,
			type,
			1.2,
			{
				chatId: '1',
				approvalOptions: { values: { approvalType: 'double' } },
				options: {},
				...parameters,
			},
			credentials.telegram,
		);
	const repository = { owner: byName('o'), repository: byName('r') };

	function store(name, parameters) {
		const all = { tableName: selector('documents'), options: {}, ...parameters };
		const self = langchain(name, 'vectorStoreSupabase', 1.3, all, {
			credentials: credentials.supabase,
		});
		const embeddings = langchain(
			`${name} embeddings`,
			'embeddingsOpenAi',
			1.2,
			{ options: {} },
			{ credentials: credentials.openAi },
		);
		return withTools(self, [], [[embeddings, self, 'ai_embedding']]);
	}

	return {
		http: (name, settings) => httpTool(name, 'Finds.', `=${url}/shop?word=${WORD}`, {}, settings),
		counting: (name) =>
			httpTool(name, 'Counts.', `=${url}/shop?word={{ $fromAI('count', '', 'number') }}`),
		oldHttp: (name) =>
			langchain(name, 'toolHttpRequest', 1.1, {
				toolDescription: 'Finds.',
				url: `${url}/shop?word={word}`,
			}),
		graphQl: (name) =>
			node(name, 'graphqlTool', 1.1, {
				endpoint: `${url}/graphql`,
				query: 'query ($word: String) { found(word: $word) }',
				variables: "={{ JSON.stringify({ word: $fromAI('word') }) }}",
			}),
		issues: (name, settings) =>
			node(
				name,
				'githubTool',
				1.1,
				{
					resource: 'repository',
					operation: 'getIssues',
					...repository,
					getRepositoryIssuesFilters: { labels: `=${WORD}` },
				},
				{ credentials: credentials.github, ...settings },
			),
		dispatch: (name) =>
			waitingNode(
				name,
				'githubTool',
				1.1,
				{
					resource: 'workflow',
					operation: 'dispatchAndWait',
					...repository,
					workflowId: { __rl: true, mode: 'filename', value: 'deploy.yml' },
					ref: byName(`=${WORD}`),
				},
				credentials.github,
			),
		sendAndWait: (name, message = `=${WORD}`) =>
			telegram(name, 'telegramTool', { operation: 'sendAndWait', message }),
		review: (name, tools) =>
			withTools(
				telegram(name, 'telegramHitlTool', {
					message: '={{ $tool.name }} {{ JSON.stringify($tool.parameters) }}',
				}),
				tools,
			),
		chat: (name) =>
			waitingNode(name, `${LANGCHAIN}.chatTool`, 1.3, { message: `=${WORD}`, options: {} }),
		callWorkflow: (name, workflow) =>
			toolWorkflow(name, 'Runs a workflow.', workflows[workflow], { word: `=${WORD}` }),
		atdfTool: (name, workflow, options = {}) =>
			atdfTool2(name, workflows[workflow], {
				describeWith: 'atdf',
				description: 'description: Finds.\ninputs: { word: str }',
				options,
			}),
		remote: (name, settings) => ({ ...mcpClientTool(name, far.remote.url), ...settings }),
		code: (name) =>
			langchain(name, 'toolCode', 1.3, {
				description: 'Repeats.',
				jsCode: `if (query === 'broken') throw new Error('${REASON}');
return query === 'nothing' ? '' : 'Found ' + query;`,
			}),
		/** LangChain Code makes its tool only when it runs. */
		langChainCode(name) {
			const find = `const find = (word) => {
	if (word === 'broken') throw new Error('${REASON}');
	return word === 'nothing' ? '' : 'Found ' + word;
};`;
			const supplyData = `${find}
const { DynamicTool } = require('@langchain/core/tools');
return new DynamicTool({ name: '${name}', description: 'Finds.', func: async (word) => find(word) });`;
			const execute = `${find}
return [[{ json: { response: find(this.getInputData()[0].json.input) } }]];`;
			return langchain(name, 'code', 1, {
				code: { supplyData: { code: supplyData }, execute: { code: execute } },
				outputs: { output: [{ type: 'ai_tool' }] },
			});
		},
		text: (name, type, version = 1) =>
			langchain(name, type, version, {}, { credentials: credentials[type] }),
		vectorStore: (name, options = {}) =>
			store(name, {
				mode: 'retrieve-as-tool',
				toolDescription: 'Finds documents.',
				options,
			}),
		question(name) {
			const self = langchain(name, 'toolVectorStore', 1.1, { description: 'the shop' });
			const documents = store(`${name} store`, { mode: 'retrieve' });
			const model = { ...agents.chat(`${name} model`), credentials: credentials.openAi };
			return withTools(
				self,
				[],
				[
					[documents.node, self, 'ai_vectorStore'],
					[model, self, 'ai_languageModel'],
					...documents.links,
				],
			);
		},
		subAgent(name, tools, version = 3) {
			const agent = agents.subAgent(version, tools);
			const [model] = agent.links.at(-1);
			Object.assign(agent.node, { name }).parameters.options.maxIterations = 2;
			model.name = `${name} model`;
			return agent;
		},
		toolbox: toolbox2,
	};
}

module.exports = { prepareTools, toolbox2 };
