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

/** The major version of the n8n to run: 2, or 1 with `ATDF_N8N=1`. */
const N8N_MAJOR = Number(process.env.ATDF_N8N ?? 2);

/** Fills a cache folder once. The marker is written last, so an interrupted install starts over. */
function cached(name, fill) {
	const folder = path.join(CACHE, name);
	const marker = path.join(folder, '.complete');
	if (!fs.existsSync(marker)) {
		fs.rmSync(folder, { recursive: true, force: true });
		fs.mkdirSync(folder, { recursive: true });
		fill(folder);
		fs.writeFileSync(marker, '');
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

function installHost() {
	const source = path.join(__dirname, `n8n-${N8N_MAJOR}`);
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
		progress("Building n8n's SQLite driver (once; a few minutes)");
		npm(['rebuild', 'sqlite3', '--loglevel=error'], { cwd, env, show: true });
	});

	return {
		version,
		folder,
		node: path.join(bin, 'node'),
		n8n: path.join(folder, 'node_modules', 'n8n', 'bin', 'n8n'),
	};
}

module.exports = { N8N_MAJOR, installHost };
