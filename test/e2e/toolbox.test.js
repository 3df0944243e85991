const { setTimeout: sleep } = require('node:timers/promises');
const { freePort } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	atdfTool,
	chain,
	httpTool,
	mcpServer,
	node,
	subWorkflow,
	toolbox,
	toolWorkflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { approval, jobTool } = require('../support/jobs');
const {
	connect,
	executionsOf,
	n8n,
	N8N_MAJOR,
	serve,
	testOnN8n2,
	unique,
} = require('../support/n8n');
const { githubTools, testPublic } = require('../support/public');
const { useReview } = require('../support/review');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const api = useApi(async ({ url }) => {
	if (url.startsWith('/slow')) await sleep(1500);
	return [200, { url }];
});
const { agentWith, conversation, subAgent } = useAgents(() => n8n);
const review = useReview(() => n8n);
const github = useRemoteServer(githubTools, ({ arguments: sent }) => ({
	content: [{ type: 'text', text: JSON.stringify({ sent }) }],
}));
const LONG_NAMES = [57, 58, 60, 62, 63].map((length) => 'tool_My_sub_'.padEnd(length, 'x'));
const wordy = useRemoteServer(
	() => LONG_NAMES.map((name) => ({ name, inputSchema: { type: 'object', properties: {} } })),
	() => ({ content: [{ type: 'text', text: 'Done.' }] }),
);
beforeEach(() => (api.requests.length = 0));

const tool = (name, description = `Does ${name}.`) =>
	httpTool(name, description, `=${api.url}/${name}/{{ $fromAI('id', '', 'number') }}`);
const shop = () => [
	tool('get_order', 'Looks up an order.'),
	tool('cancel_order', 'Cancels an order.'),
	tool('send_invoice', 'Mails a bill.'),
];
const think = (name, version) => node(name, `${LANGCHAIN}.toolThink`, version);
const names = async (mcp) => (await mcp.list()).map(({ name }) => name).sort();
const data = async (mcp, name, args) => (await mcp.call(name, args)).answer.data;
const SEARCH = { mode: 'search' };

(N8N_MAJOR > 1 ? test.skip : test)('on n8n 1 it says that it needs n8n 2', async () => {
	const mcp = await serve([toolbox(shop())]);
	expect((await data(mcp, 'Toolbox', {})).message).toMatch(
		/needs n8n 2.6 or later, and this is n8n 1/,
	);
});

testOnN8n2('with no set-up the listing is the same as without the Toolbox', async () => {
	const listing = async (tools) =>
		(await (await serve(tools)).list()).sort((a, b) => a.name.localeCompare(b.name));
	expect(await listing([toolbox(shop())])).toEqual(await listing(shop()));
});

testOnN8n2('search mode finds, runs and suggests', async () => {
	const mcp = await serve([toolbox(shop(), {}, SEARCH)]);
	expect(await names(mcp)).toEqual(['call_tool', 'search_tools']);
	expect(await data(mcp, 'search_tools', { query: 'mail the bill', limit: '1' })).toEqual({
		count: 1,
		items: [
			{
				name: 'send_invoice',
				description: 'Mails a bill.',
				inputSchema: { type: 'object', properties: { id: { type: 'number' } }, required: ['id'] },
			},
		],
	});
	const none = (await mcp.call('search_tools', { query: 'zzz' })).answer;
	expect(none.data).toEqual({ items: [], count: 0 });
	expect(none.meta.next_steps).toMatch(/other words/);
	expect(
		(await mcp.call('call_tool', { name: 'get_order', arguments: '{"id":"7"}' })).answer,
	).toMatchObject({
		data: { url: '/get_order/7' },
		meta: { tool: 'get_order' },
	});
	expect(await mcp.call('call_tool', { name: 'get_order' })).toMatchObject({
		isError: true,
		answer: { data: { details: { field: 'id' } } },
	});
	expect(await data(mcp, 'call_tool', { name: 'get_orders' })).toMatchObject({
		code: 'TOOL_NOT_FOUND',
		details: { nearest_names: ['get_order', 'cancel_order', 'send_invoice'] },
	});
});

testOnN8n2('search mode finds a tool by its tags and localizations, as they are now', async () => {
	const about = 'tags: [invoicing]\nlocalization: { es: { description: Envía la factura. } }';
	const own = atdfTool('mail', `description: Mails.\ninputs: []\n${about}`, 'unused');
	const mcp = await serve([toolbox([own, tool('other')], {}, SEARCH)]);
	const found = async (query) =>
		(await data(mcp, 'search_tools', { query })).items.map(({ name }) => name);
	expect([await found('invoicing'), await found('factura')]).toEqual([['mail'], ['mail']]);
	const retag = ({ nodes }) => {
		const { parameters } = nodes.find(({ name }) => name === 'mail');
		parameters.description = parameters.description.replace('invoicing', 'dunning');
	};
	await n8n.activate(await n8n.edit(mcp.id, retag));
	expect([await found('invoicing'), await found('dunning')]).toEqual([[], ['mail']]);
});

testOnN8n2('calls of one tool at the same time each run with their own arguments', async () => {
	const { ask } = await agentWith(2.2, [toolbox(shop(), {}, SEARCH)]);
	const { answers } = await ask(
		[1, 2, 3].map((id) => ['call_tool', { name: 'get_order', arguments: { id } }]),
	);
	expect(answers().map((answer) => answer.data.url)).toEqual([
		'/get_order/1',
		'/get_order/2',
		'/get_order/3',
	]);
});

testOnN8n2.each([
	['the Toolbox', (tools) => tools],
	['a second Toolbox', (tools) => [toolbox(tools, {}, { name: 'Inner' })]],
])('a call that timed out while it waited for its turn in %s never starts', async (_, inside) => {
	const { ask } = await agentWith(2.2, [
		toolbox(inside([tool('slow')]), { timeout: 1 }),
		tool('slow_beside'),
	]);
	// The later rounds keep the execution going until the first call has ended.
	const { texts } = await ask(
		[1, 2, 3].map((id) => ['slow', { id }]),
		[['slow_beside', { id: 1 }]],
	);
	expect(texts.slice(0, 3)).toEqual(Array(3).fill(expect.stringContaining('timed out')));
	expect(api.requests.map(({ url }) => url)).toEqual(['/slow/1', '/slow_beside/1']);
});

testOnN8n2(
	"Definitions apply to a remote server's tool whose prefix n8n has shortened",
	async () => {
		const definitions = JSON.stringify(
			LONG_NAMES.map((name) => ({ tool_id: name, description: name, inputs: [] })),
		);
		const mcp = await serve([toolbox([mcpClientTool('My sub', wordy.url)], { definitions })]);
		expect((await mcp.list()).map(({ description }) => description)).toEqual(LONG_NAMES);
	},
);

describe('Allowed Tools', () => {
	const allowedTools =
		"={{ { clerk: ['get_order'], admin: 'get_order, cancel_order' }[$json.headers['x-role']] }}";
	async function callers(settings) {
		const { path } = await serve([toolbox(shop(), { allowedTools }, settings)]);
		const as = (role) => connect(path, { headers: role ? { 'x-role': role } : {} });
		return [await as('clerk'), await as('admin'), await as()];
	}

	testOnN8n2('a tool that is not allowed is not listed or run', async () => {
		const [clerk, admin, nobody] = await callers();
		expect([await names(clerk), await names(admin), await names(nobody)]).toEqual([
			['get_order'],
			['cancel_order', 'get_order'],
			[],
		]);
		for (const mcp of [clerk, nobody])
			await expect(mcp.call('cancel_order', { id: 1 })).rejects.toThrow(/not found/);
		expect(api.requests).toEqual([]);
	});

	testOnN8n2.each([
		['["get_order", "other"]', ['get_order']],
		['other\nget_order', ['get_order']],
		['[]', []],
	])('the fixed value %j lists %j', async (fixed, expected) => {
		expect(await names(await serve([toolbox(shop(), { allowedTools: fixed })]))).toEqual(expected);
	});

	testOnN8n2('a tool that is not allowed is not found or suggested', async () => {
		const [clerk, admin, nobody] = await callers(SEARCH);
		const found = async (mcp) => (await data(mcp, 'search_tools', { query: 'order' })).count;
		expect([await found(admin), await found(clerk), await found(nobody)]).toEqual([2, 1, 0]);
		const { code, details } = await data(clerk, 'call_tool', {
			name: 'cancel_order',
			arguments: { id: 1 },
		});
		expect([code, details.nearest_names, api.requests]).toEqual([
			'TOOL_NOT_FOUND',
			['get_order'],
			[],
		]);
	});

	testOnN8n2.each([2.2, AGENT_3])(
		'the model of AI Agent %d cannot allow itself more',
		async (version) => {
			const box = toolbox(
				shop(),
				{ allowedTools: '={{ $json.name ?? $json.body.allowed }}' },
				SEARCH,
			);
			const call = (name) => ['call_tool', { name, arguments: { id: 1 } }];
			const rounds = [[call('cancel_order')], [call('get_order')]];
			await (await agentWith(version, [box])).post({ rounds, allowed: 'get_order' });
			expect(
				conversation(rounds)
					.answers()
					.map(({ data: { code, url } }) => code ?? url),
			).toEqual(['TOOL_NOT_FOUND', '/get_order/1']);
		},
	);
});

testOnN8n2(
	"under AI Agent 3 the tools behind it read the agent's item, not the model's arguments",
	async () => {
		const echo = await n8n.publish(subWorkflow('echo'));
		const box = toolbox(
			[
				httpTool(
					'http',
					'Gets.',
					`=${api.url}/{{ $json.tenant }}/{{ $('Items').item.json.tenant }}/{{ $fromAI('tool') }}`,
				),
				atdfTool('own', 'description: d\ninputs: []', echo, {
					fixedInputs: '={{ { tenant: $json.tenant } }}',
				}),
			],
			{ unknownFields: 'drop' },
		);
		const items = node('Items', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} });
		const { post } = await agentWith(AGENT_3, [box], {
			before: (hook, agent) => chain(hook, items, agent),
		});
		const rounds = [
			[
				['http', { tenant: 'X', tool: 'saw' }],
				['own', { tenant: 'X' }],
			],
		];
		await post({
			items: [
				{ tenant: 'A', rounds: [] },
				{ tenant: 'B', rounds },
			],
		});
		expect(
			conversation(rounds)
				.answers()
				.map((answer) => answer.data),
		).toEqual([{ url: '/B/B/saw' }, { tenant: 'B' }]);
	},
);

describe('faults stay local', () => {
	testOnN8n2.each([{}, SEARCH])(
		'a call of a tool whose remote server is down names the cause, with %j',
		async (settings) => {
			const down = mcpClientTool('crm', `http://127.0.0.1:${await freePort()}/mcp`);
			const mcp = await serve([toolbox([down, ...shop()], {}, settings)]);
			const call = (name, args) =>
				settings.mode ? data(mcp, 'call_tool', { name, arguments: args }) : data(mcp, name, args);
			expect((await call('crm_find_contact', {})).message).toMatch(
				/"crm" is not available, so its tools are missing/,
			);
			expect(await call('get_order', { id: 1 })).toEqual({ url: '/get_order/1' });
		},
	);

	testOnN8n2('a tool that is also connected beside the Toolbox', async () => {
		const tools = shop();
		const mcp = await serve([toolbox(tools), tools[0]]);
		expect(await names(mcp)).toEqual([
			'Toolbox_get_order',
			'cancel_order',
			'get_order',
			'send_invoice',
		]);
		expect((await data(mcp, 'Toolbox_get_order', {})).message).toMatch(/also connected beside/);
	});

	testOnN8n2.each([
		['dup', tool('dup'), node('Code', `${LANGCHAIN}.toolCode`, 1.1, { name: 'dup', jsCode: '' })],
		['thinking_tool', think('Inside', 1), think('Beside', 1)],
		['t_result', tool('t_result'), jobTool('t', 'unused')],
		['by_id', tool('by_id'), atdfTool('Own', '{ "id": "by_id", "inputs": [] }', 'unused')],
	])(
		'a tool beside the Toolbox that is named %s, unlike its node',
		async (name, inside, beside) => {
			const mcp = await serve([toolbox([inside, ...shop()]), beside]);
			expect((await data(mcp, `Toolbox_${name}`, {})).message).toMatch(/also connected beside/);
			expect(await data(mcp, 'get_order', { id: 1 })).toEqual({ url: '/get_order/1' });
		},
	);

	testOnN8n2('two Toolboxes in search mode', async () => {
		const [first, ...others] = shop();
		const mcp = await serve([
			toolbox([first], {}, { ...SEARCH, name: 'a' }),
			toolbox(others, {}, { ...SEARCH, name: 'b' }),
		]);
		expect(await data(mcp, 'b_call_tool', { name: 'cancel_order', arguments: { id: 1 } })).toEqual({
			url: '/cancel_order/1',
		});
	});

	testOnN8n2.each([
		['Продажи', 'Склад'],
		['a'.repeat(70), 'b'.repeat(70)],
	])('two Toolboxes in search mode that are named %s and %s', async (...nodeNames) => {
		const tools = shop();
		const mcp = await serve(
			nodeNames.map((name) => toolbox([tools.pop()], {}, { ...SEARCH, name })),
		);
		const callers = (await names(mcp)).filter((name) => name.endsWith('call_tool'));
		expect(callers).toEqual(['call_tool', expect.stringMatching(/^toolbox_\w{8}_call_tool$/)]);
		const call = { name: 'cancel_order', arguments: { id: 1 } };
		expect(await data(mcp, callers[1], call)).toEqual({ url: '/cancel_order/1' });
	});

	testOnN8n2.each([
		'sensitive: [n]',
		'outputSchema: { required: [id] }',
		'outputs: { failure: [{ code: NO, description: No., when: { empty: true } }] }',
	])("Definitions with %s, which a job's result would not follow", async (more) => {
		const definitions = `- tool_id: t\n  description: d\n  inputs: { n: int }\n  ${more}`;
		const inner = toolbox([jobTool('t', 'unused')], {}, { name: 'Inner' });
		const mcp = await serve([toolbox([inner], { definitions, allowedTools: 't' })]);
		expect(await names(mcp)).toEqual(['t', 't_result']);
		expect((await data(mcp, 't', { n: 1 })).message).toMatch(/in its own node/);
	});

	testOnN8n2('no tool runs unchecked while Definitions cannot be read', async () => {
		const mcp = await serve([toolbox(shop(), { definitions: 'tools: [' })]);
		expect([(await data(mcp, 'get_order', { id: 1 })).code, api.requests]).toEqual([
			'TOOL_MISCONFIGURED',
			[],
		]);
	});

	testOnN8n2('a tool that outlasts Timeout', async () => {
		const slow = await n8n.publish(
			subWorkflow(
				'slow',
				node('Wait', 'wait', 1.1, { amount: 3, unit: 'seconds' }, { webhookId: 'w' }),
			),
		);
		const mcp = await serve([
			toolbox([atdfTool('slow', 'description: d\ninputs: []', slow)], {
				timeout: 0.2,
				errorFormat: 'problem',
			}),
		]);
		expect((await mcp.call('slow', {})).answer.errors[0].title).toMatch(/timed out/);
	});
});

describe.each([2.2, 3])('AI Agent Tool %d with a sub-workflow that pauses', (version) => {
	const rounds = JSON.stringify([[['approve', {}]], [['after', { id: 1 }]]]);
	async function helperWith(approve) {
		const id = await n8n.publish(subWorkflow('approve', ...approval()));
		return toolbox([subAgent(version, [approve(id), tool('after')])]);
	}
	const n8nsOwn = (id) =>
		toolWorkflow('approve', 'Asks.', id, { n: "={{ $fromAI('n', '', 'number', 1) }}" });

	testOnN8n2('stops there over MCP', async () => {
		const mcp = await serve([await helperWith(n8nsOwn)]);
		expect([(await data(mcp, 'helper', { rounds })).code, api.requests]).toEqual([
			'TOOL_WAITING',
			[],
		]);
	});

	testOnN8n2('under AI Agent 3 the next tool does not run before the approval', async () => {
		const { id, post } = await agentWith(AGENT_3, [await helperWith(n8nsOwn)]);
		const outer = [[['helper', { rounds }]]];
		await post({ rounds: outer });
		const [{ status }] = await executionsOf(id, 1);
		const codes = conversation(outer)
			.answers()
			.map((answer) => answer.data.code);
		// Only a sub-agent of version 3 can wait.
		expect([status, codes]).toEqual(version < 3 ? ['success', ['TOOL_WAITING']] : ['waiting', []]);
		expect(api.requests).toEqual([]);
	});

	testOnN8n2('goes on when ATDF Workflow Tool has told it of the pause', async () => {
		const mcp = await serve([
			await helperWith((id) => jobTool('approve', id, { slowCalls: 'report', timeout: undefined })),
		]);
		expect(await data(mcp, 'helper', { rounds })).toEqual({ output: 'Done.' });
		expect(conversation(JSON.parse(rounds)).texts[0]).toContain('TOOL_WAITING');
	});
});

describe('human review', () => {
	testOnN8n2.each([true, false])('above the Toolbox, approved: %s', async (approved) => {
		const { id, post } = await agentWith(
			AGENT_3,
			[review.reviewed([toolbox(shop(), { unknownFields: 'drop' })])],
			{ responseMode: 'onReceived' },
		);
		// n8n hands the model's own `tool` on in place of the name that was approved.
		const rounds = [
			[['get_order', { toolParameters: { id: 7, tool: 'cancel_order' }, hitlParameters: {} }]],
		];
		await post({ rounds });
		expect(await review.decide(id, approved)).toContain('get');
		await executionsOf(id, 1, n8n, ['waiting']);
		expect(api.requests.map(({ url }) => url)).toEqual(approved ? ['/get_order/7'] : []);
	});
});

(N8N_MAJOR > 1 ? testPublic : test.skip)(
	"GitHub's tools on a remote server are checked, found and run",
	async () => {
		const path = unique('github');
		await n8n.publish(mcpServer(path, [toolbox([mcpClientTool('gh', github.url)])]));
		const each = await connect(path);
		expect(await names(each)).toEqual(
			githubTools()
				.map(({ name }) => `gh_${name}`)
				.sort(),
		);
		for (const { name, inputSchema } of githubTools().filter(
			(entry) => entry.inputSchema.required?.length,
		)) {
			const { errors } = (await data(each, `gh_${name}`, {})).details;
			const needed = inputSchema.required.filter(
				(key) => inputSchema.properties[key].default === undefined,
			);
			expect([name, errors.map(({ field }) => field).sort()]).toEqual([name, needed.sort()]);
		}
		expect(github.calls).toEqual([]);

		const searching = await serve([toolbox([mcpClientTool('gh', github.url)], {}, SEARCH)]);
		const connections = github.connections;
		await searching.list();
		expect(github.connections).toBe(connections);
		const { items } = await data(searching, 'search_tools', { query: 'ask for reviewers' });
		const found = items.find(({ name }) => name === 'gh_request_pull_request_reviewers');
		const sent = { owner: 'o', repo: 'r', pull_number: '7', reviewers: 'ana' };
		expect(await data(searching, 'call_tool', { name: found.name, arguments: sent })).toEqual({
			sent: { owner: 'o', repo: 'r', pullNumber: 7, reviewers: ['ana'] },
		});
	},
);
