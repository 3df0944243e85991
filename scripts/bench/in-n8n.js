const assert = require('node:assert');
const { startN8n } = require('../host');
const { mcpServer, node, webhook, workflow } = require('../host/workflows');
const { INVALID, STEPS, subWorkflowOf, toolOf, VALID } = require('./hotel');
const { interleave, round } = require('./measure');

const BASELINE = 'IF and Set';

function report(work, medians) {
	console.log(`\n${work}`);
	for (const [side, time] of Object.entries(medians)) {
		console.log(
			`  ${side}: ${round(time)} ms${medians[BASELINE] ? `, ratio ${round(time / medians[BASELINE])}` : ''}`,
		);
	}
}

const eachSide = (sides, make) => Object.fromEntries(sides.map((side) => [side, make(side)]));

async function calls(client) {
	const subIds = {};
	for (const side of Object.keys(STEPS)) subIds[side] = await client.publish(subWorkflowOf(side));
	for (const [tools, rounds] of [
		[1, 200],
		[100, 200],
		[1000, 20],
	]) {
		const sides = tools < 1000 ? Object.keys(STEPS) : [BASELINE, 'ATDF Workflow Tool'];
		const servers = {};
		for (const [index, side] of sides.entries()) {
			const nodes = Array.from({ length: tools }, (_, id) => toolOf(side, subIds[side], id || ''));
			await client.publish(mcpServer(`bench-${tools}-${index}`, nodes));
			servers[side] = await client.mcp(`bench-${tools}-${index}`);
		}
		for (const [status, args] of tools === 1
			? [
					['success', VALID],
					['error', INVALID],
				]
			: [['success', VALID]]) {
			const call = (side) => async () =>
				assert.equal((await servers[side].call('book_room', args)).answer?.status, status);
			report(
				`${args === VALID ? 'Valid' : 'Invalid'} MCP call, ${tools} tool(s)`,
				await interleave(eachSide(sides, call), { rounds, warmUp: rounds / 10 }),
			);
		}
		await Promise.all(Object.values(servers).map((server) => server.close()));
	}
}

async function items(client) {
	const sides = [BASELINE, 'Code', 'Validate and Standard Output', 'No nodes'];
	for (const [index, side] of sides.entries()) {
		const [hook, split] = [
			webhook(`items-${index}`),
			node('Split', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} }),
		];
		await client.publish(workflow(side, [[hook, split], ...(STEPS[side]?.(split) ?? [])]));
	}
	for (const amount of [10_000, 100_000]) {
		const body = { items: Array(amount).fill(VALID) };
		const post = (side) => async () => {
			const { body: answer } = await client.post(`items-${sides.indexOf(side)}`, body);
			assert(side === 'No nodes' ? answer.guests : answer.status === 'success');
		};
		// IF and Set would take a quarter of an hour on 100,000.
		report(
			`${amount} items`,
			await interleave(eachSide(amount > 10_000 ? sides.slice(2) : sides, post), { rounds: 3 }),
		);
	}
}

/** `parts` names `calls`, `items` or both. Each gets a fresh n8n. */
module.exports = async (parts) => {
	for (const [name, run] of Object.entries({ calls, items })) {
		if (!parts.includes(name)) continue;
		const { client, stop } = await startN8n({ env: { N8N_PAYLOAD_SIZE_MAX: '64' } });
		await run(client).finally(stop);
	}
};
