const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, npm, progress } = require('./run');

const SOURCE_FOLDERS = ['core', 'nodes', 'cli', 'credentials'];
const SOURCE_FILES = ['gulpfile.js', 'package.json', 'package-lock.json'];

const modified = (file) => fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs;

const withContents = (folder) =>
	['.', ...fs.readdirSync(path.join(ROOT, folder), { recursive: true })].map((name) =>
		path.join(folder, name),
	);

/** Builds the package, unless no source has changed since the last build that ended. */
function build() {
	const marker = 'node_modules/.atdf-built';
	const sources = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap(withContents), 'dist'];
	if (sources.every((file) => modified(file) <= modified(marker))) return;
	progress('Building');
	fs.rmSync(path.join(ROOT, marker), { force: true });
	npm(['run', 'build']);
	fs.writeFileSync(path.join(ROOT, marker), '');
}

/** Builds and packs the package into `folder`. Returns the tarball's path. */
function pack(folder) {
	build();
	npm(['pack', '--ignore-scripts', '--pack-destination', folder]);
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

module.exports = { build, modified, pack, installLikeThePanel };
