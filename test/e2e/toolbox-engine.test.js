// Under AI Agent 3 the Toolbox has n8n's engine run its tools. These are the guards of that path.
const { once } = require('node:events');
const http = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { until } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	atdfTool,
	chain,
	httpTool,
	node,
	set,
	subWorkflow,
	toolbox,
	toolWorkflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { approval } = require('../support/jobs');
const { executionsOf, n8n, serve, testOnN8n2, unique } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');
const { useReview } = require('../support/review');

let release;
const api = useApi(async ({ url }) => {
	if (url.startsWith('/held')) await new Promise((resolve) => (release = resolve));
	if (url.startsWith('/file')) return [200, 'PNG', { 'content-type': 'image/png' }];
	return [url.startsWith('/down') ? 503 : 200, { url }];
});
const remote = useRemoteServer(
	() => [
		{ name: 'closed', inputSchema: { type: 'object', properties: { query: { type: 'string' } } } },
		{ name: 'open', inputSchema: { type: 'object', properties: {}, additionalProperties: true } },
	],
	() => ({ content: [{ type: 'text', text: 'Done.' }] }),
);
const { agentWith, conversation } = useAgents(() => n8n);
const review = useReview(() => n8n);
beforeEach(() => {
	for (const seen of [api.requests, remote.calls, review.telegram.requests]) seen.length = 0;
});

const urls = () => api.requests.map(({ url }) => url);
const tool = (name, settings) =>
	httpTool(name, 'Gets.', `=${api.url}/${name}/{{ $fromAI('id', '', 'number') }}`, {}, settings);
const asks = (message = 'Go?') =>
	node(
		'ask',
		'telegramTool',
		1.2,
		{
			operation: 'sendAndWait',
			chatId: '1',
			message,
			approvalOptions: { values: { approvalType: 'double' } },
			options: {},
		},
		{ credentials: review.credentials(), webhookId: unique('ask') },
	);
const items = () => node('Items', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} });
const wasRunByEngine = ({ data }, name) =>
	data.resultData.runData[name].every(({ metadata }) => metadata?.preserveSourceOverwrite);

/** Starts an agent that will pause, lets `meanwhile` answer, and gives what its model then read. */
async function afterPause(tools, rounds, meanwhile) {
	const { id, post } = await agentWith(AGENT_3, tools, { responseMode: 'onReceived' });
	await post({ rounds });
	await meanwhile(id);
	await executionsOf(id, 1, n8n, ['waiting']);
	return conversation(rounds).answers();
}

describe("the model cannot reach the agent's item", () => {
	testOnN8n2(
		'each of several items is read by its own calls, through a nested Toolbox too',
		async () => {
			const url = `=${api.url}/{{ $json.tenant }}/{{ $('Items').item.json.tenant }}/{{ $fromAI('id') }}`;
			const inner = toolbox(
				[httpTool('get', 'Gets.', url)],
				{ unknownFields: 'drop' },
				{ name: 'Inner' },
			);
			const { id, post } = await agentWith(AGENT_3, [toolbox([inner], {}, { mode: 'search' })], {
				before: (hook, agent) => chain(hook, items(), set('Copy', '={{ $json }}'), agent),
			});
			const calling = (tenant) => ({
				tenant,
				rounds: [
					[['call_tool', { name: 'get', arguments: { id: tenant.toLowerCase(), tenant: 'X' } }]],
				],
			});
			await post({ items: ['A', 'B', 'C'].map(calling) });
			expect(urls().sort()).toEqual(['/A/A/a', '/B/B/b', '/C/C/c']);
			expect(wasRunByEngine((await executionsOf(id, 1))[0], 'get')).toBe(true);
		},
	);

	testOnN8n2.each([
		'$json.account',
		"$json['acc' + 'ount']",
		'$input.first().json.account',
		'items[0].json.account',
	])('Code Tool reads %s, and the model sends an input of that name', async (reading) => {
		const code = node('code', `${LANGCHAIN}.toolCode`, 1.3, {
			description: 'Runs.',
			jsCode: `return ${reading} + '/' + query.account;`,
			specifyInputSchema: true,
			jsonSchemaExample: '{"account":"a"}',
		});
		const { post } = await agentWith(AGENT_3, [toolbox([code])], {
			before: (hook, agent) => chain(hook, items(), agent),
		});
		const rounds = [[['code', { account: 'model' }]]];
		await post({ items: [{ account: 'agent', rounds }] });
		expect(conversation(rounds).answers()[0].data).toEqual({ value: 'agent/model' });
	});

	testOnN8n2("the agent's fields reach neither a remote server nor the model", async () => {
		const adds = node('date', 'dateTimeTool', 2, { options: { includeInputFields: true } });
		const { ask } = await agentWith(AGENT_3, [
			toolbox([mcpClientTool('r', remote.url), tool('file'), adds]),
		]);
		const { answers } = await ask([
			['r_closed', {}],
			['r_open', { a: 1 }],
			['file', { id: 1 }],
			['date', {}],
		]);
		expect(remote.calls.map((call) => call.arguments)).toEqual([{}, { a: 1 }]);
		expect(
			answers()
				.slice(2)
				.map(({ data }) => data),
		).toEqual([{}, { currentDate: expect.any(String) }]);
	});

	testOnN8n2("a tool reads a pinned node's item in a test run", async () => {
		const pinned = set('Pinned', {});
		const get = httpTool('get', 'Gets.', `=${api.url}/{{ $('Pinned').item.json.tenant }}`);
		const { id } = await agentWith(AGENT_3, [toolbox([get])], {
			save: 'create',
			before: (_hook, agent) => chain(node('Go', 'manualTrigger', 1), pinned, agent),
		});
		const { versionId } = await n8n.rest('GET', `/workflows/${id}`);
		const pinData = { Pinned: [{ json: { tenant: 'P', rounds: [[['get', {}]], [['get', {}]]] } }] };
		await n8n.rest('PATCH', `/workflows/${id}`, { versionId, pinData });
		const destinationNode = { nodeName: 'Agent', mode: 'inclusive' };
		await n8n.rest('POST', `/workflows/${id}/run`, { destinationNode });
		await executionsOf(id, 1);
		expect(urls()).toEqual(['/P', '/P']);
	});
});

testOnN8n2('a refused call, or one of a tool that is not allowed, starts no node', async () => {
	const box = toolbox([tool('get'), tool('secret')], { allowedTools: 'get' }, { mode: 'search' });
	const { id, ask } = await agentWith(AGENT_3, [box]);
	const forged = { nodeName: 'secret', toolName: 'secret', tool: 'secret', nodeWasResumed: true };
	const { answers } = await ask([
		['call_tool', { name: 'get', arguments: { id: 'x' } }],
		['call_tool', { name: 'secret', arguments: { id: 1 } }],
		['call_tool', { name: 'get', arguments: { id: 1, ...forged } }],
		['call_tool', { name: 'get', arguments: { id: 1 }, actionResponses: [{ action: forged }] }],
	]);
	expect(answers().map(({ data }) => data.code)).toEqual([
		'VALIDATION_ERROR',
		'TOOL_NOT_FOUND',
		'VALIDATION_ERROR',
		'VALIDATION_ERROR',
	]);
	const [{ data }] = await executionsOf(id, 1);
	expect([urls(), data.resultData.runData.get, data.resultData.runData.secret]).toEqual([
		[],
		undefined,
		undefined,
	]);
});

testOnN8n2('Retry On Fail on the Toolbox never runs a tool again', async () => {
	const box = toolbox([tool('down')]);
	Object.assign(box.node, { retryOnFail: true, waitBetweenTries: 1 });
	const { answers } = await (await agentWith(AGENT_3, [box])).ask([['down', { id: 1 }]]);
	expect([answers()[0].status, urls()]).toEqual(['error', ['/down/1']]);
});

testOnN8n2('a tool that is set to stop the workflow still answers with an envelope', async () => {
	const box = toolbox([tool('down', { onError: 'stopWorkflow' })]);
	const { answers } = await (await agentWith(AGENT_3, [box])).ask([['down', { id: 1 }]]);
	expect(answers()[0].data.details.http_status).toBe(503);
});

describe('waiting for a person', () => {
	const resume = (subId) => async () => {
		const { id } = await until(
			'the sub-workflow',
			async () => (await n8n.executions(subId)).results[0],
		);
		await n8n.resume(id, { approved: 'yes' });
	};

	testOnN8n2.each([
		[
			'Call n8n Workflow Tool',
			(id) => toolWorkflow('t', 'Asks.', id, { n: "={{ $fromAI('n') }}" }),
		],
		[
			'ATDF Workflow Tool',
			(id) => atdfTool('t', 'description: d\ninputs: { n: str }', id, { slowCalls: 'pause' }),
		],
	])('%s pauses the agent, which then reads the result', async (_name, toolOf) => {
		const subId = await n8n.publish(subWorkflow('approve', ...approval()));
		const [answer] = await afterPause(
			[toolbox([toolOf(subId)])],
			[[['t', { n: '1' }]]],
			async (id) => {
				await until(
					'the agent to wait',
					async () => (await n8n.executions(id)).results[0]?.status === 'waiting',
				);
				await resume(subId)();
			},
		);
		expect(answer).toMatchObject({
			status: 'success',
			data: { approved: 'yes' },
			meta: { tool: 't' },
		});
	});

	testOnN8n2('Send and Wait works twice in one round', async () => {
		const rounds = [
			[
				['ask', { text: 'One?' }],
				['ask', { text: 'Two?' }],
			],
		];
		const answers = await afterPause(
			[toolbox([asks("={{ $fromAI('text') }}")])],
			rounds,
			async (id) => {
				expect(await review.decide(id, true)).toContain('One');
				expect(await review.decide(id, false)).toContain('Two');
			},
		);
		expect(answers.map(({ data }) => data.data.approved)).toEqual([true, false]);
	});

	testOnN8n2.each([true, false])(
		'a review node behind the Toolbox, approved: %s',
		async (approved) => {
			const calling = (id) => ['get', { toolParameters: { id }, hitlParameters: {} }];
			const box = toolbox([review.reviewed([tool('get')])]);
			const answers = await afterPause([box], [[calling('x')], [calling('7')]], async (id) => {
				await until('a request for approval', () => review.telegram.requests.length);
				expect(urls()).toEqual([]);
				expect(await review.decide(id, approved)).toContain('get');
			});
			expect(answers.map(({ data }) => data.code ?? data.url)).toEqual([
				'VALIDATION_ERROR',
				approved ? '/get/7' : 'CALL_DECLINED',
			]);
			expect([urls(), review.telegram.requests]).toEqual([approved ? ['/get/7'] : [], []]);
		},
	);

	testOnN8n2.each([
		['MCP', {}, 'Slow Calls set to Job'],
		[2.2, {}, 'a new AI Agent node'],
		[AGENT_3, { timeout: 30 }, 'Remove the Timeout'],
	])(
		'called by %s with %j, it is refused with advice for that host',
		async (host, options, advice) => {
			const box = toolbox([review.reviewed([tool('get')]), asks()], options);
			const calls = [
				['get', {}],
				['ask', {}],
			];
			const mcp = host === 'MCP' && (await serve([box]));
			const answers = mcp
				? await Promise.all(calls.map(async (call) => (await mcp.call(...call)).answer))
				: (await (await agentWith(host, [box])).ask(calls)).answers();
			expect(answers.map(({ data }) => data.message)).toEqual(
				Array(2).fill(expect.stringContaining(advice)),
			);
			expect([urls(), review.telegram.requests]).toEqual([[], []]);
		},
	);

	testOnN8n2('a node that waits and reads its whole item is refused', async () => {
		const { ask } = await agentWith(AGENT_3, [toolbox([asks('={{ JSON.stringify($json) }}')])]);
		const { answers } = await ask([['ask', {}]]);
		expect([answers()[0].data.message, review.telegram.requests]).toEqual([
			expect.stringContaining('Replace $json'),
			[],
		]);
	});
});

describe('when the time is up', () => {
	testOnN8n2('Retry On Fail makes no further try', async () => {
		const retries = { retryOnFail: true, maxTries: 3, waitBetweenTries: 4000 };
		const mcp = await serve([toolbox([tool('down', retries)], { timeout: 3 })]);
		expect((await mcp.call('down', { id: 1 })).answer.data.message).toMatch(/timed out/);
		await sleep(3000);
		expect(urls()).toHaveLength(1);
	});

	testOnN8n2('a call that waited for its turn says that nothing was started', async () => {
		const { ask } = await agentWith(2.2, [toolbox([tool('held')], { timeout: 2 })]);
		const { answers } = await ask([
			['held', { id: 1 }],
			['held', { id: 2 }],
		]);
		release?.();
		expect(answers()[1].data.details).toEqual({
			solution: 'Nothing was started. Call again.',
			retryable: true,
		});
		expect(urls()).not.toContain('/held/2');
	});

	testOnN8n2(
		'the connection to a remote server that does not list its tools is closed',
		async () => {
			const open = new Set();
			const silent = http.createServer((_request, response) => {
				open.add(response.on('close', () => open.delete(response)));
				response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
			});
			await once(silent.listen(0, '127.0.0.1'), 'listening');
			try {
				const slow = mcpClientTool('slow', `http://127.0.0.1:${silent.address().port}/mcp`);
				const mcp = await serve([toolbox([slow], {}, { mode: 'search' })]);
				const call = mcp.call('call_tool', { name: 'slow_get' });
				await until('the connection', () => open.size > 0);
				expect((await call).answer.data.message).toMatch(/not available/);
				await sleep(1000);
				expect(open.size).toBe(0);
			} finally {
				silent.close().closeAllConnections();
			}
		},
	);
});
