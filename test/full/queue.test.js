const { startN8n } = require('../../scripts/host');
const { startRedis } = require('../../scripts/host/services');
const { testCallers } = require('../support/callers');
const { testEndings } = require('../support/endings');
const { testToolbox } = require('../support/toolbox');
const { tarball } = require('../support/n8n');

let redis, queued;
beforeAll(async () => {
	redis = await startRedis();
	queued = await startN8n({ env: redis.env, workers: 1, tarball });
});
afterAll(async () => {
	await queued?.stop();
	await redis?.stop();
});

describe('endings in queue mode', () => testEndings(() => queued.client));

describe('callers in queue mode', () => testCallers(() => queued.client));

describe('the Toolbox in queue mode', () => testToolbox(() => queued.client, ['MCP']));

test('the worker ran them', () => {
	expect(queued.workers[0].logged()).toMatch(/Worker finished execution/);
});
