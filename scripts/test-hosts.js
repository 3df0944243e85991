// Runs test/hosts on each locked n8n 2 in both modes, on those that are named, or on the running n8n at ATDF_URL.
const { spawnSync } = require('node:child_process');
const { ROOT, progress } = require('./host/run');

const named = process.argv.slice(2);
const versions = named.length > 0 ? named : ['2.15', '2.36', '2'];
const runs = process.env.ATDF_URL
	? [{}]
	: versions.flatMap((ATDF_N8N) =>
			['single', 'queue'].map((ATDF_MODE) => ({ ATDF_N8N, ATDF_MODE })),
		);

const failed = runs.filter((env) => {
	const jest = [require.resolve('jest/bin/jest'), '--selectProjects', 'hosts'];
	const options = { cwd: ROOT, env: { ...process.env, ...env }, stdio: 'inherit' };
	return spawnSync(process.execPath, jest, options).status !== 0;
});
for (const env of failed)
	progress(`Failed: ${process.env.ATDF_URL ?? Object.values(env).join(' in mode ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
