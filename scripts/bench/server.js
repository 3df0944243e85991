// Checked calls on ATDF MCP Server, over bare calls on n8n's trigger. Both ask for a bearer token.
const assert = require('node:assert');
const { randomUUID } = require('node:crypto');
const { inQueueMode } = require('../host/queue-mode');
const { atdfServer, mcpServer } = require('../host/workflows');
const { eachSide, inFreshN8n, PAUSE_MS, report } = require('./in-n8n');
const { interleave } = require('./measure');
const { SIZES, withOrderTools } = require('./orders');

const BASELINE = "n8n's trigger";

const SIDES = {
	async [BASELINE](client, path, tools, token) {
		const server = mcpServer(path, tools, { authentication: 'bearerAuth' });
		const trigger = server.nodes.find(({ webhookId }) => webhookId);
		trigger.credentials = await client.credential('httpBearerAuth', { token });
		return server;
	},
	'ATDF MCP Server': async (client, path, tools, token) =>
		atdfServer(path, tools, { credentials: await client.credential('atdfServerToken', { token }) }),
};

async function compare(client, toolsOf, [amount, rounds], mode) {
	const token = randomUUID();
	const servers = {};
	for (const [index, [side, serverOf]] of Object.entries(SIDES).entries()) {
		const path = `server-${amount}-${index}`;
		await client.publish(await serverOf(client, path, toolsOf(amount), token));
		servers[side] = await client.mcp(path, { token });
	}
	const works = {
		'Valid call': (side) => async () =>
			assert.match((await servers[side].call('get_0', { id: 7 })).text, /"path":"\/7"/),
		'tools/list': (side) => async () => assert.equal((await servers[side].list()).length, amount),
	};
	for (const [work, make] of Object.entries(works)) {
		const medians = await interleave(eachSide(Object.keys(SIDES), make), {
			rounds,
			warmUp: rounds / 5,
			pause: PAUSE_MS,
		});
		report(`${work}, ${amount} HTTP Request tool(s), ${mode}`, medians, BASELINE);
	}
	await Promise.all(Object.values(servers).map((server) => server.close()));
}

const measure = (client, sizes, mode) =>
	withOrderTools(async (toolsOf) => {
		for (const size of sizes) await compare(client, toolsOf, size, mode);
	});

module.exports = {
	server: inFreshN8n((client) => measure(client, SIZES, 'single process')),
	serverQueue: () =>
		inQueueMode(1, ({ client }) => measure(client, SIZES.slice(0, 2), 'queue mode')),
};
