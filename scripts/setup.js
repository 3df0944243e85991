// Makes a fresh clone ready: installs the dependencies when they are missing or stale, then builds.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, npm, progress } = require('./host/run');

const modified = (file) => fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs;

if (!(modified('node_modules/.package-lock.json') >= modified('package-lock.json'))) {
	progress('Installing dependencies');
	// No dependency needs its install script here, and isolated-vm's cannot build on Node 20.
	npm(['ci', '--ignore-scripts', '--loglevel=error'], { show: true });
}
progress('Building');
npm(['run', 'build']);
