// The same HTTP Request tools with and without a Toolbox, on an API on loopback.
const assert = require('node:assert');
const { once } = require('node:events');
const http = require('node:http');
const { httpTool, mcpServer, toolbox } = require('../host/workflows');
const { eachSide, inFreshN8n, PAUSE_MS, report } = require('./in-n8n');
const { interleave } = require('./measure');

const BASELINE = 'Without the Toolbox';
const SIDES = {
	[BASELINE]: (tools) => tools,
	'Each Tool': (tools) => [toolbox(tools)],
	'Search and Call': (tools) => [toolbox(tools, {}, { mode: 'search' })],
};

async function compare(client, url, amount, rounds) {
	const servers = {};
	for (const [index, [side, wire]] of Object.entries(SIDES).entries()) {
		const tools = Array.from({ length: amount }, (_, id) =>
			httpTool(
				`get_${id}`,
				`Gets an order of shop ${id}.`,
				`=${url}/{{ $fromAI('id', 'The order.', 'number') }}`,
			),
		);
		await client.publish(mcpServer(`box-${amount}-${index}`, wire(tools)));
		servers[side] = await client.mcp(`box-${amount}-${index}`);
	}
	const call = (side) => async () => {
		const sent =
			side === 'Search and Call'
				? ['call_tool', { name: 'get_0', arguments: { id: 7 } }]
				: ['get_0', { id: 7 }];
		assert.match((await servers[side].call(...sent)).text, /"path":"\/7"/);
	};
	const list = (side) => async () =>
		assert.equal((await servers[side].list()).length, side === 'Search and Call' ? 2 : amount);
	for (const [work, make] of [
		['Valid call', call],
		['tools/list', list],
	]) {
		const medians = await interleave(eachSide(Object.keys(SIDES), make), {
			rounds,
			warmUp: rounds / 5,
			pause: PAUSE_MS,
		});
		report(`${work}, ${amount} HTTP Request tool(s)`, medians, BASELINE);
	}
	await Promise.all(Object.values(servers).map((server) => server.close()));
}

module.exports = inFreshN8n(async (client) => {
	const api = http.createServer(({ url }, response) =>
		response.setHeader('content-type', 'application/json').end(JSON.stringify({ path: url })),
	);
	await once(api.listen(0, '127.0.0.1'), 'listening');
	const url = `http://127.0.0.1:${api.address().port}`;
	try {
		for (const [amount, rounds] of [
			[1, 60],
			[100, 60],
			[1000, 20],
		])
			await compare(client, url, amount, rounds);
	} finally {
		api.close().closeAllConnections();
	}
});
