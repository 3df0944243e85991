// Who May Call, and claims as Fixed Inputs. Run in both of n8n's modes.
const fc = require('fast-check');
const { choiceOf, listTools } = require('../../core');
const { until } = require('../../scripts/host/processes');
const { httpTool, node, subWorkflow, withTools } = require('../../scripts/host/workflows');
const { useApi } = require('./api');
const { useGates } = require('./gate');
const { useIssuer } = require('./issuer');
const { as, publishWithKeys } = require('./keys');
const { mcpClientTool, useRemoteServer } = require('./remote-server');
const { publishEcho, publishServer, rpc } = require('./server');
const { tool } = require('./server-calls');

const SEED = Number(process.env.ATDF_SEED ?? 29);
const PARTNER = '={{ $json.user.claims.partner }}';
const fixPartner = { fixedInputRows: { values: [{ name: 'partner', value: PARTNER }] } };
const described = (effect, inputs = '[]') =>
	`description: Shop tool.\neffect: ${effect}\ninputs: ${inputs}`;

/** One caller's requests, the same for Each Tool and for Search and Call. `call` gives the envelope, or the protocol's error. */
function callerOf(server, headers, mode = 'each') {
	const send = async (name, args) => {
		const { result, error } = (
			await server.post(rpc('tools/call', { name, arguments: args }), headers)
		).body;
		return error ?? JSON.parse(result.content[0].text);
	};
	const list = async () =>
		mode === 'each'
			? (await server.post(rpc('tools/list'), headers)).body.result.tools
			: (await send('search_tools', { query: 'shop result', limit: 20 })).data.items;
	return {
		names: async () => (await list()).map(({ name }) => name).sort(),
		call: (name, args = {}) =>
			mode === 'each' ? send(name, args) : send('call_tool', { name, arguments: args }),
	};
}

function testRoles(getClient) {
	const api = useApi(({ url }) => [200, { url }]);
	const remote = useRemoteServer(
		() =>
			['find', 'wipe'].map((name) => ({
				name,
				description: 'Shop tool.',
				inputSchema: { type: 'object', properties: {} },
			})),
		() => ({ content: [{ type: 'text', text: 'done' }] }),
	);
	const newGate = useGates();
	const issuer = useIssuer();
	const http = (name, method = 'GET', path = '') =>
		httpTool(name, 'Shop tool.', `${path && '='}${api.url}/${name}${path}`, { method });
	const byPartner = (name) => http(name, 'GET', "/{{ $fromAI('partner') }}");
	let echo;
	beforeAll(async () => (echo = await publishEcho(getClient())));

	/** A listing is kept only for a server without expressions and remote MCP servers. */
	function shop(isKept) {
		const [get, post, query, ping, inner, orders] = [
			http('get'),
			http('post', 'POST'),
			http('query', 'POST'),
			http('ping'),
			http('inner'),
			byPartner('orders'),
		];
		const [report, refund] = [
			['report', 'reads'],
			['refund', 'changes'],
		].map(([name, effect]) => tool(name, echo, described(effect), { slowCalls: 'job' }));
		const far = mcpClientTool('far', remote.url);
		const others = isKept ? [] : [orders, far];
		const nodeOf = {
			get,
			post,
			query,
			ping,
			inner,
			report,
			refund,
			...(!isKept && { orders, far_find: far, far_wipe: far }),
		};
		const effects = { query: 'reads', ping: 'adds', ...(!isKept && { far_find: 'reads' }) };
		return {
			tools: [
				get,
				post,
				query,
				ping,
				withTools(node('Box', 'atdfToolbox', 3), [inner]),
				report,
				refund,
				...others,
			],
			nodeOf,
			reading: ['get', 'query', 'inner', 'report', 'orders', 'far_find'],
			parameters: {
				effects: {
					values: Object.entries(effects).map(([name, effect]) => ({ tool: name, effect })),
				},
				options: isKept ? {} : fixPartner,
			},
		};
	}

	function draw(names, seed) {
		const ROLES = ['r1', 'r2', 'r3'];
		const row = (may, roles) =>
			fc.record({
				role: fc.constantFrom(...roles),
				may: fc.constant(may),
				names: fc.subarray(names, { minLength: 2, maxLength: 4 }),
				isPicked: fc.boolean(),
			});
		const key = (name) =>
			fc.record({
				name: fc.constant(name),
				roles: fc.subarray(ROLES, { minLength: 1, maxLength: 2 }),
				hasClaim: fc.boolean(),
			});
		const rows = fc.tuple(
			row('read', ROLES),
			row('chosen', ROLES),
			row('chosen', [...ROLES, 'bob']),
			row('all', ['ann']),
		);
		const [drawn] = fc.sample(
			fc.record({ rows, keys: fc.tuple(...['ann', 'bob', 'cat', 'dan'].map(key)) }),
			{ seed, numRuns: 1 },
		);
		return { ...drawn, keys: [...drawn.keys, { name: 'eve', roles: [], hasClaim: true }] };
	}

	test.each([
		['each', true, SEED],
		['each', false, SEED + 1],
		['search', false, SEED + 2],
	])(
		'no caller gets more or less than its rows: mode %s, kept listing %s, seed %d',
		async (mode, isKept, seed) => {
			const { tools, nodeOf, reading, parameters } = shop(isKept);
			const names = Object.keys(nodeOf);
			const { rows, keys } = draw(names, seed);
			const values = rows.map(({ role, may, names: chosen, isPicked }) => ({
				role,
				may,
				tools: chosen.map((name) => (isPicked ? choiceOf(nodeOf[name], name) : name)),
			}));
			const server = await publishWithKeys(
				getClient(),
				keys.map(({ name, roles, hasClaim }) => ({
					name,
					roles: roles.join(),
					claims: hasClaim ? `partner=${name}` : '',
				})),
				tools,
				{ ...parameters, mode, access: { values } },
			);
			const inCatalog = listTools(await getClient().rest('GET', `/workflows/${server.id}`)).filter(
				({ name }) => /^(?!far_|search_tools|call_tool)/.test(name),
			);
			const refused = [];
			// The second round gets the listings that the first has left.
			for (const [round, { name: id, roles, hasClaim }] of [0, 1].flatMap((n) =>
				keys.map((key) => [n, key]),
			)) {
				const own = rows.filter(({ role }) => [id, ...roles].includes(role));
				const given = names.filter((name) =>
					own.some((row) =>
						({ all: names, read: reading, chosen: row.names })[row.may].includes(name),
					),
				);
				const withResults = (list) =>
					list.flatMap((name) => (/^re/.test(name) ? [name, `${name}_result`] : name)).sort();
				const usable = withResults(given.filter((name) => hasClaim || name !== 'orders'));
				const caller = callerOf(server, as(id), mode);
				expect([id, await caller.names()]).toEqual([id, usable]);
				if (round > 0) continue;
				const listed = inCatalog.filter((each) =>
					each.roles.some((role) => [id, ...roles].includes(role)),
				);
				expect(listed.map(({ name }) => name).sort()).toEqual(
					withResults(given.filter((name) => !name.startsWith('far_'))),
				);

				for (const name of withResults(names)) {
					const ran = () => api.requests.length + remote.calls.length;
					const before = ran();
					const answer = await caller.call(name, name.endsWith('_result') ? { job: '1' } : {});
					if (usable.includes(name)) {
						expect([id, name, answer.data?.code]).toEqual([
							id,
							name,
							name.endsWith('_result') ? 'JOB_NOT_FOUND' : undefined,
						]);
						expect(answer.meta.tool).toBe(name);
						if (name === 'orders') expect(answer.data.url).toBe(`/orders/${id}`);
						continue;
					}
					refused.push(`${id} ${name}`);
					expect([answer.data?.code ?? answer.code, ran()]).toEqual([
						mode === 'each' ? -32602 : 'TOOL_NOT_FOUND',
						before,
					]);
					const told = JSON.stringify(answer)
						.match(/\w+/g)
						.filter((word) => withResults(names).includes(word));
					expect(told.filter((word) => word !== name && !usable.includes(word))).toEqual([]);
				}
			}
			const records = await server.records(keys.length * (names.length + 2));
			const notAllowed = records.filter(({ code }) => code === 'TOOL_NOT_ALLOWED');
			expect(notAllowed.map((record) => `${record.caller} ${record.tool}`).sort()).toEqual(
				refused.sort(),
			);
		},
	);

	test('a job is only for the caller who started it, and only while that has the tool', async () => {
		const gate = newGate();
		const slow = await getClient().publish(subWorkflow('slow', ...gate.nodes));
		const keys = ['ann', 'bob'].map((name) => ({ name, roles: 'bot' }));
		const box = withTools(node('Box', 'atdfToolbox', 3), [
			tool('slow', slow, described('adds'), { slowCalls: 'job', timeout: 0.2 }),
		]);
		const server = await publishWithKeys(getClient(), keys, [box], {
			access: { values: [{ role: 'bot', may: 'chosen', tools: ['slow'] }] },
		});
		const [ann, bob] = keys.map(({ name }) => callerOf(server, as(name)));
		const { job } = (await ann.call('slow')).data.details;
		gate.open();
		await until(
			'the job',
			async () => (await ann.call('slow_result', { job })).status === 'success',
		);
		expect((await bob.call('slow_result', { job })).data.code).toBe('JOB_NOT_FOUND');
		await server.setKeys([{ name: 'ann' }]);
		expect((await ann.call('slow_result', { job })).code).toBe(-32602);
	});

	test('a chosen tool follows its node, and a node that takes its name gains nothing', async () => {
		const [refund, wipe] = [http('refund', 'POST'), http('wipe', 'POST')];
		const access = {
			values: [{ role: 'bot', may: 'chosen', tools: [choiceOf(refund, 'refund')] }],
		};
		const server = await publishWithKeys(getClient(), [{ name: 'bot' }], [refund, wipe], {
			access,
		});
		const bot = callerOf(server, as('bot'));
		expect(await bot.names()).toEqual(['refund']);
		const renamed = await getClient().edit(server.id, (workflow) => {
			const now = { refund: 'pay_back', wipe: 'refund' };
			for (const each of workflow.nodes) each.name = now[each.name] ?? each.name;
			workflow.connections = {
				pay_back: workflow.connections.refund,
				refund: workflow.connections.wipe,
			};
		});
		await getClient().activate(renamed);
		expect(await bot.names()).toEqual(['pay_back']);
		expect([(await bot.call('pay_back')).data.url, (await bot.call('refund')).code]).toEqual([
			'/refund',
			-32602,
		]);
	});

	test("that one remote MCP server's tool only reads says nothing of another's of that name", async () => {
		const [a, b] = ['a', 'b'].map((name) => mcpClientTool(name, remote.url));
		const server = await publishWithKeys(getClient(), [{ name: 'ann' }], [a, b], {
			access: { values: [{ role: 'ann' }] },
			effects: {
				values: [{ tool: { __rl: true, mode: 'list', value: `find@${a.id}` }, effect: 'reads' }],
			},
		});
		const ann = callerOf(server, as('ann'));
		expect([(await ann.call('a_find')).status, (await ann.call('b_find')).code]).toEqual([
			'success',
			-32602,
		]);
	});

	test.each([
		['a row of the server', fixPartner, {}],
		[
			"the server's JSON",
			{ fixedInputs: "={{ { partner: $json.user.claims.partner, region: 'eu' } }}" },
			{},
		],
		['a row of the tool', {}, fixPartner],
		[
			'an email',
			{ fixedInputRows: { values: [{ name: 'partner', value: '={{ $json.user.email }}' }] } },
			{},
		],
	])(
		'with OAuth, a caller who lacks the claim for %s loses only that tool',
		async (_, options, ofTool) => {
			const tools = [
				tool('orders', echo, described('reads', '{ partner: str }'), {
					slowCalls: 'job',
					...ofTool,
				}),
				tool('stock', echo, described('reads', '{ region: str }')),
				http('refund', 'POST'),
			];
			const access = { values: [{ role: 'partner' }, { role: 'shop.write', may: 'all' }] };
			const server = await publishServer(getClient(), tools, {
				...issuer.parameters(),
				version: 2,
				access,
				options,
			});
			const signIn = (claims) =>
				callerOf(server, { authorization: `Bearer ${issuer.tokenFor('ann', claims)}` });
			const acme = signIn({ roles: ['partner'], partner: 'acme', email: 'acme' });
			expect(await acme.names()).toEqual(['orders', 'orders_result', 'stock']);
			expect((await acme.call('orders', { partner: 'other' })).data).toEqual({ partner: 'acme' });
			const bot = signIn({ scope: 'shop.write', partner: '' });
			expect(await bot.names()).toEqual(['refund', 'stock']);
			expect((await bot.call('stock', { region: 'us' })).data.region).toBe(
				options.fixedInputs ? 'eu' : 'us',
			);
			expect((await bot.call('orders', { partner: 'acme' })).code).toBe(-32602);
			expect((await server.records(3))[2]).toMatchObject({
				code: 'TOOL_NOT_ALLOWED',
				message: expect.stringContaining('claim'),
			});
		},
	);

	test('rows give no tool where callers have no name', async () => {
		const server = await publishServer(getClient(), [http('get')], {
			access: { values: [{ may: 'all' }] },
		});
		const anyone = callerOf(server, {});
		expect([await anyone.names(), (await anyone.call('get')).code]).toEqual([[], -32602]);
	});
}

module.exports = { testRoles };
