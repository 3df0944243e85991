// The same HTTP Request tools with and without a Toolbox, on an API on loopback.
const assert = require('node:assert');
const { mcpServer, node, withTools } = require('../host/workflows');
const { eachSide, inFreshN8n, PAUSE_MS, report } = require('./in-n8n');
const { interleave } = require('./measure');
const { SIZES, withOrderTools } = require('./orders');

const toolbox = (tools, mode) => withTools(node('Toolbox', 'atdfToolbox', 2, { mode }), tools);

const BASELINE = 'Without the Toolbox';
const SIDES = {
	[BASELINE]: (tools) => tools,
	'Each Tool': (tools) => [toolbox(tools, 'each')],
	'Search and Call': (tools) => [toolbox(tools, 'search')],
};

async function compare(client, toolsOf, amount, rounds) {
	const servers = {};
	for (const [index, [side, wire]] of Object.entries(SIDES).entries()) {
		await client.publish(mcpServer(`box-${amount}-${index}`, wire(toolsOf(amount))));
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

const overMcp = inFreshN8n((client) =>
	withOrderTools(async (toolsOf) => {
		for (const [amount, rounds] of SIZES) await compare(client, toolsOf, amount, rounds);
	}),
);

module.exports = { BASELINE, overMcp, SIDES };
