const assert = require('node:assert');
const path = require('node:path');
const { startN8n } = require('../host');
const { newestTool, chain, mcpServer, node, webhook, workflow } = require('../host/workflows');
const { description, INVALID, STEPS, subWorkflowOf, toolOf, VALID } = require('./hotel');
const { interleave, round } = require('./measure');

/** n8n goes on saving an execution after it has answered, which must not count against the next side. */
const PAUSE_MS = 150;
const IDLE = 'Two nodes that do no work';
const BASELINE = 'IF and Set';

function report(work, medians, baseline = BASELINE) {
	console.log(`\n${work}`);
	for (const [side, time] of Object.entries(medians)) {
		console.log(
			`  ${side}: ${round(time)} ms${medians[baseline] ? `, ratio ${round(time / medians[baseline])}` : ''}`,
		);
	}
}

const eachSide = (sides, make) => Object.fromEntries(sides.map((side) => [side, make(side)]));

async function calls(client) {
	const subIds = {};
	for (const side of Object.keys(STEPS)) subIds[side] = await client.publish(subWorkflowOf(side));
	for (const [tools, rounds] of [
		[1, 60],
		[100, 60],
		[1000, 20],
	]) {
		const sides = tools < 1000 ? Object.keys(STEPS) : [BASELINE, ...Object.keys(STEPS).slice(-2)];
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
				await interleave(eachSide(sides, call), { rounds, warmUp: rounds / 5, pause: PAUSE_MS }),
			);
		}
		await Promise.all(Object.values(servers).map((server) => server.close()));
	}
}

async function jobs(client) {
	const subId = await client.publish(subWorkflowOf('ATDF Workflow Tool'));
	const servers = {};
	for (const slowCalls of ['report', 'job']) {
		await client.publish(
			mcpServer(slowCalls, [newestTool('Tool', description(), subId, { slowCalls })]),
		);
		servers[slowCalls] = await client.mcp(slowCalls);
	}
	const call = (side) => async () =>
		assert.equal((await servers[side].call('book_room', VALID)).answer.status, 'success');
	const medians = await interleave(eachSide(Object.keys(servers), call), {
		rounds: 60,
		warmUp: 12,
		pause: PAUSE_MS,
	});
	report('A quick call, by Slow Calls', medians, 'report');
	await Promise.all(Object.values(servers).map((server) => server.close()));
}

/** Every side answers with one small value, so that sending results back is not what is measured. */
async function items(client) {
	const sides = [BASELINE, 'Code', 'Validate and Standard Output', IDLE];
	for (const [index, side] of sides.entries()) {
		const [hook, split] = [
			webhook(`items-${index}`, {
				options: { responsePropertyName: side === IDLE ? 'guests' : 'status' },
			}),
			node('Split', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} }),
		];
		await client.publish(
			workflow(side, [
				[hook, split],
				...(STEPS[side]?.(split) ?? chain(split, node('A', 'noOp', 1), node('B', 'noOp', 1))),
			]),
		);
	}
	for (const amount of [10_000, 100_000]) {
		const body = { items: Array(amount).fill(VALID) };
		const post = (side) => async () => {
			const { body: answer } = await client.post(`items-${sides.indexOf(side)}`, body);
			assert.equal(answer, side === IDLE ? VALID.guests : 'success');
		};
		// IF and Set would take a quarter of an hour on 100,000.
		report(
			`${amount} items`,
			await interleave(eachSide(amount > 10_000 ? sides.slice(2) : sides, post), {
				rounds: 3,
				pause: 10 * PAUSE_MS,
			}),
		);
	}
}

const inFreshN8n = (run) => async () => {
	const { client, stop } = await startN8n({
		env: { N8N_PAYLOAD_SIZE_MAX: '64', N8N_CUSTOM_EXTENSIONS: path.join(__dirname, 'floor') },
	});
	await run(client).finally(stop);
};

const parts = { calls: inFreshN8n(calls), jobs: inFreshN8n(jobs), items: inFreshN8n(items) };

module.exports = { eachSide, inFreshN8n, parts, PAUSE_MS, report };
