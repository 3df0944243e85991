// Slow Calls set to Job. Run in both of n8n's modes.
const { randomUUID } = require('node:crypto');
const { until } = require('../../scripts/host/processes');
const { atdfTool, node, set, subWorkflow, toolbox } = require('../../scripts/host/workflows');
const { useGates } = require('./gate');
const { connect, executionsOf, serve } = require('./n8n');

const DESCRIPTION = `description: d
inputs: { n: { type: int, default: 1 }, pin: { type: str, required: false } }
sensitive: [pin]
outputs:
  failure:
    - { code: DECLINED, description: It was declined., when: { field: approved, equals: 'no' } }
`;
const jobTool = (name, id, options, more = '') =>
	atdfTool(name, DESCRIPTION + more, id, { slowCalls: 'job', timeout: 0.5, ...options });
const waits = (parameters) => node('Wait', 'wait', 1.1, parameters, { webhookId: randomUUID() });
const sleeps = (amount) => waits({ amount, unit: 'seconds' });
const approval = () => [
	waits({ resume: 'webhook', options: {} }),
	set('Verdict', '={{ { approved: $json.query.approved } }}'),
];
const throws = () =>
	node('Throw', 'stopAndError', 1, { errorMessage: "=Wrong {{ $('Start').first().json.pin }}" });

/** Asks until the job is no longer waiting. */
const resultOf = (mcp, job, name = 't_result') =>
	until('the result', async () => {
		const { answer } = await mcp.call(name, { job });
		return answer.data.code !== 'TOOL_WAITING' && answer;
	});

function testJobs(getClient) {
	const newGate = useGates();
	const publish = (nodes, settings) =>
		getClient().publish({
			...subWorkflow('job', ...nodes),
			settings: { executionOrder: 'v1', ...settings },
		});
	async function serverFor(nodes, options, { settings, more } = {}) {
		const subId = await publish(nodes, settings);
		return Object.assign(await serve([jobTool('t', subId, options, more)], getClient()), { subId });
	}
	async function start(mcp, args = {}, name = 't') {
		const { answer } = await mcp.call(name, args);
		expect(answer.data).toMatchObject({
			code: 'TOOL_WAITING',
			message: expect.stringContaining('Do not call it again'),
			details: { solution: expect.stringContaining(`${name}_result`) },
		});
		return { job: answer.data.details.job, id: answer.meta.execution_id };
	}

	test('a quick call answers as usual', async () => {
		const quick = { timeout: undefined };
		const mcp = await serverFor([], quick);
		expect((await mcp.list()).map(({ name }) => name)).toEqual(['t', 't_result']);
		expect((await mcp.call('t', { n: '2' })).answer).toMatchObject({
			data: { n: 2 },
			meta: { repairs: [expect.any(String)] },
		});
		expect(
			(await (await serverFor([throws()], quick)).call('t', { pin: '4711' })).answer.data.message,
		).toBe('Wrong [hidden]');
		const closed = await serverFor([], quick, { settings: { callerPolicy: 'none' } });
		expect((await closed.call('t', {})).answer.data.code).toBe('TOOL_MISCONFIGURED');
	});

	test('a slow call gives the envelope that it would have had, as often as it is asked, and runs once', async () => {
		const gate = newGate();
		const mcp = await serverFor(gate.nodes);
		const { job, id } = await start(mcp, { n: '2' });
		gate.open();
		const expected = {
			status: 'success',
			data: { n: 2 },
			meta: { tool: 't', execution_id: id, repairs: ['n: text read as a number'] },
		};
		expect(await resultOf(mcp, job)).toMatchObject(expected);
		expect(await resultOf(mcp, job)).toMatchObject(expected);
		expect(await executionsOf(mcp.subId, 1, getClient())).toHaveLength(1);
	});

	test.each([
		['a result', approval, '', { approved: 'yes' }, { approved: 'yes' }],
		['a declared failure', approval, '', { approved: 'no' }, { code: 'DECLINED' }],
		[
			'outputSchema',
			approval,
			'outputSchema: { required: [id] }',
			{ approved: 'yes' },
			{ code: 'INVALID_TOOL_RESPONSE_STRUCTURE' },
		],
		['a hidden secret', () => [approval()[0], throws()], '', {}, { message: 'Wrong [hidden]' }],
	])('after an approval: %s', async (_, nodes, more, query, data) => {
		const mcp = await serverFor(nodes(), {}, { more });
		const { job, id } = await start(mcp, { pin: '4711' });
		await getClient().paused(id);
		expect((await mcp.call('t_result', { job })).answer.data).toMatchObject({
			code: 'TOOL_WAITING',
			message: expect.stringContaining('paused'),
			details: { job, retryable: true },
		});
		await getClient().resume(id, query);
		expect((await resultOf(mcp, job)).data).toMatchObject(data);
		const { data: redacted } = await getClient().execution(id, '?redactExecutionData=true');
		expect(JSON.stringify(redacted)).not.toMatch(new RegExp(`"4711"|${job.split('.')[1]}`));
	});

	test('every row of a cut list can be read', async () => {
		const rows = Array.from({ length: 40 }, (_, id) => ({ id, text: 'x'.repeat(id * 3) }));
		const split = node('Split', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
		const mcp = await serverFor([set('Rows', { rows }), split], {
			maxBytes: 900,
			timeout: undefined,
		});
		const read = [];
		for (let next = ['t', {}]; next;) {
			const { answer, text } = await mcp.call(...next);
			expect(Buffer.byteLength(text)).toBeLessThanOrEqual(900);
			read.push(...answer.data.items);
			const { job, next_offset: offset } = answer.meta.truncated ?? {};
			next = job && ['t_result', { job, offset }];
		}
		expect(read).toEqual(rows);
		expect(await executionsOf(mcp.subId, 1, getClient())).toHaveLength(1);
	});

	test.each(['standard', 'enriched', 'problem'])(
		'every failure and every result of a cut partial failure can be read, in the %s format',
		async (errorFormat) => {
			const ids = Array.from({ length: 25 }, (_, id) => id);
			const rows = ids.flatMap((id) => [{ id, text: 'x'.repeat(60) }, { error: `No ${id}` }]);
			const split = node('Split', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
			const options = { maxBytes: 1200, errorFormat, timeout: undefined };
			const mcp = await serverFor([set('Rows', { rows }), split], options);
			const read = { results: [], failures: [] };
			for (let next = ['t', {}]; next;) {
				const { answer, text } = await mcp.call(...next);
				expect(Buffer.byteLength(text)).toBeLessThanOrEqual(1200);
				const { results, failures } = answer.data?.details ?? answer.errors[0].context;
				read.results.push(...results.map(({ id }) => id));
				read.failures.push(...failures.map(({ message }) => message));
				const { job, next_offset: offset } = answer.meta.truncated ?? {};
				next = job && ['t_result', { job, offset }];
			}
			expect(read).toEqual({ results: ids, failures: ids.map((id) => `No ${id}`) });
		},
	);

	test('a job is good only for its tool, its server and its caller', async () => {
		const gate = newGate();
		const subId = await publish(gate.nodes);
		const fixedInputs = "={{ { tenant: $json.headers['x-tenant'] } }}";
		const tools = [jobTool('t', subId, { fixedInputs }), jobTool('other', subId, { fixedInputs })];
		const as = (tenant) => ({ headers: { 'x-tenant': tenant } });
		const [own, twin] = [
			await serve(tools, getClient(), as('A')),
			await serve(tools, getClient(), as('A')),
		];
		const { job, id } = await start(own);
		gate.open();
		expect((await resultOf(own, job)).data.tenant).toBe('A');

		const secret = job.split('.')[1];
		const never = (await own.call('t_result', { job: 'never' })).answer.data;
		expect(never.code).toBe('JOB_NOT_FOUND');
		for (const [mcp, name, sent] of [
			[await connect(own.path, as('B'), getClient()), 't_result', job],
			[twin, 't_result', job],
			[own, 'other_result', job],
			...[
				id,
				`${id}.${'0'.repeat(32)}`,
				`${id - 1}.${secret}`,
				`${'9'.repeat(10)}.${secret}`,
				`x.${secret}`,
			].map((forged) => [own, 't_result', forged]),
		]) {
			const { data, meta } = (await mcp.call(name, { job: sent })).answer;
			expect([sent, data, meta.execution_id]).toEqual([sent, never, undefined]);
		}
	});

	test('an execution that was cancelled or deleted', async () => {
		const gate = newGate();
		for (const [nodes, reached] of [
			[approval(), (id) => getClient().paused(id)],
			[gate.nodes, gate.reached],
		]) {
			const mcp = await serverFor(nodes);
			const { job, id } = await start(mcp);
			await reached(id);
			await getClient().rest('POST', `/executions/${id}/stop`);
			expect((await resultOf(mcp, job)).data.message).toMatch(/cancelled/);
			await getClient().rest('POST', '/executions/delete', { ids: [id] });
			expect((await resultOf(mcp, job)).data.code).toBe('JOB_NOT_FOUND');
		}
	});

	test('an execution that is not saved', async () => {
		const settings = { saveDataSuccessExecution: 'none' };
		const quick = await serverFor([], { timeout: undefined }, { settings });
		expect((await quick.call('t', {})).answer.data.message).toMatch(/has run, but .* saves its/);
		const gate = newGate();
		const slow = await serverFor(gate.nodes, {}, { settings });
		const { job } = await start(slow);
		gate.open();
		expect((await resultOf(slow, job)).data.code).toBe('JOB_NOT_FOUND');
	});

	test('saved progress is not taken for the end', async () => {
		const mcp = await serverFor(
			[set('Early', { n: 1 }), sleeps(2), set('Late', { n: 2 })],
			{ timeout: undefined },
			{ settings: { saveExecutionProgress: true } },
		);
		expect((await mcp.call('t', {})).answer.data).toEqual({ n: 2 });
	});

	test.each(['each', 'search'])(
		'behind the Toolbox in mode %s, where allowing the tool allows its result',
		async (mode) => {
			const gate = newGate();
			const box = toolbox(
				[jobTool('t', await publish(gate.nodes))],
				{ allowedTools: 't' },
				{ mode },
			);
			const server = await serve([box], getClient());
			const mcp =
				mode === 'each'
					? server
					: { call: (name, args) => server.call('call_tool', { name, arguments: args }) };
			const { job } = await start(mcp, { n: 5 });
			gate.open();
			expect((await resultOf(mcp, job)).data).toEqual({ n: 5 });
		},
	);

	const definitions = '- tool_id: t\n  description: d\n  inputs: { n: int }';
	test.each([
		['directly', (tool) => tool, {}],
		['with Definitions', (tool) => tool, { definitions }],
		['through call_tool', (tool) => toolbox([tool], {}, { mode: 'search', name: 'Inner' }), {}],
	])("a Toolbox's shorter Timeout gives the job, %s", async (how, inside, options) => {
		const gate = newGate();
		const tool = jobTool('t', await publish(gate.nodes), { timeout: undefined });
		const server = await serve(
			[toolbox([inside(tool)], { timeout: 0.5, ...options })],
			getClient(),
		);
		const mcp = how.includes('call_tool')
			? { call: (name, args) => server.call('call_tool', { name, arguments: args }) }
			: server;
		const { job } = await start(mcp, { n: 5 });
		expect((await mcp.call('t_result', { job })).answer.data.code).toBe('TOOL_WAITING');
		gate.open();
		expect((await resultOf(mcp, job)).data).toEqual({ n: 5 });
	});
}

module.exports = { approval, jobTool, resultOf, sleeps, testJobs, throws };
