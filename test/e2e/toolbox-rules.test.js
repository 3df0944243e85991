// The rules form, partial descriptions and Fixed Inputs, on the Toolbox.
const {
	LANGCHAIN,
	atdfServer,
	atdfTool,
	chain,
	httpTool,
	node,
	subWorkflow,
	toolbox,
	withTools,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { connect, n8n, serve, testOnN8n2, unique } = require('../support/n8n');
const { newMember } = require('../support/second-user');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const api = useApi(({ url }) => [
	url.includes('missing') ? 404 : url.includes('busy') ? 504 : 200,
	{ url },
]);
const remote = useRemoteServer(
	() => [
		{
			name: 'find',
			inputSchema: {
				type: 'object',
				properties: { tenant: { type: 'string' }, limit: { type: 'number' } },
			},
		},
	],
	(call) => ({ content: [{ type: 'text', text: JSON.stringify(call.arguments) }] }),
);
const { agentWith, conversation } = useAgents(() => n8n);
beforeEach(() => (api.requests.length = 0));

const find = (description = 'Finds orders.', parameters) =>
	httpTool(
		'find',
		description,
		`=${api.url}/{{ $fromAI('tenant', 'Whose orders.') }}/{{ $fromAI('limit', 'How many.', 'number', 10) }}`,
		parameters,
	);
const rows = (...values) => ({ values });
const byName = (value) => ({ __rl: true, mode: 'name', value });
const rule = (tool, name, rules, more) => ({
	tool: byName(tool),
	name: byName(name),
	rules,
	...more,
});
const ruled = (tools, parameters) => withTools(node('Rules', 'atdfToolbox', 2, parameters), tools);
const fixing = (value, name = 'tenant') => ({ fixedInputRows: rows({ name, value }) });
const data = async (mcp, name, args) => (await mcp.call(name, args)).answer.data;

testOnN8n2.each([
	['the form', () => ruled([find()], { inputs: rows(rule('find', 'limit', { maximum: 50 })) })],
	[
		'its own Description',
		() =>
			toolbox([
				find('Finds orders.\n\nhow_to_use:\n  inputs:\n    - { name: limit, maximum: 50 }'),
			]),
	],
	[
		'Definitions',
		() =>
			toolbox([find()], {
				definitions:
					'- tool_id: find\n  how_to_use:\n    inputs:\n      - { name: limit, maximum: 50 }',
			}),
	],
])('a limit in %s leaves the rest as the node has it', async (_where, box) => {
	const mcp = await serve([box()]);
	expect(await mcp.list()).toMatchObject([
		{
			description: expect.stringMatching(/^Finds orders\./),
			inputSchema: {
				properties: {
					tenant: { type: 'string', description: 'Whose orders.' },
					limit: { type: 'number', description: 'How many.', default: 10, maximum: 50 },
				},
				required: ['tenant'],
			},
		},
	]);
	expect((await data(mcp, 'find', { tenant: 'a', limit: 51 })).details.solution).toBe(
		'Send at most 50.',
	);
	await mcp.call('find', { tenant: 'a' });
	expect(api.requests.map(({ url }) => url)).toEqual(['/a/10']);
});

testOnN8n2("the form adds to a tool's ATDF, and gives failures and what it changes", async () => {
	const atdf = 'how_to_use:\n  inputs:\n    - { name: limit, minimum: 2 }\nsynonyms: {}';
	const post = find(atdf, { method: 'POST' });
	const mcp = await serve([
		ruled([post, mcpClientTool('r', remote.url)], {
			inputs: rows(
				rule('find', 'limit', { maximum: 50 }),
				rule('r_find', 'limit', {}, { required: 'required' }),
			),
			failures: rows({ tool: byName('find'), code: 'NO_TENANT', solution: 'Ask the user.' }),
			effects: rows({ tool: byName('find'), effect: 'reads' }),
		}),
	]);
	const codeOf = async (...call) => (await data(mcp, ...call)).code;
	expect(await codeOf('find', { tenant: 'a', limit: 1 })).toBe('VALIDATION_ERROR');
	expect(await codeOf('find', { tenant: 'a', limit: 51 })).toBe('VALIDATION_ERROR');
	expect(await codeOf('r_find', {})).toBe('VALIDATION_ERROR');
	expect(await codeOf('find', { tenant: 'missing' })).toBe('NO_TENANT');
	expect((await data(mcp, 'find', { tenant: 'busy' })).details.retryable).toBe(true);
});

testOnN8n2.each([
	[rule('find', 'limt', { maximum: 5 }), /"limt".*Did you mean "limit"/],
	[rule('find', 'limit', { minimum: 9, maximum: 5 }), /limit/],
	[rule('find', 'tenant', { pattern: '(' }), /Rules have a mistake/],
])('a mistake in a rule stops only its tool: %#', async (row, message) => {
	const mcp = await serve([
		ruled([find(), node('sum', `${LANGCHAIN}.toolCalculator`, 1)], { inputs: rows(row) }),
	]);
	expect(await data(mcp, 'find', { tenant: 'a' })).toMatchObject({
		code: 'TOOL_MISCONFIGURED',
		message: expect.stringMatching(message),
	});
	expect([await data(mcp, 'sum', { input: '1+1' }), api.requests]).toEqual([{ value: 2 }, []]);
});

testOnN8n2('ATDF MCP Server has the same form and Fixed Inputs', async () => {
	const path = unique('rules');
	const parameters = {
		inputs: rows(rule('find', 'limit', { maximum: 50 })),
		effects: rows({ tool: byName('find'), effect: 'changes' }),
		options: fixing("={{ $json.headers['x-tenant'] }}"),
	};
	await n8n.publish(atdfServer(path, [find()], parameters));
	const mcp = await connect(path, { headers: { 'x-tenant': 'acme' } });
	const [{ inputSchema, annotations }] = await mcp.list();
	expect([Object.keys(inputSchema.properties), annotations.destructiveHint]).toEqual([
		['limit'],
		true,
	]);
	expect((await data(mcp, 'find', { limit: 51 })).code).toBe('VALIDATION_ERROR');
	expect(await data(mcp, 'find', { tenant: 'rival' })).toEqual({ url: '/acme/10' });
	expect((await data(await connect(path), 'find', { tenant: 'rival' })).code).toBe(
		'TOOL_MISCONFIGURED',
	);
});

describe('Fixed Inputs', () => {
	const header = "={{ $json.headers['x-tenant'] }}";
	const forAcme = { headers: { 'x-tenant': 'acme' } };

	testOnN8n2.each([
		['rows', fixing(header)],
		['JSON', { fixedInputs: "={{ { tenant: $json.headers['x-tenant'] } }}" }],
	])(
		'as %s, they are hidden and replaced in each tool that has the input',
		async (_form, options) => {
			const own = atdfTool(
				'own',
				'description: d\ninputs: { tenant: str }',
				await n8n.publish(subWorkflow('echo')),
			);
			const nested = toolbox([mcpClientTool('r', remote.url)], {}, { name: 'Inner' });
			const other = httpTool('other', 'Gets.', `${api.url}/other`);
			const mcp = await serve([toolbox([find(), own, nested, other], options)], n8n, forAcme);
			expect(JSON.stringify(await mcp.list())).not.toContain('tenant');
			const sent = { tenant: 'rival' };
			expect(await data(mcp, 'find', sent)).toEqual({ url: '/acme/10' });
			expect(await data(mcp, 'own', sent)).toEqual({ tenant: 'acme' });
			expect(await data(mcp, 'r_find', sent)).toEqual({ tenant: 'acme' });
			expect(await data(mcp, 'other', {})).toEqual({ url: '/other' });
		},
	);

	testOnN8n2('they hold in Search and Call mode', async () => {
		const mcp = await serve([toolbox([find()], fixing(header), { mode: 'search' })], n8n, forAcme);
		expect(JSON.stringify(await data(mcp, 'search_tools', { query: 'find' }))).not.toContain(
			'tenant',
		);
		expect(await data(mcp, 'call_tool', { name: 'find', arguments: { tenant: 'rival' } })).toEqual({
			url: '/acme/10',
		});
	});

	testOnN8n2.each([
		['a missing value', () => toolbox([find()], fixing(header)), 'find'],
		[
			"the model's argument",
			() => toolbox([find()], fixing('={{ $json.body.params.arguments.tenant }}')),
			'find',
		],
		['$fromAI', () => toolbox([find()], fixing("={{ $fromAI('tenant') }}")), 'find'],
		[
			'a name that only resembles the input',
			() => toolbox([find()], fixing('acme', 'Tenant')),
			'find',
		],
		[
			'a Toolbox in Search and Call mode behind them',
			() => toolbox([toolbox([find()], {}, { name: 'Inner', mode: 'search' })], fixing('acme')),
			'call_tool',
		],
	])('%s stops the call', async (_cause, box, name) => {
		const args = { tenant: 'rival' };
		const { code } = await data(
			await serve([box()]),
			name,
			name === 'find' ? args : { name: 'find', arguments: args },
		);
		expect([code, api.requests]).toEqual(['TOOL_MISCONFIGURED', []]);
	});

	testOnN8n2.each([
		[AGENT_3, ['/A/1', '/B/2']],
		[2.2, []],
	])('with two tenants as items, AI Agent %d sends %j', async (version, urls) => {
		const items = node('Items', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} });
		const { post } = await agentWith(version, [toolbox([find()], fixing('={{ $json.tenant }}'))], {
			before: (hook, agent) => chain(hook, items, agent),
		});
		const roundsFor = (limit) => [[['find', { tenant: 'rival', limit }]]];
		await post({
			items: [
				{ tenant: 'A', rounds: roundsFor(1) },
				{ tenant: 'B', rounds: roundsFor(2) },
			],
		});
		expect(api.requests.map(({ url }) => url).sort()).toEqual(urls);
		expect(conversation(roundsFor(1)).answers()).toHaveLength(1);
	});
});

testOnN8n2("the editor's lists are given only to a user who may read the workflow", async () => {
	const { id } = await serve([toolbox([find()])]);
	const list = async (methodName, ownWorkflow) =>
		(
			await n8n.rest('POST', '/dynamic-node-parameters/resource-locator-results', {
				nodeTypeAndVersion: { name: 'n8n-nodes-atdf.atdfToolbox', version: 2 },
				path: 'parameters.inputs.values[0].name',
				methodName,
				currentNodeParameters: { ownWorkflow, inputs: rows({ tool: byName('find') }) },
			})
		).results.map(({ value }) => value);
	expect(await list('connectedTools', id)).toEqual(['find']);
	expect(await list('toolInputs', id)).toEqual(['tenant', 'limit']);
	await expect(list('connectedTools', 'unknown')).rejects.toThrow('choose By Name');

	const member = await newMember(n8n);
	await expect(
		member.rest('POST', '/dynamic-node-parameters/resource-locator-results', {
			nodeTypeAndVersion: { name: 'n8n-nodes-atdf.atdfToolbox', version: 2 },
			path: 'parameters.testTool',
			methodName: 'connectedTools',
			currentNodeParameters: { ownWorkflow: id },
		}),
	).rejects.toThrow('choose By Name');
});
