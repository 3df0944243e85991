// A human review node for Telegram, whose messages go to an API on loopback.
const { randomUUID } = require('node:crypto');
const { until } = require('../../scripts/host/processes');
const { node, withTools } = require('../../scripts/host/workflows');
const { useApi } = require('./api');

function useReview(getClient) {
	const telegram = useApi(() => [200, { ok: true, result: { message_id: 1 } }]);
	let credentials;
	beforeAll(async () => {
		credentials = await getClient().credential('telegramApi', {
			accessToken: 't',
			baseUrl: telegram.url,
		});
	});

	const reviewed = (tools) =>
		withTools(
			node(
				'Review',
				'telegramHitlTool',
				1.2,
				{ chatId: '1', approvalOptions: { values: { approvalType: 'double' } }, options: {} },
				{ credentials, webhookId: randomUUID() },
			),
			tools,
		);

	/** Answers the next request for approval that the workflow makes, and returns its text. */
	async function decide(workflowId, approved) {
		const { body } = await until('a request for approval', () => telegram.requests.shift());
		await until('the agent to wait', async () =>
			(await getClient().executions(workflowId)).results.some(({ status }) => status === 'waiting'),
		);
		const { text, reply_markup } = JSON.parse(body);
		const { url } = reply_markup.inline_keyboard
			.flat()
			.find((button) => button.url.includes(`approved=${approved}`));
		// n8n ignores what looks like a link preview.
		await fetch(url, {
			headers: { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0' },
		});
		return text;
	}

	return { reviewed, decide, telegram, credentials: () => credentials };
}

module.exports = { useReview };
