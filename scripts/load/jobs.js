// Many callers with jobs at once. Each has its own tenant, and tries its neighbour's job too.
const assert = require('node:assert');
const { round, timed } = require('../bench/measure');
const { until } = require('../host/processes');
const { newestTool, mcpServer, node, subWorkflow } = require('../host/workflows');

const CLIENTS = 20;
const JOBS_EACH = 10;

module.exports = async function jobs(client) {
	const slow = node('Wait', 'wait', 1.1, { amount: 5, unit: 'seconds' }, { webhookId: 'wait' });
	const subId = await client.publish(subWorkflow('slow', slow));
	const options = {
		slowCalls: 'job',
		timeout: 0.2,
		fixedInputs: "={{ { tenant: $json.headers['x-tenant'] } }}",
	};
	await client.publish(
		mcpServer('jobs', [newestTool('t', 'description: d\ninputs: { n: int }', subId, options)]),
	);
	const callers = await Promise.all(
		Array.from({ length: CLIENTS }, (_, tenant) =>
			client.mcp('jobs', { headers: { 'x-tenant': `t${tenant}` } }),
		),
	);
	async function work(mcp, tenant) {
		const started = [];
		for (let n = 0; n < JOBS_EACH; n++) {
			const { answer, text } = await mcp.call('t', { n });
			assert.equal(answer?.data.code, 'TOOL_WAITING', text);
			started.push(answer.data.details.job);
		}
		for (const [n, job] of started.entries()) {
			const ask = async (who) => (await who.call('t_result', { job })).answer.data;
			const ended = async () => {
				const data = await ask(mcp);
				return data.code !== 'TOOL_WAITING' && data;
			};
			assert.deepEqual(await until('a job', ended, 120), { n, tenant: `t${tenant}` });
			assert.equal((await ask(callers[(tenant + 1) % CLIENTS])).code, 'JOB_NOT_FOUND');
		}
	}
	const time = await timed(() => Promise.all(callers.map(work)));
	await Promise.all(callers.map((mcp) => mcp.close()));
	const runs = await client.countExecutions(subId);
	assert.equal(runs, CLIENTS * JOBS_EACH);
	console.log(
		`  ${runs} jobs from ${CLIENTS} clients in ${round(time / 1000)} s: each ran once, reached its caller and was refused to the next`,
	);
};
