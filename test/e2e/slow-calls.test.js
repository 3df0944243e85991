const { setTimeout: sleep } = require('node:timers/promises');
const { startN8n } = require('../../scripts/host');
const { until } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	chain,
	hang,
	httpRequest,
	httpTool,
	node,
	set,
	start,
	subWorkflow,
	toolbox,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { approval, jobTool, resultOf, sleeps, testJobs, throws } = require('../support/jobs');
const { connect, executionsOf, n8n, N8N_MAJOR, serve, tarball } = require('../support/n8n');

const { agentWith, chat, conversation, subAgent } = useAgents(() => n8n);
const api = useApi(async ({ url }) => {
	await sleep(200);
	return [url === '/fails' ? 500 : 200, { url }];
});
const publish = (nodes, settings) =>
	n8n.publish({
		...subWorkflow('slow', ...nodes),
		settings: { executionOrder: 'v1', ...settings },
	});
const onN8n2 = N8N_MAJOR > 1 ? describe : describe.skip;

(N8N_MAJOR > 1 ? test.skip : test)('on n8n 1 a job says that it needs n8n 2', async () => {
	const mcp = await serve([jobTool('t', await publish([]))]);
	expect((await mcp.call('t', {})).answer.data.message).toMatch(
		/needs n8n 2.6 or later, and this is n8n 1/,
	);
});

onN8n2('jobs', () => {
	testJobs(() => n8n);

	test.each([2.2, AGENT_3])('under AI Agent %d', async (version) => {
		const { ask } = await agentWith(version, [
			jobTool('t', await publish(approval()), { timeout: 5 }),
		]);
		const [{ data, meta }] = (await ask([['t', {}]])).answers();
		await n8n.resume(meta.execution_id, { approved: 'yes' });
		expect((await ask([['t_result', { job: data.details.job }]])).answers()[0].data).toEqual({
			approved: 'yes',
		});
	});

	describe.each([false, true])(
		'with an agent inside, saving progress: %s',
		(saveExecutionProgress) => {
			const twice = (...call) => [[call], [call]];
			const get = () => httpTool('get', 'Gets.', api.url);
			const helped = twice('helper', { rounds: JSON.stringify(twice('get', {})) });

			test.each([
				['a tool', 2.2, get, twice('get', {})],
				['a sub-agent', 2.2, () => subAgent(2.2, [get()]), helped],
				['a sub-agent', AGENT_3, () => subAgent(3, [get()]), helped],
			])('that calls %s twice, in version %d', async (_, version, tool, rounds) => {
				const agent = node('Agent', `${LANGCHAIN}.agent`, version, {
					promptType: 'define',
					text: JSON.stringify(rounds),
					options: {},
				});
				const links = [
					...chain(start(), agent, set('End', { done: true })),
					[chat('Model'), agent, 'ai_languageModel'],
					...hang([tool()], agent),
				];
				const settings = { executionOrder: 'v1', saveExecutionProgress };
				const id = await n8n.publish(workflow('agent', links, { settings }));
				const mcp = await serve([jobTool('t', id, { timeout: 20 })]);
				expect((await mcp.call('t', {})).answer.data).toEqual({ done: true });
			});
		},
	);

	test.each([
		[10, 3],
		[5000, 1],
	])('Retry On Fail with %d ms between tries starts %d within Timeout', async (wait, tries) => {
		const id = await publish([httpRequest('Request', `${api.url}/fails`)]);
		const retries = { retryOnFail: true, maxTries: 3, waitBetweenTries: wait };
		const mcp = await serve([{ ...jobTool('t', id, { timeout: 5 }), ...retries }]);
		api.requests.length = 0;
		const { data, meta } = (await mcp.call('t', {})).answer;
		expect([data.details.http_status, api.requests.length]).toEqual([500, tries]);
		expect(meta.duration_ms).toBeLessThan(5000);
	});

	test('a paused job survives a restart, and a running one gets a clear answer', async () => {
		const { client, restart, stop } = await startN8n({ tarball });
		try {
			const tools = [
				jobTool('t', await client.publish(subWorkflow('paused', ...approval())), { timeout: 5 }),
				jobTool('lost', await client.publish(subWorkflow('running', sleeps(60))), {
					giveUpAfter: 0.05,
				}),
			];
			const before = await serve(tools, client);
			const [paused, running] = [
				(await before.call('t', {})).answer,
				(await before.call('lost', {})).answer,
			];
			await before.close();
			await restart('SIGKILL');
			const after = await until('the server', () =>
				connect(before.path, {}, client).catch(() => undefined),
			);
			await client.resume(paused.meta.execution_id, { approved: 'yes' });
			expect((await resultOf(after, paused.data.details.job)).data).toEqual({ approved: 'yes' });
			expect((await resultOf(after, running.data.details.job, 'lost_result')).data.code).toBe(
				'TOOL_EXECUTION_FAILED',
			);
			await after.close();
		} finally {
			await stop();
		}
	});
});

describe('pausing the agent', () => {
	const pausing = (id) => jobTool('t', id, { slowCalls: 'pause', timeout: undefined });
	const waitingOf = (id) =>
		until('a pause', async () =>
			(await n8n.executions(id)).results.find(({ status }) => status === 'waiting'),
		);

	async function answersAfter(subId, calls, verdicts, tool = pausing(subId)) {
		const { id, post } = await agentWith(AGENT_3, [tool], { responseMode: 'onReceived' });
		const rounds = [calls.map((args) => ['t', args])];
		await post({ rounds });
		for (const approved of verdicts) {
			const child = await waitingOf(subId);
			await waitingOf(id);
			expect(conversation(rounds).texts).toEqual([]);
			await n8n.resume(child.id, { approved });
			await until(
				'it to go on',
				async () =>
					!(await n8n.executions(subId)).results.some(
						(each) => each.id === child.id && each.status === 'waiting',
					),
			);
		}
		const [{ status }] = await executionsOf(id, 1, n8n, ['waiting']);
		expect(status).toBe('success');
		return conversation(rounds).answers();
	}

	onN8n2('AI Agent 3', () => {
		test('it waits for each call, and then reads envelopes', async () => {
			const subId = await publish(approval());
			expect(await answersAfter(subId, [{ n: '2' }, { n: 3 }], ['yes', 'no'])).toMatchObject([
				{
					status: 'success',
					data: { approved: 'yes' },
					meta: { tool: 't', repairs: [expect.any(String)] },
				},
				{ status: 'error', data: { code: 'DECLINED' } },
			]);
			expect(await executionsOf(subId, 2)).toHaveLength(2);
		});

		test.each([{}, { saveDataErrorExecution: 'none' }])(
			'a failure after the pause is an envelope too, with %j',
			async (settings) => {
				const subId = await publish([approval()[0], throws()], settings);
				expect(await answersAfter(subId, [{ pin: '4711' }], ['yes'])).toMatchObject([
					{ data: { message: 'Wrong [hidden]' } },
				]);
			},
		);

		test('it waits behind the Toolbox too, unless that has a Timeout', async () => {
			const subId = await publish(approval());
			expect(await answersAfter(subId, [{}], ['yes'], toolbox([pausing(subId)]))).toMatchObject([
				{ data: { approved: 'yes' } },
			]);
			const { ask } = await agentWith(AGENT_3, [toolbox([pausing(subId)], { timeout: 60 })]);
			expect((await ask([['t', {}]])).answers()[0].data.code).toBe('TOOL_WAITING');
		});
	});

	test('callers that cannot wait get a report', async () => {
		const tool = pausing(await publish(approval()));
		const { answers } = await (await agentWith(2.2, [tool])).ask([['t', {}]]);
		const { answer } = await (await serve([tool])).call('t', {});
		expect([answers()[0].data.code, answer.data.code]).toEqual(['TOOL_WAITING', 'TOOL_WAITING']);
	});
});
