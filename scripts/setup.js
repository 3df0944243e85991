// Makes a fresh clone ready: installs the dependencies when they are missing or stale, then builds.
const { build, modified } = require('./host/package');
const { npm, progress } = require('./host/run');

if (!(modified('node_modules/.package-lock.json') >= modified('package-lock.json'))) {
	progress('Installing dependencies');
	// No dependency needs its install script here, and isolated-vm's cannot build on Node 20.
	npm(['ci', '--ignore-scripts', '--loglevel=error'], { show: true });
}
build();
