// "npm install git+…", which installs the dev dependencies in a clone and builds there.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { npm, ROOT } = require('../../scripts/host/run');
const { folderWith } = require('../support/cli');

const folder = folderWith({ 'npm10/package.json': '{}' });
const repository = path.join(folder, 'repository');
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });

beforeAll(() => {
	for (const file of git(ROOT, 'ls-files', '-coz', '--exclude-standard').split('\0')) {
		const source = path.join(ROOT, file);
		if (file && fs.existsSync(source)) fs.cpSync(source, path.join(repository, file));
	}
	git(repository, 'init', '-q');
	git(repository, 'add', '-A');
	git(repository, '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-qm', '.');
	npm(['install', 'npm@10'], { cwd: path.join(folder, 'npm10') });
});

test.each([
	['npm 10', path.join(folder, 'npm10/node_modules/.bin') + path.delimiter],
	["the machine's npm", ''],
])('with %s', (_about, bin) => {
	const cwd = fs.mkdtempSync(path.join(folder, 'user-'));
	fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
	const env = { PATH: bin + process.env.PATH };
	if (bin) expect(npm(['--version'], { cwd, env })).toMatch(/^10\./);
	npm(['install', `git+file://${repository}`], { cwd, env });

	const installed = path.join(cwd, 'node_modules/n8n-nodes-atdf');
	const { nodes } = require(path.join(installed, 'package.json')).n8n;
	expect(nodes.filter((file) => !fs.existsSync(path.join(installed, file)))).toEqual([]);
	const code = "require('n8n-nodes-atdf').parseDescription('tool_id: t\\ninputs: []').name";
	expect(execFileSync(process.execPath, ['-p', code], { cwd, encoding: 'utf8' })).toBe('t\n');
});
