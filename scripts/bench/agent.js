// A whole run of AI Agent 3 with and without a Toolbox. The scripted model answers at once.
const assert = require('node:assert');
const { startModel } = require('../../test/support/model');
const { LANGCHAIN, chain, hang, node, selector, webhook, workflow } = require('../host/workflows');
const { eachSide, inFreshN8n, PAUSE_MS, report } = require('./in-n8n');
const { interleave } = require('./measure');
const { withOrderTools } = require('./orders');
const { BASELINE, SIDES } = require('./toolbox');

const COMPARED = [BASELINE, 'Each Tool'];

function agentWith(path, tools, credentials) {
	const text = '={{ JSON.stringify($json.body.rounds) }}';
	const agent = node('Agent', `${LANGCHAIN}.agent`, 3.1, {
		promptType: 'define',
		text,
		options: {},
	});
	const chat = node(
		'Model',
		`${LANGCHAIN}.lmChatOpenAi`,
		1.2,
		{ model: selector('test'), options: {} },
		{ credentials },
	);
	return workflow(path, [
		...chain(webhook(path), agent),
		[chat, agent, 'ai_languageModel'],
		...hang(tools, agent),
	]);
}

async function compare(client, toolsOf, model) {
	const credentials = await client.credential('openAiApi', { apiKey: 'unused', url: model.url });
	for (const amount of [1, 100]) {
		const pathOf = (side) => `agent-${amount}-${COMPARED.indexOf(side)}`;
		for (const side of COMPARED)
			await client.publish(agentWith(pathOf(side), SIDES[side](toolsOf(amount)), credentials));
		for (const calls of [1, 5]) {
			const rounds = [Array(calls).fill(['get_0', { id: 7 }])];
			const run = (side) => async () => {
				await client.post(pathOf(side), { rounds });
				assert.match(model.requests.splice(0).at(-1).messages.at(-1).content, /"path":"\/7"/);
			};
			const medians = await interleave(eachSide(COMPARED, run), {
				rounds: 30,
				warmUp: 6,
				pause: PAUSE_MS,
			});
			report(`AI Agent 3 with ${amount} tool(s) makes ${calls} call(s)`, medians, BASELINE);
		}
	}
}

module.exports = inFreshN8n(async (client) => {
	const model = await startModel();
	await withOrderTools((toolsOf) => compare(client, toolsOf, model)).finally(model.stop);
});
