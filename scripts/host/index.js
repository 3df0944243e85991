// Real n8n on loopback, in a temporary folder, with the packed package installed.
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { N8nClient } = require('./client');
const { installHost, N8N_MAJOR } = require('./install');
const { installLikeThePanel, pack } = require('./package');
const { freePort, startProcess } = require('./processes');
const { progress } = require('./run');

const SWITCHED_OFF = [
	'N8N_SECURE_COOKIE',
	'N8N_DIAGNOSTICS_ENABLED',
	'N8N_VERSION_NOTIFICATIONS_ENABLED',
	'N8N_VERSION_NOTIFICATIONS_WHATS_NEW_ENABLED',
	'N8N_TEMPLATES_ENABLED',
	'N8N_VERIFIED_PACKAGES_ENABLED',
	'N8N_LICENSE_AUTO_RENEW_ENABLED',
	'N8N_PERSONALIZATION_ENABLED',
	'N8N_DYNAMIC_BANNERS_ENABLED',
];

/** `env` adds settings such as a queue or a database. `tarball` saves packing again.
 * `beforeStart` gets the folder of the community packages. */
async function startN8n({ env: extra = {}, workers: workerCount = 0, tarball, beforeStart } = {}) {
	const host = installHost();
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'atdf-n8n-'));
	const packed = tarball ?? pack(folder);
	installLikeThePanel(packed, folder);
	beforeStart?.(path.join(folder, '.n8n', 'nodes', 'node_modules'));

	const port = await freePort();
	const url = `http://127.0.0.1:${port}`;
	const env = {
		PATH: `${path.dirname(host.node)}${path.delimiter}${process.env.PATH}`,
		HOME: folder,
		// n8n spends much of its start on compiling its code, and Node can keep that for the next start.
		NODE_COMPILE_CACHE: path.join(host.folder, '.compiled'),
		...Object.fromEntries(SWITCHED_OFF.map((name) => [name, 'false'])),
		// n8n does not start if it is told to disable a module that it lacks.
		...(fs.existsSync(path.join(host.n8n, '../../dist/modules/mcp-registry')) && {
			N8N_DISABLED_MODULES: 'mcp-registry',
		}),
		// Without a pool, n8n 1 mixes up the transactions of requests that overlap. n8n 2 always has one.
		...(N8N_MAJOR === 1 && { DB_SQLITE_POOL_SIZE: 3 }),
		N8N_USER_FOLDER: folder,
		N8N_LISTEN_ADDRESS: '127.0.0.1',
		N8N_PORT: port,
		N8N_EDITOR_BASE_URL: url,
		WEBHOOK_URL: url,
		N8N_ENCRYPTION_KEY: randomUUID(),
		...extra,
	};
	const processes = [];
	const launch = async (command, readyText) => {
		const server = startProcess(host.node, [host.n8n, command], {
			env: { ...env, N8N_RUNNERS_BROKER_PORT: await freePort() },
			log: path.join(folder, `${command}-${processes.length}.log`),
		});
		processes.push(server);
		await server.ready(`n8n ${command} was ready`, (logged) => logged().includes(readyText));
		return server;
	};
	const stop = async () => {
		await Promise.all(processes.map((server) => server.stop()));
		fs.rmSync(folder, { recursive: true, force: true });
	};

	try {
		progress(`Starting n8n ${host.version}`);
		let main = await launch('start', 'Editor is now accessible');
		const workers = [];
		const startWorker = () => launch('worker', 'worker is now ready');
		while (workers.length < workerCount) workers.push(await startWorker());
		const owner = { email: 'owner@example.com', password: `Demo-1-${randomUUID().slice(0, 8)}` };
		const client = await N8nClient.setUp(url, owner);
		const restart = async (signal) => {
			await main.stop(signal);
			main = await launch('start', 'Editor is now accessible');
		};
		const replaceWorker = async (worker, signal) => {
			await worker.stop(signal);
			workers[workers.indexOf(worker)] = await startWorker();
		};
		const { version } = host;
		return { client, owner, version, tarball: packed, main, workers, replaceWorker, restart, stop };
	} catch (error) {
		await stop();
		throw error;
	}
}

module.exports = { startN8n };
