const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { npm } = require('./run');

/** Builds and packs the package into `folder`. Returns the tarball's path. */
function pack(folder) {
	npm(['pack', '--pack-destination', folder]);
	return path.join(
		folder,
		fs.readdirSync(folder).find((name) => name.endsWith('.tgz')),
	);
}

/** The steps of n8n's Community Nodes panel, which itself installs only from a registry. */
function installLikeThePanel(tarball, userFolder) {
	const target = path.join(userFolder, '.n8n', 'nodes', 'node_modules', 'n8n-nodes-atdf');
	fs.mkdirSync(target, { recursive: true });
	execFileSync('tar', ['-xzf', tarball, '-C', target, '--strip-components=1']);
	const manifestFile = path.join(target, 'package.json');
	const manifest = JSON.parse(fs.readFileSync(manifestFile, 'utf8'));
	for (const kind of ['dev', 'peer', 'optional']) delete manifest[`${kind}Dependencies`];
	fs.writeFileSync(manifestFile, JSON.stringify(manifest));
	npm(['install', '--ignore-scripts', '--no-package-lock', '--no-audit'], { cwd: target });
}

module.exports = { pack, installLikeThePanel };
