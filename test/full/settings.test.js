// A single process whose administrator has set limits, keeps files in memory and saves no successes.
const { startN8n } = require('../../scripts/host');
const { until } = require('../../scripts/host/processes');
const { httpRequest, httpTool } = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');
const { useGates } = require('../support/gate');
const { executionsOf, tarball } = require('../support/n8n');
const { REFUSED, useReport } = require('../support/report');
const { publishServer } = require('../support/server');
const { testServerFiles } = require('../support/server-calls');
const { publishWebhook } = require('../support/server-executions');

const env = {
	N8N_CONCURRENCY_PRODUCTION_LIMIT: 2,
	EXECUTIONS_TIMEOUT: 12,
	EXECUTIONS_DATA_SAVE_ON_SUCCESS: 'none',
	N8N_DEFAULT_BINARY_DATA_MODE: 'default',
};

let own;
beforeAll(async () => (own = await startN8n({ env, tarball })));
afterAll(() => own?.stop());

describe('files', () => testServerFiles(() => own.client));

describe('the report', () => {
	const reports = useReport(() => own.client);
	test('says why a workflow that keeps the default has no calls', async () => {
		const mcp = await reports.serve([reports.own('t')], { settings: {} });
		await mcp.call('t', REFUSED);
		const [{ message, warning = message }] = await reports.report(mcp.id);
		expect(warning).toMatch(/^By default, this n8n does not save successful/);
	});
});

describe('ATDF MCP Server beside a Webhook workflow', () => {
	const newGate = useGates();
	const api = useApi(() => [200, {}]);
	const SAVING = { saveDataSuccessExecution: 'all' };
	const serverFor = (url, options) =>
		publishServer(own.client, [httpTool('post', 'Posts.', url, { method: 'POST' })], {
			version: 2,
			settings: SAVING,
			options,
		});
	const hookFor = (url) => publishWebhook(own.client, [httpRequest('Get', url)], SAVING);

	/** A call of each, which take both of n8n's places until their gates open. */
	async function heldCalls() {
		const gates = [newGate(), newGate()];
		const [hook, server] = [await hookFor(gates[0].url), await serverFor(gates[1].url)];
		const answers = Promise.all([hook.call(), server.call('post')]);
		await Promise.all(gates.map((gate) => gate.reached()));
		return { hook, server, answers, open: () => gates.forEach((gate) => gate.open()) };
	}
	const statusesOf = (...published) =>
		Promise.all(published.map(async ({ id }) => (await executionsOf(id, 1, own.client))[0].status));

	test('both wait behind the concurrency limit, and a call that waits too long never runs', async () => {
		const hook = await hookFor(`${api.url}/hook`);
		const patient = await serverFor(`${api.url}/patient`);
		const hurried = await serverFor(`${api.url}/hurried`, { timeout: 0.5 });
		const held = await heldCalls();
		const waiting = Promise.all([hook.call(), patient.call('post')]);
		expect((await hurried.call('post')).data).toMatchObject({
			message: expect.stringContaining('N8N_CONCURRENCY_PRODUCTION_LIMIT'),
			details: { solution: expect.stringContaining('Nothing was run'), retryable: true },
		});
		expect(api.requests).toEqual([]);
		held.open();
		expect(await waiting).toMatchObject([200, { status: 'success' }]);
		expect(await hurried.records(1)).toMatchObject([{ tool: 'post', status: 'error' }]);
		expect(api.requests.map(({ url }) => url).sort()).toEqual(['/hook', '/patient']);
	});

	test('EXECUTIONS_TIMEOUT ends both, and the envelope names it', async () => {
		const { hook, server, answers, open } = await heldCalls();
		const [, { data }] = await answers;
		open();
		expect(data.message).toContain('12 seconds (EXECUTIONS_TIMEOUT)');
		expect(await statusesOf(hook, server)).not.toContain('success');
	});

	test('a shutdown lets both answer and be stored, and tells a waiting call that it did not run', async () => {
		const late = await serverFor(`${api.url}/late`);
		const { hook, server, answers, open } = await heldCalls();
		const waiting = late.call('post');
		await until('the third call', async () => (await own.client.executions(late.id)).results[0]);
		const restarted = own.restart('SIGTERM');
		expect((await waiting).data.message).toMatch(/shutting down, and did not start/);
		open();
		expect(await answers).toMatchObject([200, { status: 'success' }]);
		await restarted;
		expect(await statusesOf(hook, server)).toEqual(['success', 'success']);
		expect(await server.records(1)).toMatchObject([{ tool: 'post', status: 'success' }]);
		expect(await late.records(1)).toMatchObject([{ tool: 'post', status: 'error' }]);
		expect(api.requests.map(({ url }) => url)).not.toContain('/late');
	});
});
