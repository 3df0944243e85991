// ATDF MCP Server under load, with a restart of n8n in the middle. No client connects a second time.
const assert = require('node:assert');
const { setTimeout: sleep } = require('node:timers/promises');
const { description, VALID } = require('../bench/hotel');
const { median, round, timed } = require('../bench/measure');
const { atdfServer, newestTool, subWorkflow } = require('../host/workflows');

const CALLS = 2000;
const CLIENTS = 20;

/** Even calls are valid. The id comes back in the data of a valid call, and as `received` in an invalid one. */
async function checkedCall(mcp, id) {
	const isValid = id % 2 === 0;
	const args = isValid ? { ...VALID, guest_name: `Guest ${id}` } : { ...VALID, guests: 100 + id };
	const { answer, isError, text } = await mcp.call('book_room', args);
	const seen = isError ? answer?.data.details?.errors?.[0].received : answer?.data.guest_name;
	assert.equal(seen, isValid ? args.guest_name : args.guests, text);
}

module.exports = async function acrossRestart({ client, restart }) {
	const subId = await client.publish(subWorkflow('echo'));
	await client.publish(
		atdfServer('restart', [newestTool('Tool', description(), subId)], { version: 2 }),
	);
	const clients = await Promise.all(Array.from({ length: CLIENTS }, () => client.mcp('restart')));
	const times = [];
	const repeated = new Set();
	let next = 0;
	let restarting;
	let downtime;

	/** Only a call that met the restart may fail. It is sent again once n8n is back. */
	async function callOnce(mcp, id) {
		const wasOver = downtime !== undefined;
		try {
			times.push(await timed(() => checkedCall(mcp, id)));
		} catch (error) {
			if (!restarting || wasOver) throw error;
			repeated.add(id);
			await restarting;
			await checkedCall(mcp, id);
		}
	}
	async function caller(mcp) {
		for (let id = next++; id < CALLS; id = next++) {
			// n8n registers its webhooks a moment after it says that it is ready.
			if (id === CALLS / 2)
				restarting = timed(() => restart().then(() => sleep(2000))).then(
					(time) => (downtime = time),
				);
			await callOnce(mcp, id);
		}
	}
	const total = await timed(() => Promise.all(clients.map(caller)));
	await Promise.all(clients.map((mcp) => mcp.close()));

	const runs = await client.countExecutions(subId);
	assert(runs >= CALLS / 2 && runs <= CALLS / 2 + repeated.size, `${runs} sub-executions`);
	const slow = times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.99)];
	console.log(`  ${CALLS} calls, each with its own answer; ${runs} sub-executions`);
	console.log(
		`  The restart took ${round(downtime / 1000)} s, and ${repeated.size} calls were sent again`,
	);
	console.log(
		`  ${round((CALLS * 1000) / (total - downtime))} calls/s while n8n was up, median ${round(median(times))} ms, 99th percentile ${round(slow)} ms`,
	);
};
