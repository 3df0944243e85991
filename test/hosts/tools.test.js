// Each way to run a tool, under each host. A feature works, or is refused with the version that it needs.
const { randomUUID } = require('node:crypto');
const { until } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	code,
	httpTool,
	node,
	set,
	subWorkflow,
	toolWorkflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, VENDOR_NODES, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { client, imported, isBefore, needs, tool, toolbox } = require('../support/hosts');
const { executionMode, n8n, serve } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');
const { publishEcho, publishServer } = require('../support/server');

const BOOK =
	'description: Books.\ninputs:\n  - { name: guests, type: integer, maximum: 4 }\n  - { name: tenant, type: string }';
const NO_INPUTS = 'description: Runs.\ninputs: []';
const FIXED = { fixedInputs: '{ "tenant": "A" }' };

const agents = useAgents(() => client);
const api = useApi(({ url }) =>
	url === '/0' ? [404, { message: 'No such order' }] : [200, { url }],
);
const remote = useRemoteServer(
	() => [
		{ name: 'find', inputSchema: { type: 'object', properties: { word: { type: 'string' } } } },
	],
	({ arguments: { word } }) => ({
		isError: word === 'broken',
		content: [{ type: 'text', text: `About ${word}` }],
	}),
);
const ids = {};
beforeAll(async () => {
	const publish = (...nodes) => client.publish(subWorkflow('work', ...nodes));
	ids.echo = await publishEcho(client);
	ids.fails = await publish(node('Fail', 'stopAndError', 1, { errorMessage: 'Sold out' }));
	ids.waits = await publish(
		node('Wait', 'wait', 1.1, { resume: 'webhook', options: {} }, { webhookId: randomUUID() }),
		set('Done', { approved: true }),
	);
	ids.rows = await publish(code('Rows', 'return [{ id: 1 }, { id: 2 }];'));
});

function overMcp(mcp) {
	return async (calls) => {
		const answers = [];
		for (const call of calls) answers.push((await mcp.call(...call)).answer);
		return { answers, listed: await mcp.list() };
	};
}

const underAgent = (version, keep) => async (tools) => {
	const agent = await agents.agentWith(version, tools, {
		before: keep,
		options: { maxIterations: 50 },
	});
	return async (calls) => {
		const { body, answers, offered } = await agent.ask(...calls.map((call) => [call]));
		expect(body).not.toHaveProperty('message');
		return { answers: answers(), listed: offered.map((each) => each.function) };
	};
};

/** Each publishes the tools, and gives a function that makes calls one after the other. */
const HOSTS = {
	'MCP Server Trigger': async (tools) => overMcp(await serve(tools, client)),
	'ATDF MCP Server': async (tools) => overMcp(await (await publishServer(client, tools)).connect()),
	'AI Agent 2': underAgent(2.2, (hook, agent) => [[hook, Object.assign(agent, imported(agent))]]),
	'AI Agent 3': underAgent(AGENT_3),
	...Object.fromEntries(VENDOR_NODES.map((name) => [`the ${name} node`, underAgent(name)])),
};

const success = (data) => ({ status: 'success', data });
const failure = (code, words = '') => ({
	status: 'error',
	data: { code, message: expect.stringContaining(words) },
});

/** Each case is a tool's name, its arguments and the envelope that it has to give. */
async function expectAll(play, cases) {
	const { answers } = await play(cases.map(([name, args]) => [name, args]));
	expect(answers).toMatchObject(cases.map(([, , expected]) => expected));
}

async function expectRefusal(play, name, release) {
	const { answers, listed } = await play([[name, {}]]);
	expect(answers).toMatchObject([failure('TOOL_MISCONFIGURED', needs(release))]);
	expect(listed.find((each) => each.name === name).description).toContain(needs(release));
}

/** Older versions of n8n do not put the node's name before that of a remote tool. */
const remoteName = async (play) =>
	(await play([])).listed.find(({ name }) => name.endsWith('find')).name;

describe.each(Object.keys(HOSTS))('under %s', (host) => {
	const isQueued = host === 'MCP Server Trigger' && executionMode === 'queue';
	const forToolkits = isQueued && isBefore('2.36') && '2.36';
	/** The release that this n8n would have to be, for a node to offer several tools. */
	const forSeveral = forToolkits || (host === 'AI Agent 3' && isBefore('2.24') && '2.24');
	const order = () => httpTool('order', 'Gets.', `=${api.url}/{{ $fromAI('id', '', 'number') }}`);

	test('ATDF Workflow Tool', async () => {
		const play = await HOSTS[host]([
			tool('book', ids.echo, BOOK, FIXED),
			tool('fail', ids.fails, NO_INPUTS),
			tool('wait', ids.waits, NO_INPUTS),
			tool('rows', ids.rows, NO_INPUTS),
		]);
		await expectAll(play, [
			['book', { guests: '2', tenant: 'B' }, success({ guests: 2, tenant: 'A' })],
			['book', { guests: 9 }, failure('VALIDATION_ERROR', 'guests')],
			['fail', {}, failure('TOOL_EXECUTION_FAILED', 'Sold out')],
			['wait', {}, failure('TOOL_WAITING')],
			['rows', {}, success({ items: [{ id: 1 }, { id: 2 }] })],
		]);
	});

	test('a job', async () => {
		const play = await HOSTS[host]([tool('slow', ids.waits, NO_INPUTS, { slowCalls: 'job' })]);
		if (forSeveral) return await expectRefusal(play, 'slow', forSeveral);
		const [started] = (await play([['slow', {}]])).answers;
		expect(started).toMatchObject(failure('TOOL_WAITING'));
		await client.resume(started.meta.execution_id);
		const { job } = started.data.details;
		await expectAll(play, [['slow_result', { job }, success({ approved: true })]]);
	});

	test('ATDF Toolbox', async () => {
		const play = await HOSTS[host]([
			toolbox([
				order(),
				mcpClientTool('shop', remote.url),
				toolWorkflow('flow', 'Runs.', ids.echo, { word: "={{ $fromAI('word') }}" }),
				toolWorkflow('failing', 'Fails.', ids.fails, {}),
				node('sum', `${LANGCHAIN}.toolCalculator`, 1),
				tool('book', ids.echo, BOOK, FIXED),
			]),
		]);
		if (forSeveral) return await expectRefusal(play, 'Toolbox', forSeveral);
		const find = await remoteName(play);
		await expectAll(play, [
			['order', { id: '1' }, success({ url: '/1' })],
			['order', { id: 2 }, success({ url: '/2' })],
			['order', {}, failure('VALIDATION_ERROR', 'id')],
			['order', { id: 0 }, failure('TOOL_EXECUTION_FAILED', 'No such order')],
			[find, { word: 'tea' }, success({ value: 'About tea' })],
			[find, { word: 'broken' }, failure('TOOL_EXECUTION_FAILED', 'About broken')],
			['flow', { word: 'tea' }, success({ word: 'tea' })],
			['failing', {}, failure('TOOL_EXECUTION_FAILED', 'Sold out')],
			['sum', { input: '2 + 2' }, success({ value: 4 })],
			['book', { guests: 2 }, success({ guests: 2, tenant: 'A' })],
		]);
	});

	if (host.startsWith('the ')) return;

	test('Search and Call', async () => {
		const play = await HOSTS[host]([toolbox([order()], {}, 'search')]);
		if (forSeveral) return await expectRefusal(play, 'Toolbox', forSeveral);
		await expectAll(play, [
			['search_tools', { query: 'order' }, success({ items: [{ name: 'order' }] })],
			['call_tool', { name: 'order', arguments: { id: 3 } }, success({ url: '/3' })],
		]);
	});

	test("a remote MCP server's failure, in a node from a newer n8n", async () => {
		const play = await HOSTS[host]([toolbox([imported(mcpClientTool('shop', remote.url), 1.9)])]);
		if (forToolkits) return await expectRefusal(play, 'Toolbox', forToolkits);
		const find = await remoteName(play);
		await expectAll(play, [
			[find, { word: 'broken' }, failure('TOOL_EXECUTION_FAILED', 'About broken')],
		]);
	});

	test('a sub-agent behind a Toolbox', async () => {
		const play = await HOSTS[host]([toolbox([agents.subAgent(3, [order()])])]);
		const rounds = JSON.stringify([[['order', { id: 7 }]]]);
		if (forToolkits) return await expectRefusal(play, 'Toolbox', forToolkits);
		if (host !== 'AI Agent 3' && isBefore('2.36'))
			return await expectAll(play, [
				['helper', { rounds }, failure('TOOL_MISCONFIGURED', needs('2.36'))],
			]);
		api.requests.length = 0;
		await expectAll(play, [['helper', { rounds }, success({ output: 'Done.' })]]);
		expect(api.requests.map(({ url }) => url)).toEqual(['/7']);
	});
});

test('AI Agent 3 pauses with its tool, and goes on with the result', async () => {
	const tools = [tool('wait', ids.waits, NO_INPUTS, { slowCalls: 'pause' })];
	const agent = await agents.agentWith(AGENT_3, tools, { responseMode: 'onReceived' });
	const latest = async (id) => (await client.executions(id)).results[0]?.id;
	const before = await latest(ids.waits);
	const rounds = [[['wait', {}]]];
	await agent.post({ rounds });
	await client.paused(await until('the agent', () => latest(agent.id)));
	expect(await latest(ids.waits)).not.toBe(before);
	await client.resume(await latest(ids.waits));
	await until('the answer', () => agents.conversation(rounds).texts.length > 0);
	expect(agents.conversation(rounds).answers()).toMatchObject([success({ approved: true })]);
});

describe('a fixed input from a header', () => {
	const headers = { tenant: 'A' };
	const book = () =>
		tool('book', ids.echo, BOOK, { fixedInputs: '={{ { tenant: $json.headers.tenant } }}' });
	const answerOf = async (mcp) => (await mcp.call('book', { guests: 1 })).answer;
	const booked = success({ guests: 1, tenant: 'A' });

	test('under ATDF MCP Server', async () => {
		const server = await publishServer(client, [book()]);
		expect(await answerOf(await server.connect({ headers }))).toMatchObject(booked);
	});

	test.each([
		[2.1, booked],
		[2, failure('TOOL_MISCONFIGURED', 'Replace it with a new one')],
	])('under the MCP Server Trigger %d', async (version, expected) => {
		const mcp = await serve([book()], n8n, { headers, version });
		expect(await answerOf(mcp)).toMatchObject(
			isBefore('2.36') ? failure('TOOL_MISCONFIGURED', needs('2.36')) : expected,
		);
	});
});
