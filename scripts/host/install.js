// Installs a locked n8n and the Node that it needs into a cache outside the checkout.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { npm, progress } = require('./run');

const NODE_VERSION = '24.21.0';
const CACHE =
	process.env.ATDF_CACHE_DIR ??
	path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'n8n-nodes-atdf');

/** The n8n to run, by its folder beside this file: 2, which is the newest, or 2.36, 2.15 or 1. */
const CHOSEN = process.env.ATDF_N8N ?? '2';
const N8N_MAJOR = parseInt(CHOSEN, 10);

const markerOf = (folder) => path.join(folder, '.complete');
const isComplete = (folder) => fs.existsSync(markerOf(folder));

/** Fills a cache folder once. The marker is written last, so an interrupted install starts over. */
function cached(name, fill) {
	const folder = path.join(CACHE, name);
	if (!isComplete(folder)) {
		fs.rmSync(folder, { recursive: true, force: true });
		fs.mkdirSync(folder, { recursive: true });
		fill(folder);
		fs.writeFileSync(markerOf(folder), '');
	}
	return folder;
}

/** Returns the folder with Node's binary and headers. */
function installNode() {
	const platform = process.platform === 'win32' ? 'win' : process.platform;
	const isAppleSilicon = platform === 'darwin' && process.arch === 'arm64';
	const name = `node-${isAppleSilicon ? 'bin-' : ''}${platform}-${process.arch}`;
	const folder = cached(`node-${NODE_VERSION}`, (cwd) => {
		progress(`Installing Node ${NODE_VERSION} for n8n`);
		fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }');
		npm(['install', '--ignore-scripts', `${name}@${NODE_VERSION}`], { cwd, show: true });
	});
	return path.join(folder, 'node_modules', name);
}

/** Compiling the SQLite driver takes minutes, so it is copied from a host that has the same one. */
function installDriver(host, env) {
	const driverOf = (folder) => path.join(folder, 'node_modules', 'sqlite3');
	const versionOf = (folder) => require(path.join(driverOf(folder), 'package.json')).version;
	const built = fs
		.readdirSync(CACHE)
		.filter((name) => name.startsWith('n8n-'))
		.map((name) => path.join(CACHE, name))
		.find((other) => isComplete(other) && versionOf(other) === versionOf(host));
	const binary = path.join('build', 'Release', 'node_sqlite3.node');
	if (built)
		return fs.cpSync(path.join(driverOf(built), binary), path.join(driverOf(host), binary));
	progress("Building n8n's SQLite driver (once; a few minutes)");
	npm(['rebuild', 'sqlite3', '--loglevel=error'], { cwd: host, env, show: true });
}

function installHost(name = CHOSEN) {
	const source = path.join(__dirname, `n8n-${name}`);
	const version = require(path.join(source, 'package.json')).dependencies.n8n;
	const lock = fs.readFileSync(path.join(source, 'package-lock.json'));
	const hash = createHash('sha256').update(lock).update(NODE_VERSION).digest('hex').slice(0, 8);
	const nodeFolder = installNode();
	const bin = path.join(nodeFolder, 'bin');

	const folder = cached(`n8n-${version}-${hash}`, (cwd) => {
		const env = {
			PATH: `${bin}${path.delimiter}${process.env.PATH}`,
			npm_config_nodedir: nodeFolder,
			JOBS: 'max',
		};
		fs.cpSync(source, cwd, { recursive: true });
		progress(`Installing n8n ${version} into ${cwd} (once; a few minutes, over 2 GB)`);
		npm(['ci', '--ignore-scripts', '--legacy-peer-deps', '--loglevel=error'], {
			cwd,
			env,
			show: true,
		});
		installDriver(cwd, env);
	});

	return {
		version,
		folder,
		node: path.join(bin, 'node'),
		n8n: path.join(folder, 'node_modules', 'n8n', 'bin', 'n8n'),
	};
}

module.exports = { N8N_MAJOR, installHost };
