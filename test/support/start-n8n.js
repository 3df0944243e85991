const { startN8n } = require('../../scripts/host');
const { publishFolder } = require('../../scripts/host/examples');
const { installSample } = require('./community');

/** One n8n with the examples for all end-to-end tests. Workers learn of it through the environment. */
module.exports = async () => {
	const env = {
		NODE_OPTIONS: `--require ${JSON.stringify(require.resolve('./offline'))}`,
		// n8n makes a new expression engine for each execution. With this it compiles that engine's code only once.
		N8N_EXPRESSION_ENGINE_COMPILE_CACHE: true,
	};
	globalThis.n8n = await startN8n({ env, beforeStart: installSample });
	const { client, owner, tarball } = globalThis.n8n;
	const token = await publishFolder(client);
	process.env.ATDF_TEST_N8N = JSON.stringify({ ...client, owner, tarball, token });
};
