const { setTimeout: sleep } = require('node:timers/promises');
const { until } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	atdfTool,
	chain,
	httpRequest,
	node,
	set,
	subWorkflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { BOOK_ROOM, call, clean } = require('../support/cases');
const { executionsOf, n8n, N8N_MAJOR, serve, testOnN8n2 } = require('../support/n8n');

const { agentWith, conversation, model } = useAgents(() => n8n);
let echo;
beforeAll(async () => (echo = await n8n.publish(subWorkflow('echo'))));

describe.each([2.2, AGENT_3])('AI Agent %d', (version) => {
	test('the model gets the schema, and an envelope for each call', async () => {
		const { id, ask } = await agentWith(version, [atdfTool('Booking', BOOK_ROOM, echo)]);
		const { body, offered, answers } = await ask(
			[
				['book_room', { ...call, guests: 9 }],
				['book_room', { ...call, brekfast: true }],
			],
			[
				['book_room', { ...call, guests: '2', room_type: undefined, roomType: 'double' }],
				['book_room', { params: { ...call, guests: 3 } }],
			],
		);
		expect(body).toEqual({ output: 'Done.' });
		expect(offered).toMatchObject([
			{
				function: {
					name: 'book_room',
					parameters: {
						properties: {
							guests: { maximum: 4 },
							room_type: { enum: ['single', 'double', 'suite'] },
						},
					},
				},
			},
		]);
		expect(answers().map(({ data }) => data.details?.field ?? data)).toEqual([
			'guests',
			'brekfast',
			clean,
			{ ...clean, guests: 3 },
		]);

		const [{ data }] = await executionsOf(id, 1);
		const linked = data.resultData.runData.Booking.map(
			({ metadata }) => metadata?.subExecution?.executionId,
		);
		expect(linked).toEqual(answers().map(({ meta }) => meta.execution_id));
	});

	test.each(['keep', 'reject'])(
		"nothing of the agent's own item leaks or is refused, with unknown fields on %s",
		async (unknownFields) => {
			// The webhook's item has `headers`, `params`, `query` and `body`.
			const description =
				'description: d\ninputs: { n: int, query: { type: str, required: false }, header: { type: str, required: false } }';
			const { ask } = await agentWith(version, [
				atdfTool('search', description, echo, { unknownFields }),
			]);
			const { answers } = await ask([['search', { n: 1 }]], [['search', { n: 1, query: 'mine' }]]);
			expect(answers().map(({ data }) => data)).toEqual([{ n: 1 }, { n: 1, query: 'mine' }]);
		},
	);

	test('failures are envelopes, and are retried only as often as the node says', async () => {
		const fails = await n8n.publish(
			subWorkflow('fails', node('Throw', 'stopAndError', 1, { errorMessage: 'Down' })),
		);
		const retry = { retryOnFail: true, maxTries: 2, waitBetweenTries: 10 };
		const { ask } = await agentWith(version, [
			atdfTool('fails', 'description: d\ninputs: []', fails, {}, retry),
			atdfTool('broken', 'Prose.', echo),
		]);
		const { answers } = await ask([
			['fails', {}],
			['broken', {}],
		]);
		expect(answers().map(({ data }) => data.code)).toEqual([
			'TOOL_EXECUTION_FAILED',
			'TOOL_MISCONFIGURED',
		]);
		expect(await executionsOf(fails, 2)).toHaveLength(2);
	});

	test('a pause is told to the model, and the agent ends', async () => {
		const pause = await n8n.publish(
			subWorkflow(
				'pause',
				node('Wait', 'wait', 1.1, { amount: 600, unit: 'seconds' }, { webhookId: 'w' }),
			),
		);
		const { id, ask } = await agentWith(
			version,
			[atdfTool('pause', 'description: d\ninputs: []', pause)],
			{ responseMode: 'onReceived' },
		);
		await ask([['pause', {}]]);
		const [{ status }] = await executionsOf(id, 1);
		expect([status, model.requests.at(-1).messages.at(-1).content]).toEqual([
			'success',
			expect.stringContaining('TOOL_WAITING'),
		]);
	});

	test('a cancelled execution tries no more', async () => {
		const fails = await n8n.publish(
			subWorkflow('fails', node('Throw', 'stopAndError', 1, { errorMessage: 'Down' })),
		);
		const retry = { retryOnFail: true, maxTries: 5, waitBetweenTries: 4000 };
		const { id, ask } = await agentWith(
			version,
			[atdfTool('fails', 'description: d\ninputs: []', fails, {}, retry)],
			{ responseMode: 'onReceived' },
		);
		await ask([['fails', {}]]);
		await until('the first try', () => n8n.countExecutions(fails));
		const { results } = await n8n.executions(id);
		await n8n.rest('POST', `/executions/${results[0].id}/stop`);
		const tries = await n8n.countExecutions(fails);
		await sleep(retry.waitBetweenTries + 1000);
		expect(await n8n.countExecutions(fails)).toBe(tries);
	});

	test("through n8n's MCP Client Tool, the model reads a server's envelopes", async () => {
		const { path } = await serve([atdfTool('Booking', BOOK_ROOM, echo)]);
		const client = node('hotel', `${LANGCHAIN}.mcpClientTool`, 1.2, {
			endpointUrl: `${n8n.url}/mcp/${path}`,
			serverTransport: 'httpStreamable',
			options: {},
		});
		const { ask } = await agentWith(version, [client]);
		const name = N8N_MAJOR > 1 ? 'hotel_book_room' : 'book_room';
		const { texts } = await ask([[name, call]], [[name, { ...call, check_out: call.check_in }]]);
		expect(texts).toEqual([
			expect.stringMatching(/success.*Ana Ruiz/),
			expect.stringMatching(/INVALID_DATE_RANGE.*after check_in/),
		]);
	});

	test('ATDF Catalog is a tool too', async () => {
		const catalog = node('lint', 'atdfCatalogTool', 1, {
			operation: 'lint',
			definition: "={{ $fromAI('definition') }}",
		});
		const { ask } = await agentWith(version, [catalog]);
		const { texts } = await ask([
			['lint', { definition: 'description: d\ninputs: { x: intger }' }],
		]);
		expect(texts[0]).toMatch(/unreadable.*intger/);
	});
});

testOnN8n2('in a manual run, a node with issues is for the owner to fix', async () => {
	const draft = await n8n.create(subWorkflow('draft', httpRequest('Request', '')));
	const rounds = [[['t', {}]]];
	const before = (_hook, agent) =>
		chain(node('Go', 'manualTrigger', 1), set('Ask', { rounds }), agent);
	const tools = [atdfTool('t', 'description: d\ninputs: []', draft.id)];
	const { id } = await agentWith(AGENT_3, tools, { before, save: 'create' });
	await n8n.rest('POST', `/workflows/${id}/run`, { triggerToStartFrom: { name: 'Go' } });
	await executionsOf(id, 1);
	expect(conversation(rounds).answers()[0].data.code).toBe('TOOL_MISCONFIGURED');
});
