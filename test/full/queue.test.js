const { startN8n } = require('../../scripts/host');
const { startPostgres, startRedis } = require('../../scripts/host/services');
const { subWorkflow } = require('../../scripts/host/workflows');
const { testCallers } = require('../support/callers');
const { testChangedTrigger } = require('../support/changed-trigger');
const { installSample } = require('../support/community');
const { testResults } = require('../support/results');
const { jobTool, resultOf, sleeps, testJobs } = require('../support/jobs');
const { testToolbox } = require('../support/toolbox');
const { serve, tarball } = require('../support/n8n');

let redis, postgres, queued;
beforeAll(async () => {
	redis = await startRedis();
	postgres = await startPostgres();
	queued = await startN8n({
		env: { ...redis.env, ...postgres.env },
		workers: 2,
		tarball,
		beforeStart: installSample,
	});
});
afterAll(async () => {
	await queued?.stop();
	await redis?.stop();
	await postgres?.stop();
});

describe('results in queue mode', () => testResults(() => queued.client));

describe('callers in queue mode', () => testCallers(() => queued.client));

describe('the Toolbox in queue mode', () => testToolbox(() => queued.client, ['MCP']));

describe('jobs in queue mode', () => testJobs(() => queued.client));

test('a changed trigger counts from the next call in queue mode', () =>
	testChangedTrigger(queued.client));

test('both workers ran them', () => {
	for (const worker of queued.workers) expect(worker.logged()).toMatch(/Worker finished execution/);
});

test('a job that is lost with its worker gets a clear answer', async () => {
	const slow = await queued.client.publish(subWorkflow('slow', sleeps(50)));
	const mcp = await serve([jobTool('t', slow, { giveUpAfter: 0.05 })], queued.client);
	const { job } = (await mcp.call('t', {})).answer.data.details;
	const [call] = (await queued.client.executions(mcp.id)).results;
	const started = `Worker started execution ${call.id} `;
	await queued.workers.find((worker) => worker.logged().includes(started)).stop('SIGKILL');
	expect((await resultOf(mcp, job)).data.message).toMatch(/may have been lost/);
	expect((await queued.client.executions(slow)).results).toHaveLength(1);
});
