const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');

/** Runs npm to its end and returns what it printed. `show` streams that to the terminal instead. */
function npm(args, { cwd = ROOT, env = {}, show = false } = {}) {
	const result = spawnSync('npm', args, {
		cwd,
		env: { ...process.env, ...env },
		stdio: show ? ['ignore', 'inherit', 'inherit'] : 'pipe',
		encoding: 'utf8',
		shell: process.platform === 'win32',
	});
	if (result.status !== 0) {
		throw new Error(`npm ${args.join(' ')} failed in ${cwd}\n${result.stderr ?? ''}`);
	}
	return result.stdout;
}

const progress = (text) => process.stderr.write(`> ${text}\n`);

module.exports = { ROOT, npm, progress };
