// The differential test in queue mode, and with the Postgres node on a real database.
const { startN8n } = require('../../scripts/host');
const { startPostgres, startRedis } = require('../../scripts/host/services');
const { testScenes, useStage } = require('../support/differential');
const { databaseAct } = require('../support/differential/database');
const { ACTS } = require('../support/differential/scenes');
const { tarball } = require('../support/n8n');

const database = {};
const onPostgres = databaseAct(database);

let redis, postgres, queued;
beforeAll(async () => {
	redis = await startRedis();
	postgres = await startPostgres();
	queued = await startN8n({ env: { ...redis.env, ...postgres.env }, workers: 1, tarball });
	database.port = postgres.env.DB_POSTGRESDB_PORT;
	await onPostgres.prepare(queued.client);
});
afterAll(async () => {
	await queued?.stop();
	await redis?.stop();
	await postgres?.stop();
});

const keeping = (acts, keeps) => acts.map((act) => ({ ...act, scenes: act.scenes.filter(keeps) }));

// Each MCP call is a job of its own for a worker, so a second round adds nothing.
const overMcp = keeping(ACTS, ({ rounds }) => rounds.length === 1);
// An agent's whole run is on one worker, so queue mode changes only how a paused run goes on.
const pausing = keeping(
	ACTS.filter(({ box }) => !box),
	({ waits, rounds, isSlow }) => isSlow || (waits && rounds.flat().length === 1),
);

testScenes(
	useStage(() => queued.client),
	{
		'MCP Server Trigger': [onPostgres, ...overMcp],
		'ATDF MCP Server': [onPostgres, ...overMcp],
		'Agent 2.2': [onPostgres],
		'Agent 3': [onPostgres, ...pausing],
	},
);
