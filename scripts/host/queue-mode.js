const { startN8n } = require('.');
const { startPostgres, startRedis } = require('./services');

/** Calls `run` with an n8n in queue mode that has so many workers, PostgreSQL and Redis. */
async function inQueueMode(workers, run) {
	const started = [];
	try {
		started.push(await startRedis());
		started.push(await startPostgres());
		started.push(
			await startN8n({ env: Object.assign({}, ...started.map(({ env }) => env)), workers }),
		);
		await run(started.at(-1));
	} finally {
		for (const service of started.reverse()) await service.stop();
	}
}

module.exports = { inQueueMode };
