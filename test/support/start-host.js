// The n8n for test/hosts: the one at ATDF_URL, or else a locked one in the mode that ATDF_MODE names.
const { randomUUID } = require('node:crypto');
const { startN8n } = require('../../scripts/host');
const { N8nClient } = require('../../scripts/host/client');
const { progress } = require('../../scripts/host/run');
const { startPostgres, startRedis } = require('../../scripts/host/services');

async function running(url) {
	const { ATDF_EMAIL: email = 'owner@example.com', ATDF_PASSWORD: password } = process.env;
	if (password) return { client: await N8nClient.setUp(url, { email, password }, '/login') };
	const owner = { email, password: `Test-1-${randomUUID().slice(0, 8)}` };
	const client = await N8nClient.setUp(url, owner).catch((error) => {
		throw new Error(
			`${error.message}\nIf this n8n has an owner, set ATDF_EMAIL and ATDF_PASSWORD.`,
		);
	});
	progress(`Made the owner ${email}. To run again, set ATDF_PASSWORD=${owner.password}`);
	return { client };
}

async function locked(started) {
	if (process.env.ATDF_MODE === 'queue') {
		started.unshift(await startRedis());
		started.unshift(await startPostgres());
	}
	const env = Object.assign({}, ...started.map((service) => service.env));
	started.unshift(await startN8n({ env, workers: started.length > 0 ? 1 : 0 }));
	return started[0];
}

/** The newest version of each node type. */
async function versionsOn({ url, cookie }) {
	const types = await (
		await fetch(`${url}/types/nodes.json`, { headers: { cookie, connection: 'close' } })
	).json();
	const newest = {};
	for (const { name, version } of types)
		newest[name] = Math.max(newest[name] ?? 0, ...[version].flat());
	if (newest['n8n-nodes-atdf.atdfTool']) return newest;
	throw new Error(`n8n-nodes-atdf is not installed in the n8n at ${url}.`);
}

module.exports = async () => {
	const started = [];
	globalThis.n8n = {
		async stop() {
			for (const each of started) await each.stop();
		},
	};
	const url = process.env.ATDF_URL?.replace(/\/$/, '');
	const { client } = await (url ? running(url) : locked(started));
	const { versionCli: version, executionMode } = await client.rest('GET', '/settings');
	progress(`Testing n8n ${version} in ${executionMode} mode`);
	process.env.ATDF_TEST_N8N = JSON.stringify({
		...client,
		version,
		executionMode,
		newest: await versionsOn(client),
	});
};
