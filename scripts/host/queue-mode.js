const { startN8n } = require('.');
const { startPostgres, startRedis } = require('./services');

/** Starts an n8n in queue mode, with PostgreSQL and Redis. It takes the settings of `startN8n`. */
async function startCluster({ env, ...settings }) {
	const started = [];
	const stop = async () => {
		for (const service of started.toReversed()) await service.stop();
	};
	try {
		started.push(await startRedis());
		started.push(await startPostgres());
		const all = Object.assign({}, ...started.map((service) => service.env), env);
		started.push(await startN8n({ ...settings, env: all }));
		return { ...started.at(-1), env: all, stop };
	} catch (error) {
		await stop();
		throw error;
	}
}

/** Calls `run` with a cluster that has so many workers. */
async function inQueueMode(workers, run) {
	const cluster = await startCluster({ workers });
	await run(cluster).finally(cluster.stop);
}

module.exports = { inQueueMode, startCluster };
