const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { checkResponse, lint } = require('../../core');
const { scripts } = require('../../package.json');
const { ROOT } = require('../../scripts/host/run');
const { atdf } = require('../support/cli');
const { blocks, matches, read } = require('../support/docs');

test.each(blocks('yaml'))('a description in %s lints clean', (_page, text) => {
	expect(lint(text)).toMatchObject([{ findings: [] }]);
});

test.each(blocks('jsonc?'))('a sample in %s is JSON, and an envelope is valid', (_page, text) => {
	const isEnvelope = 'status' in JSON.parse(text);
	expect(!isEnvelope || checkResponse(text).valid).toBe(true);
});

test.each(blocks('js'))('the code in %s prints what its comments say', (_page, code) => {
	const printed = execFileSync(process.execPath, ['-e', code.replace("'n8n-nodes-atdf'", "'./'")], {
		cwd: ROOT,
		encoding: 'utf8',
	});
	expect(printed.trim().split('\n')).toEqual(code.match(/(?<=; \/\/ ).*/g));
});

test.each(matches(/^atdf (.*)/gm))('%s: atdf %s', (_page, line) => {
	expect(atdf(ROOT, ...line.split(' '))).toMatchObject({
		status: 0,
		stdout: expect.stringMatching(/\S/),
	});
});

test('npm scripts and links lead somewhere', () => {
	expect(Object.keys(scripts)).toEqual(
		expect.arrayContaining(matches(/npm run ([\w:]+)/g).map(([, name]) => name)),
	);
	for (const [page, link] of matches(/\]\((?!https:)([^)]+)\)/g)) {
		const [file, anchor] = link.split('#');
		const target = file ? path.join(path.dirname(page), file) : page;
		expect([target, fs.existsSync(path.join(ROOT, target))]).toEqual([target, true]);
		const slug = (heading) =>
			heading
				.toLowerCase()
				.replace(/[^\w -]/g, '')
				.trim()
				.replaceAll(' ', '-');
		if (anchor)
			expect(
				read(target)
					.match(/^#+ .*/gm)
					.map(slug),
			).toContain(anchor);
	}
});
