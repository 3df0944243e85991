// AI Agents behind a webhook, with a scripted model on loopback.
const {
	LANGCHAIN,
	chain,
	hang,
	node,
	selector,
	webhook,
	withTools,
	workflow,
} = require('../../scripts/host/workflows');
const { startModel } = require('./model');
const { N8N_MAJOR, unique } = require('./n8n');

const SCRIPT = '={{ JSON.stringify($json.rounds ?? $json.body.rounds) }}';
const VENDOR_NODES = ['OpenAI', 'Anthropic', 'Gemini'];
const AGENT_3 = N8N_MAJOR > 1 ? 3.1 : 3;

/** The envelope in what a model read, out of the wrappings of n8n's agents. */
function answerIn(text) {
	const [first] = [JSON.parse(text)].flat();
	return first.output ?? first;
}

function useAgents(getClient) {
	const model = {};
	let credentials, anthropic, google;
	beforeAll(async () => {
		Object.assign(model, await startModel());
		credentials = await getClient().credential('openAiApi', { apiKey: 'unused', url: model.url });
		anthropic = await getClient().credential('anthropicApi', { apiKey: 'unused', url: model.url });
		google = await getClient().credential('googlePalmApi', { apiKey: 'unused', host: model.url });
	});
	afterAll(() => model.stop());

	const chat = (name) =>
		node(
			name,
			`${LANGCHAIN}.lmChatOpenAi`,
			1.2,
			{ model: { __rl: true, mode: 'id', value: 'test' }, options: {} },
			{ credentials },
		);

	const gemini = (name) =>
		node(
			name,
			`${LANGCHAIN}.lmChatGoogleGemini`,
			1,
			{ modelName: 'models/gemini-test', options: {} },
			{ credentials: google },
		);

	/** A vendor's own node, set to "Message a model". */
	function vendorNode(vendor) {
		const values = [{ content: SCRIPT }];
		const [type, version, parameters, own] = {
			OpenAI: ['openAi', 2.1, { responses: { values } }, credentials],
			Anthropic: ['anthropic', 1, { messages: { values } }, anthropic],
			Gemini: ['googleGemini', 1.1, { messages: { values } }, google],
		}[vendor];
		const common = { modelId: selector('test'), options: { maxToolsIterations: 50 } };
		return node(
			'Agent',
			`${LANGCHAIN}.${type}`,
			version,
			{ ...common, ...parameters },
			{ credentials: own },
		);
	}

	/** An AI Agent Tool whose input `rounds` is its model's script. */
	function subAgent(version, tools) {
		const agent = node('helper', `${LANGCHAIN}.agentTool`, version, {
			toolDescription: 'Helps.',
			text: "={{ $fromAI('rounds') }}",
			options: {},
		});
		return withTools(agent, tools, [[chat('Inner model'), agent, 'ai_languageModel']]);
	}

	/** What the model was last offered and told, in the conversation that had these rounds. */
	function conversation(rounds) {
		const script = JSON.stringify(rounds);
		const { tools: offered, messages } = model.requests.findLast((request) =>
			request.messages.some(({ role, content }) => role === 'user' && content === script),
		) ?? { messages: [] };
		const texts = messages.filter(({ role }) => role === 'tool').map(({ content }) => content);
		return { offered, messages, texts, answers: () => texts.map(answerIn) };
	}

	/**
	 * `version` is that of AI Agent, or one of `VENDOR_NODES`. `before` gives the links from the webhook to the agent.
	 * `ask` takes the model's rounds of tool calls.
	 */
	async function agentWith(
		version,
		tools,
		{
			responseMode = 'lastNode',
			before = chain,
			options = {},
			save = 'publish',
			chatModel = chat,
		} = {},
	) {
		const path = unique('agent');
		const isVendor = VENDOR_NODES.includes(version);
		const agent = isVendor
			? vendorNode(version)
			: node('Agent', `${LANGCHAIN}.agent`, version, {
					promptType: 'define',
					text: SCRIPT,
					options,
				});
		const saved = await getClient()[save](
			workflow(path, [
				...before(webhook(path, { responseMode }), agent),
				...(isVendor ? [] : [[chatModel('Model'), agent, 'ai_languageModel']]),
				...hang(tools, agent),
			]),
		);
		async function post(body, query = '') {
			model.requests.length = 0;
			return (await getClient().post(path + query, body)).body;
		}
		const ask = async (...rounds) => ({ body: await post({ rounds }), ...conversation(rounds) });
		return { id: saved.id ?? saved, ask, post };
	}

	return { agentWith, chat, conversation, credentials: () => credentials, gemini, model, subAgent };
}

module.exports = { AGENT_3, VENDOR_NODES, useAgents };
