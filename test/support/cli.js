const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../../scripts/host/run');

/** A temporary folder with these files, removed after the tests of the file that asked for it. */
function folderWith(files) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'atdf-test-'));
	for (const [name, content] of Object.entries(files)) {
		fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
		fs.writeFileSync(path.join(folder, name), content);
	}
	afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
	return folder;
}

/** Runs the built command. */
const atdf = (cwd, ...args) =>
	spawnSync(process.execPath, [path.join(ROOT, 'dist/cli/atdf.js'), ...args], {
		cwd,
		encoding: 'utf8',
	});

module.exports = { atdf, folderWith };
