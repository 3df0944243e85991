// Everything in queue mode, on one cluster with two workers, PostgreSQL and Redis.
const { until } = require('../../scripts/host/processes');
const { startCluster } = require('../../scripts/host/queue-mode');
const { httpTool, subWorkflow } = require('../../scripts/host/workflows');
const { testCallers } = require('../support/callers');
const { testChangedTrigger } = require('../support/changed-trigger');
const { installSample } = require('../support/community');
const { testScenes, useStage } = require('../support/differential');
const { databaseAct } = require('../support/differential/database');
const { ACTS } = require('../support/differential/scenes');
const { useGates } = require('../support/gate');
const { jobTool, resultOf, sleeps, testJobs } = require('../support/jobs');
const { testKeys } = require('../support/keys');
const { executionsOf, serve, tarball } = require('../support/n8n');
const { expectEveryKindOverMcp, SERVERS, useReport } = require('../support/report');
const { testResults } = require('../support/results');
const { testRoles } = require('../support/roles');
const { publishEcho, publishServer, rpc } = require('../support/server');
const { BOOK, testServerCalls, testServerFiles, tool } = require('../support/server-calls');
const { recordIn, testServerExecutions } = require('../support/server-executions');
const { testToolbox } = require('../support/toolbox');

let cluster;
const getClient = () => cluster.client;
beforeAll(async () => {
	const env = {
		N8N_DEFAULT_BINARY_DATA_MODE: 'database',
		N8N_EXPRESSION_ENGINE_COMPILE_CACHE: true,
	};
	cluster = await startCluster({ env, workers: 2, tarball, beforeStart: installSample });
});
afterAll(() => cluster?.stop());

describe('results', () => testResults(getClient));

describe('callers', () => testCallers(getClient));

describe('the Toolbox', () => testToolbox(getClient, ['MCP']));

describe('jobs', () => testJobs(getClient));

test('a changed trigger counts from the next call', () => testChangedTrigger(getClient()));

describe("the server's calls", () => testServerCalls(getClient));

describe("the server's keys", () =>
	testKeys(getClient, () =>
		[cluster.main, ...cluster.workers].map((each) => each.logged()).join(),
	));

describe("the server's roles", () => testRoles(getClient));

describe("the server's executions", () => testServerExecutions(getClient));

describe("the server's files, in the database", () => testServerFiles(getClient));

describe('the report', () => {
	const reports = useReport(getClient);
	test.each(SERVERS)('counts each call of %s', (_name, server) =>
		expectEveryKindOverMcp(reports, server),
	);
});

describe('bare and behind a Toolbox', () => {
	const database = {};
	const onPostgres = databaseAct(database);
	beforeAll(async () => {
		database.port = cluster.env.DB_POSTGRESDB_PORT;
		await onPostgres.prepare(getClient());
	});
	const keeping = (acts, keeps) =>
		acts.map((act) => ({ ...act, scenes: act.scenes.filter(keeps) }));
	// Each MCP call is a job of its own for a worker, so a second round adds nothing.
	const overMcp = keeping(ACTS, ({ rounds }) => rounds.length === 1);
	// An agent's whole run is on one worker, so queue mode changes only how a paused run goes on.
	const pausing = keeping(
		ACTS.filter(({ box }) => !box),
		({ waits, rounds, isSlow }) => isSlow || (waits && rounds.flat().length === 1),
	);
	// ATDF MCP Server runs a call in the same way in both modes, so test/e2e has its other scenes.
	testScenes(useStage(getClient), {
		'MCP Server Trigger': [onPostgres, ...overMcp],
		'ATDF MCP Server': [onPostgres],
		'Agent 2.2': [onPostgres],
		'Agent 3': [onPostgres, ...pausing],
	});
});

describe('when a worker fails', () => {
	const newGate = useGates();
	const reports = useReport(getClient);

	async function workerOf(workflowId) {
		const [{ id }] = (await getClient().executions(workflowId)).results;
		const started = `Worker started execution ${id} `;
		return cluster.workers.find((worker) => worker.logged().includes(started));
	}

	async function heldCall(options) {
		const gate = newGate();
		const post = httpTool('post', 'Posts.', gate.url, { method: 'POST' });
		const server = await publishServer(getClient(), [post], { version: 2, options });
		const answered = server.call('post');
		await gate.reached();
		return { server, answered, gate };
	}

	test('a call whose execution is stopped may have done its work', async () => {
		const { server, answered, gate } = await heldCall({ timeout: 0 });
		const [{ id }] = (await getClient().executions(server.id)).results;
		await getClient().rest('POST', `/executions/${id}/stop`);
		expect((await answered).data).toMatchObject({
			code: 'TOOL_EXECUTION_FAILED',
			details: { retryable: false },
		});
		gate.open();
	});

	test('a call that no worker takes in time never starts, keeps no secret and is counted', async () => {
		const echo = await publishEcho(getClient());
		const options = { timeout: 0.1 };
		const server = await publishServer(getClient(), [tool('book', echo, BOOK)], { options });
		const signal = (name) => cluster.workers.forEach(({ pid }) => process.kill(pid, name));
		signal('SIGSTOP');
		const { data } = await server
			.call('book', { guests: 1, pin: 'p-4711' }, { cookie: 'c-4711' })
			.finally(() => signal('SIGCONT'));
		expect(data).toMatchObject({
			message: expect.stringContaining('No worker'),
			details: { solution: expect.stringContaining('Nothing was run'), retryable: true },
		});
		const [execution] = await executionsOf(server.id, 1, getClient());
		expect(recordIn(execution)).toMatchObject({ tool: 'book', code: 'TOOL_EXECUTION_FAILED' });
		expect(JSON.stringify(execution)).not.toContain('-4711');
		expect(await getClient().countExecutions(echo)).toBe(0);
		expect(await reports.report(server.id)).toMatchObject([{ tool: 'book', failed: 1 }]);
	});

	test('a worker that is told to stop first answers and records its call', async () => {
		const { server, answered, gate } = await heldCall();
		const worker = await workerOf(server.id);
		const replaced = cluster.replaceWorker(worker, 'SIGTERM');
		await until('the shutdown', () => worker.logged().includes('SIGTERM'));
		gate.open();
		expect((await answered).status).toBe('success');
		expect(await server.records(1)).toMatchObject([{ tool: 'post', status: 'success' }]);
		await replaced;
	});

	test("a call and a job that are lost with their workers say so, and the server's listing stays", async () => {
		const slow = await getClient().publish(subWorkflow('slow', sleeps(50)));
		const mcp = await serve([jobTool('t', slow, { giveUpAfter: 0.05 })], getClient());
		const { job } = (await mcp.call('t', {})).answer.data.details;
		const { server, answered } = await heldCall({ timeout: 8 });
		const busy = new Set([await workerOf(mcp.id), await workerOf(server.id)]);
		const replaced = Promise.all([...busy].map((each) => cluster.replaceWorker(each, 'SIGKILL')));
		expect((await answered).data).toMatchObject({
			message: expect.stringContaining('worker stopped'),
			details: { retryable: false },
		});
		expect((await server.post(rpc('tools/list'))).body.result.tools).toHaveLength(1);
		await replaced;
		// n8n marks the job as crashed once it notices, and until then Give Up After decides.
		expect((await resultOf(mcp, job)).data.message).toMatch(/may have been lost|did not finish/);
		expect((await getClient().executions(slow)).results).toHaveLength(1);
	});
});
