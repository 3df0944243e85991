// Guards hold through edits in the published workflow, and the audit says what the running nodes do.
const { randomUUID } = require('node:crypto');
const fc = require('fast-check');
const { audit, describeListed, listTools, readWorkflows } = require('../../core');
const { httpTool, node, selector, withTools } = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
require('../support/arbitraries');
const { triggerInputs, withFields } = require('../support/form');
const guards = require('../support/guards');
const { connect, n8n, serve, testOnN8n2, unique } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const { HOSTS, byName, fixing, fromList, picked, queryOf, rows, rule, setQuery } = guards;

const api = useApi(({ url }) => [200, Object.fromEntries(new URL(url, api.url).searchParams)]);
const remote = useRemoteServer(
	() => [
		{ name: 'find', inputSchema: { type: 'object', properties: { limit: { type: 'number' } } } },
	],
	(call) => ({ content: [{ type: 'text', text: JSON.stringify(call.arguments) }] }),
);
const { agentWith } = useAgents(() => n8n);
beforeEach(() => (api.requests.length = 0));

const buttonTool = (name, names) => guards.buttonTool(name, names, api.url);
const acme = (name = 'tenant', tool) => ({ name, tool, value: 'acme' });

async function publish(host, tools, parameters) {
	const path = unique('guards');
	const workflow = HOSTS[host](path, tools, parameters);
	await n8n.publish(workflow);
	const mcp = await connect(path);
	return { workflow, mcp, data: async (...call) => (await mcp.call(...call)).answer.data };
}

const inputsOf = (tools) =>
	Object.fromEntries(
		tools.map(({ name, inputSchema }) => [name, Object.keys(inputSchema.properties)]),
	);

testOnN8n2.each(['Toolbox 3', 'Server 2'])(
	'%s lists, limits and fixes an input under the name of its row',
	async (host) => {
		const [orders, invoices] = [
			buttonTool('orders', ['limit', 'tenant']),
			buttonTool('invoices', ['tenant', 'status']),
		];
		const { options } = fixing(acme(fromList('tenant')));
		const { mcp, data } = await publish(host, [orders, invoices], {
			inputs: rows(rule(picked(orders), 'limit', { maximum: 50 })),
			options: { ...options, unknownFields: 'keep' },
		});
		expect(inputsOf(await mcp.list())).toEqual({ orders: ['limit'], invoices: ['status'] });
		for (const limit of [99999, '99999'])
			expect(await data('orders', { limit })).toMatchObject({ code: 'VALIDATION_ERROR' });
		const rival = { tenant: 'rival', parameters0_Value: 'rival', parameters1_Value: 'rival' };
		expect(await data('orders', { limit: 50, ...rival })).toEqual({ limit: '50', tenant: 'acme' });
		expect(await data('invoices', { status: 'open', ...rival })).toEqual({
			tenant: 'acme',
			status: 'open',
		});
	},
);

testOnN8n2('AI Agent 3 sends the names of the rows too', async () => {
	const orders = buttonTool('orders', ['limit', 'tenant']);
	const parameters = {
		inputs: rows(rule(picked(orders), 'limit', { maximum: 50 })),
		...fixing(acme()),
	};
	const { post } = await agentWith(AGENT_3, [
		withTools(node('Toolbox', 'atdfToolbox', 3, parameters), [orders]),
	]);
	await post({
		rounds: [[['orders', { limit: 51 }]], [['orders', { limit: 5, tenant: 'rival' }]]],
	});
	expect(api.requests.map(({ url }) => url)).toEqual(['/?limit=5&tenant=acme']);
});

testOnN8n2.each(['Toolbox 2', 'Server 1'])(
	'%s follows a place to its row, and refuses one that is two rows',
	async (host) => {
		const sent = { parameters0_Value: 'rival', parameters1_Value: 'rival' };
		const orders = () => buttonTool('orders', ['sort', 'tenant']);
		const place = fixing(acme('parameters1_Value'));
		const clear = await publish(host, [orders(), buttonTool('users', ['tenant'])], place);
		expect(await clear.data('users', { parameters0_Value: 'rival' })).toEqual({ tenant: 'acme' });
		const unclear = await publish(
			host,
			[orders(), buttonTool('invoices', ['tenant', 'status'])],
			place,
		);
		for (const name of ['orders', 'invoices'])
			expect((await unclear.data(name, sent)).message).toMatch(/different rows: status, tenant/);
		const named = await publish(
			host,
			[orders(), buttonTool('invoices', ['tenant', 'status'])],
			fixing(acme()),
		);
		expect(await named.data('invoices', sent)).toEqual({ tenant: 'acme', status: 'rival' });
	},
);

testOnN8n2.each(['Toolbox 3', 'Server 2'])(
	'on %s a remote MCP server that is down is not gone',
	async (host) => {
		const local = () =>
			httpTool('local', 'Gets.', `=${api.url}/?limit={{ $fromAI('limit', '', 'number') }}`);
		const down = () => mcpClientTool('r', 'http://127.0.0.1:1/mcp');
		const up = () => mcpClientTool('r', remote.url);
		const limited = { inputs: rows(rule(byName('r_find'), 'limit', { maximum: 5 })) };
		const outcomes = [];
		for (const [server, parameters] of [
			[down, limited],
			[up, limited],
			[down, fixing(acme())],
			[up, fixing(acme())],
		]) {
			const { data } = await publish(host, [local(), server()], parameters);
			outcomes.push((await data('local', { limit: 9 })).code);
		}
		expect(outcomes).toEqual([undefined, undefined, undefined, 'TOOL_MISCONFIGURED']);
	},
);

testOnN8n2(
	'a tool that this caller may not use is not gone, and a row reaches through a Toolbox',
	async () => {
		const [orders, users] = [
			buttonTool('orders', ['limit', 'tenant']),
			buttonTool('users', ['limit']),
		];
		const inner = withTools(
			node('Inner', 'atdfToolbox', 2, { options: { allowedTools: 'users' } }),
			[orders, users],
		);
		const inputs = rows(
			rule(picked(orders), 'limit', { maximum: 5 }),
			rule(picked(users), 'limit', { maximum: 9 }),
		);
		users.name = 'people';
		inner.node.parameters.options.allowedTools = 'people';
		const { data } = await publish('Server 2', [inner], { inputs, ...fixing(acme()) });
		expect(await data('people', { limit: 9 })).toEqual({ limit: '9' });
		expect(await data('people', { limit: 10 })).toMatchObject({ code: 'VALIDATION_ERROR' });
	},
);

testOnN8n2.each([{ allowedValues: 'open, paid' }, { pattern: '^(open|paid)$' }])(
	'an input with an empty default stays optional under %j',
	async (rules) => {
		const tool = httpTool(
			'find',
			'Finds.',
			`=${api.url}/?status={{ $fromAI('status', '', 'string', '') }}`,
		);
		const { mcp, data } = await publish('Toolbox 3', [tool], {
			inputs: rows(rule(picked(tool), 'status', rules)),
		});
		expect((await mcp.list())[0].inputSchema.required).toBeUndefined();
		expect([await data('find', {}), await data('find', { status: '' })]).toEqual([
			{ status: '' },
			{ status: '' },
		]);
		expect(await data('find', { status: 'lost' })).toMatchObject({ code: 'VALIDATION_ERROR' });
	},
);

testOnN8n2(
	"ATDF Workflow Tool limits a text's value, and its workflow still gets a text",
	async () => {
		const workflowId = selector(await n8n.publish(withFields('echo', ['limit', 'note'])));
		const tool = node('find', 'atdfTool', 4, {
			workflowId,
			purpose: 'Finds.',
			triggerInputs: triggerInputs({ limit: ['string', 'How many.'], note: ['string', 'Why.'] }),
			inputs: rows(
				rule(undefined, 'limit', { maximum: 50 }),
				rule(undefined, 'note', { maxLength: 2 }),
			),
		});
		const mcp = await serve([tool]);
		const data = async (args) => (await mcp.call('find', args)).answer.data;
		expect(await data({ limit: 50, note: '99' })).toEqual({ limit: '50', note: '99' });
		expect((await data({ limit: '51', note: 'abc' })).details.errors).toHaveLength(2);
	},
);

describe('after any ordinary edits', () => {
	const INPUTS = ['limit', 'tenant', 'sort'];
	/** Each edit changes one tool. `others` are the tools beside it. */
	const EDITS = {
		'rename the node': (tool, others) => (tool.name = `${tool.name}_${others.length}x`),
		'rename an input': (tool, _others, row) =>
			setQuery(
				tool,
				queryOf(tool).map((name, at) => (at === row ? `${name}_new` : name)),
			),
		'delete a row': (tool, _others, row) =>
			setQuery(
				tool,
				queryOf(tool).filter((_name, at) => at !== row),
			),
		'reorder the rows': (tool) => setQuery(tool, queryOf(tool).toReversed()),
		'copy the node': (tool, others) =>
			others.push({
				...structuredClone(tool),
				id: randomUUID(),
				name: `${tool.name}${others.length}`,
			}),
	};
	const scenes = fc.record({
		host: fc.constantFrom(...Object.keys(HOSTS)),
		queries: fc.array(fc.shuffledSubarray(INPUTS, { minLength: 3 }), {
			minLength: 1,
			maxLength: 3,
		}),
		isByName: fc.boolean(),
		fixesOneTool: fc.boolean(),
		edits: fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(1), fc.nat(2)), {
			maxLength: 3,
		}),
	});

	/** The first tool is limited to 50, and its tenant or that of all is fixed. */
	async function play({ host, queries, isByName, fixesOneTool, edits }) {
		const tools = queries.map((names, index) => buttonTool(`tool${index}`, names));
		const isNew = ['Toolbox 3', 'Server 2'].includes(host);
		const [first] = tools;
		const pick = isByName ? byName(first.name) : isNew ? picked(first) : fromList(first.name);
		const parameters = {
			inputs: rows(rule(pick, 'limit', { maximum: 50 }, { type: isNew ? 'auto' : 'number' })),
			...fixing(acme('tenant', fixesOneTool ? pick : undefined)),
		};
		for (const [edit, tool, row] of edits) EDITS[edit](tools[tool % tools.length], tools, row);
		return { tools, first, isNew, ...(await publish(host, tools, parameters)) };
	}

	testOnN8n2(
		'no call passes a guard, and the audit has an error exactly when a tool is refused',
		async () => {
			const seen = new Set();
			const property = fc.asyncProperty(scenes, async (scene) => {
				const { tools, first, isNew, workflow, mcp, data } = await play(scene);
				const listed = inputsOf(await mcp.list());
				const catalog = listTools(workflow).map(describeListed);
				const refused = [];
				for (const tool of tools) {
					const everything = queryOf(tool).map((name, index) => [
						isNew ? name : `parameters${index}_Value`,
						'99999',
					]);
					const sent = await data(tool.name, Object.fromEntries(everything));
					seen.add(sent.code);
					if (sent.code === 'TOOL_MISCONFIGURED') {
						refused.push(tool.name);
						continue;
					}
					const small = await data(
						tool.name,
						Object.fromEntries(everything.map(([name]) => [name, '7'])),
					);
					if (tool === first) expect(sent.limit).toBeUndefined();
					if ('tenant' in small && (tool === first || !scene.fixesOneTool))
						expect(small.tenant).toBe('acme');
					expect(inputsOf(catalog)[tool.name]).toEqual(listed[tool.name]);
				}
				expect(
					catalog
						.filter(({ error }) => error)
						.map(({ name }) => name)
						.sort(),
				).toEqual(refused.sort());
				const findings = audit(readWorkflows(workflow)).filter(
					({ rule: name }) => name !== 'no-authentication',
				);
				expect(findings.some(({ severity }) => severity === 'error')).toBe(refused.length > 0);
				// A guard whose input has another name now cannot hold, and that is never passed over in silence.
				if (
					!refused.includes(first.name) &&
					!['limit', 'tenant'].every((name) => queryOf(first).includes(name))
				)
					expect(findings.map(({ message }) => message).join()).toMatch(/"(limit|tenant)"/);
			});
			await fc.assert(property, {
				numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 12),
				endOnFailure: true,
			});
			expect(seen).toEqual(new Set([undefined, 'VALIDATION_ERROR', 'TOOL_MISCONFIGURED']));
		},
	);
});
