// Load and faults on loopback, bounded in count and time. Needs Debian's redis-server and postgresql.
const assert = require('node:assert');
const { setTimeout: sleep } = require('node:timers/promises');
const { description, INVALID, VALID } = require('../bench/hotel');
const { inFreshNode, median, round, runParts, timed } = require('../bench/measure');
const { startN8n } = require('../host');
const { until } = require('../host/processes');
const { inQueueMode } = require('../host/queue-mode');
const { newestTool, mcpServer, node, subWorkflow } = require('../host/workflows');
const jobs = require('./jobs');
const acrossRestart = require('./restart');

const CALLS = 2000;
const CLIENTS = 20;

async function mixedCalls(client) {
	const subId = await client.publish(subWorkflow('echo'));
	const serverId = await client.publish(
		mcpServer('load', [newestTool('Tool', description(), subId)]),
	);
	const times = [];
	let next = 0;
	async function caller() {
		const mcp = await client.mcp('load');
		for (let id = next++; id < CALLS; id = next++) {
			// The id comes back in the data of a valid call, and as `received` in an invalid one.
			const args =
				id % 2 === 0 ? { ...VALID, guest_name: `Guest ${id}` } : { ...VALID, guests: 100 + id };
			const call = async () => {
				const { answer, isError, text } = await mcp.call('book_room', args);
				const seen = isError ? answer?.data.details.errors[0].received : answer?.data.guest_name;
				assert.equal(seen, id % 2 === 0 ? args.guest_name : args.guests, text);
			};
			times.push(await timed(call));
		}
		await mcp.close();
	}
	const total = await timed(() => Promise.all(Array.from({ length: CLIENTS }, caller)));
	const slow = times.toSorted((a, b) => a - b)[CALLS * 0.99];
	const runs = await client.countExecutions(subId);
	assert.equal(runs, CALLS / 2);
	console.log(`  ${times.length} calls, each with its own answer; ${runs} sub-executions`);
	console.log(
		`  ${round((CALLS * 1000) / total)} calls/s, median ${round(median(times))} ms, 99th percentile ${round(slow)} ms`,
	);

	const mcp = await client.mcp('load');
	assert((await mcp.call('book_room', INVALID)).isError);
	await client.activate(
		await client.edit(
			serverId,
			({ nodes }) =>
				(nodes[0].parameters.description = description().replace('maximum: 4', 'maximum: 9')),
		),
	);
	assert(!(await mcp.call('book_room', INVALID)).isError);
	console.log('  A republished description counted on the next call');
	await mcp.close();
}

async function killWorker({ client, workers }) {
	const subId = await client.publish(
		subWorkflow(
			'slow',
			node('Wait', 'wait', 1.1, { amount: 10, unit: 'seconds' }, { webhookId: 'wait' }),
		),
	);
	await client.publish(mcpServer('kill', [newestTool('Tool', description(), subId)]));
	const mcp = await client.mcp('kill');
	const start = performance.now();
	const call = mcp
		.call('book_room', VALID, { timeout: 180_000 })
		.catch((error) => ({ text: error.message }));
	const busy = await until('a worker to take the call', () =>
		workers.find((worker) => worker.logged().includes('Worker started execution')),
	);
	await sleep(3000);
	await busy.stop('SIGKILL');
	const { text, isError } = await call;
	const { results: runs } = await client.executions(subId);
	console.log(
		`  Worker killed. After ${round((performance.now() - start) / 1000)} s the client got (isError: ${isError}): ${text}`,
	);
	console.log(
		`  The sub-workflow had started ${runs.length} time(s): ${runs.map(({ status }) => status)}`,
	);
	assert.equal((await mcp.call('book_room', VALID)).answer.status, 'success');
	console.log('  The next call succeeded on the other worker');
	await mcp.close();
}

function withTwoWorkers(run) {
	console.log('\nQueue mode, two workers, PostgreSQL and Redis');
	return inQueueMode(2, run);
}

async function inOneProcess(run, env) {
	console.log('\nSingle process, SQLite');
	const n8n = await startN8n({ env });
	await run(n8n).finally(n8n.stop);
}

const onTrigger = ({ client }) => mixedCalls(client).then(() => jobs(client));

void runParts({
	memory() {
		const heaps = inFreshNode(require.resolve('./descriptions'));
		console.log(`Heap in MB after so many descriptions: ${JSON.stringify(heaps)}`);
		assert(heaps[20_000] < heaps[5000] * 1.1, 'Memory keeps growing');
	},
	single: () => inOneProcess(onTrigger),
	queue: () => withTwoWorkers(onTrigger),
	kill: () => withTwoWorkers(killWorker),
	server: () => inOneProcess(acrossRestart),
	// With much free memory Node collects garbage late. Under this limit, anything that piles up ends n8n.
	records: () => inOneProcess(require('./records'), { NODE_OPTIONS: '--max-old-space-size=768' }),
	serverQueue: () => withTwoWorkers(acrossRestart),
});
