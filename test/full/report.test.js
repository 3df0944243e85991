const { startN8n } = require('../../scripts/host');
const { startPostgres, startRedis } = require('../../scripts/host/services');
const { tarball } = require('../support/n8n');
const { expectEveryKindOverMcp, REFUSED, SERVERS, useReport } = require('../support/report');

let redis, postgres, queued;
beforeAll(async () => {
	redis = await startRedis();
	postgres = await startPostgres();
	const env = { ...redis.env, ...postgres.env, EXECUTIONS_DATA_SAVE_ON_SUCCESS: 'none' };
	queued = await startN8n({ env, workers: 1, tarball });
});
afterAll(async () => {
	await queued?.stop();
	await redis?.stop();
	await postgres?.stop();
});

describe('the report in queue mode, on an n8n that saves no successes by default', () => {
	const reports = useReport(() => queued.client);

	test.each(SERVERS)('counts each call of %s in a workflow that saves them', (_name, server) =>
		expectEveryKindOverMcp(reports, server),
	);

	test('says why a workflow that keeps the default has none', async () => {
		const mcp = await reports.serve([reports.own('t')], { settings: {} });
		await mcp.call('t', REFUSED);
		const [{ message, warning = message }] = await reports.report(mcp.id);
		expect(warning).toMatch(/^By default, this n8n does not save successful/);
	});
});
