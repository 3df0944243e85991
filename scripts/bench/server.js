// Checked calls on ATDF MCP Server, over bare calls on n8n's trigger.
const assert = require('node:assert');
const { randomUUID } = require('node:crypto');
const { startN8n } = require('../host');
const { inQueueMode } = require('../host/queue-mode');
const { atdfServer, mcpServer } = require('../host/workflows');
const { eachSide, inFreshN8n, PAUSE_MS, report } = require('./in-n8n');
const { interleave } = require('./measure');
const { SIZES, withOrderTools } = require('./orders');

const BASELINE = "n8n's trigger";
const IN_A_ROW = 60;

const SIDES = {
	async [BASELINE](client, path, tools, token) {
		if (!token) return mcpServer(path, tools);
		const server = mcpServer(path, tools, { authentication: 'bearerAuth' });
		const trigger = server.nodes.find(({ webhookId }) => webhookId);
		trigger.credentials = await client.credential('httpBearerAuth', { token });
		return server;
	},
	async 'ATDF MCP Server'(client, path, tools, token) {
		const credentials = token && (await client.credential('atdfServerToken', { token }));
		return atdfServer(path, tools, { version: 2, credentials });
	},
};

async function compare(client, toolsOf, [amount, rounds], mode, token, wanted) {
	const servers = {};
	for (const [side, serverOf] of Object.entries(SIDES)) {
		const path = randomUUID();
		await client.publish(await serverOf(client, path, toolsOf(amount), token));
		servers[side] = await client.mcp(path, { token });
	}
	const call = (side) => async () =>
		assert.match((await servers[side].call('get_0', { id: 7 })).text, /"path":"\/7"/);
	const list = (side) => async () => assert.equal((await servers[side].list()).length, amount);
	const calls = (side) => async () => {
		for (let made = 0; made < IN_A_ROW; made++) await call(side)();
	};
	const each = { rounds, warmUp: rounds / 5, pause: PAUSE_MS };
	const works = {
		call: ['Valid call', call, each],
		list: ['tools/list', list, each],
		row: [`${IN_A_ROW} calls in a row`, calls, { rounds: 3, pause: 1000 }],
	};
	const setting = `${amount} HTTP Request tool(s), ${mode}, ${token ? 'token' : 'no authentication'}`;
	for (const [work, make, how] of wanted.map((name) => works[name]))
		report(
			`${work}, ${setting}`,
			await interleave(eachSide(Object.keys(SIDES), make), how),
			BASELINE,
		);
	await Promise.all(Object.values(servers).map((server) => server.close()));
}

/** A case has its number of tools, whether it asks for a token, and what it measures. */
const measure = (client, mode, cases) =>
	withOrderTools(async (toolsOf) => {
		for (const [amount, hasToken, ...wanted] of cases) {
			const size = SIZES.find(([tools]) => tools === amount);
			await compare(client, toolsOf, size, mode, hasToken ? randomUUID() : undefined, wanted);
		}
	});

/** A call with the last of 200 keys, whose role has its tools from Who May Call, over one with a token. */
async function compareKeys(client, toolsOf) {
	const values = Array.from({ length: 200 }, (_, id) => ({
		name: `caller_${id}`,
		key: randomUUID(),
		roles: 'support',
		claims: `partner=${id}`,
	}));
	const token = values.at(-1).key;
	const sides = {
		'One token': { credentials: await client.credential('atdfServerToken', { token }) },
		'200 keys': {
			authentication: 'keys',
			credentials: await client.credential('atdfServerKeys', { keys: { values } }),
			access: { values: [{ role: 'support' }, { role: 'bot', may: 'all' }] },
		},
	};
	const servers = {};
	for (const [side, parameters] of Object.entries(sides)) {
		const path = randomUUID();
		await client.publish(atdfServer(path, toolsOf(100), { version: 2, ...parameters }));
		servers[side] = await client.mcp(path, { token });
	}
	const call = (side) => async () =>
		assert.match((await servers[side].call('get_0', { id: 7 })).text, /"path":"\/7"/);
	const medians = await interleave(eachSide(Object.keys(sides), call), {
		rounds: 100,
		warmUp: 20,
		pause: PAUSE_MS,
	});
	report('Valid call, 100 HTTP Request tools', medians, 'One token');
	await Promise.all(Object.values(servers).map((server) => server.close()));
}

module.exports = {
	serverKeys: inFreshN8n((client) => withOrderTools((toolsOf) => compareKeys(client, toolsOf))),
	server: inFreshN8n((client) =>
		measure(client, 'single process', [
			[1, true, 'call', 'list', 'row'],
			[100, true, 'call', 'list'],
			[1000, true, 'call'],
			[1, false, 'call'],
		]),
	),
	async serverPool() {
		const { client, stop } = await startN8n({ env: { N8N_EXPRESSION_ENGINE_POOL_SIZE: 3 } });
		await measure(client, 'pool of 3', [
			[1, true, 'call'],
			[1, false, 'call'],
		]).finally(stop);
	},
	serverQueue: () =>
		inQueueMode(1, ({ client }) =>
			measure(client, 'queue mode', [
				[1, true, 'call'],
				[100, true, 'call'],
			]),
		),
};
