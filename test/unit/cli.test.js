const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../scripts/host/run');
const { httpTool } = require('../../scripts/host/workflows');
const { atdf, folderWith } = require('../support/cli');

const GOOD =
	'tool_id: t\ndescription: Prüft.\nwhen_to_use: w\nhow_to_use:\n  inputs:\n    - { name: x, type: int, description: d }\n';
const server = fs.readFileSync(path.join(ROOT, 'examples/workflow-tool/server.json'), 'utf8');
const open = server.replace('bearerAuth', 'none');
const exported = (name) => JSON.stringify(require(`../fixtures/exports/${name}.json`), null, 2);
const { gmail, mcpClient, trigger, wired } = require('./catalog/build');
const mixed = wired([gmail('Send'), trigger], [mcpClient(), trigger]);
const ENCODINGS = {
	'bom.yaml': `\ufeff${GOOD.replaceAll('\n', '\r\n')}`,
	'le.yaml': Buffer.from(`\ufeff${GOOD}`, 'utf16le'),
	'be.yaml': Buffer.from(`\ufeff${GOOD}`, 'utf16le').swap16(),
	'bare.yaml': Buffer.from(GOOD, 'utf16le'),
};
const folder = folderWith({
	...ENCODINGS,
	'good.yaml': GOOD,
	'latin.yaml': Buffer.from(GOOD, 'latin1'),
	'tight.yaml': GOOD.replace('int', 'int, minimum: 1'),
	'warn.yaml': GOOD.replace('when_to_use: w\n', ''),
	'tools/deep/bad.yaml': GOOD.replace('int', 'intger'),
	'tools/package.json': '{ "name": "x", "description": "Not a tool." }',
	'open.json': Buffer.from(`\ufeff${open}`, 'utf16le'),
	'old/b.yaml': GOOD.replace('tool_id: t\n', ''),
	'new/b.yaml': GOOD.replace('tool_id: t\n', ''),
	'new/a.yaml': 'description: Other.\ninputs: []',
	'mixed.json': JSON.stringify(mixed),
	'pasted.json': JSON.stringify(
		wired([httpTool('t', 'Gets.', "=https://h/?q={{ $fromAI('q') }}"), trigger]),
	),
	'both.json': JSON.stringify([JSON.parse(open), JSON.parse(open)], null, 2),
	'bare.json': JSON.stringify({ nodes: [trigger] }),
	'some/cut.json': server.slice(0, 500),
	'some/latin.yaml': Buffer.from(GOOD, 'latin1'),
	'some/mail.json': exported('native-after'),
	'all/cut.json': server,
	'all/mail.json': exported('native-before'),
	'list.yaml':
		'tools:\n  - { name: bad, description: d, inputs: { a: strng } }\n  - { name: good, description: d, inputs: [] }',
	'cut.json': server.slice(0, 500),
});
const run = (line) => atdf(folder, ...line.split(' ').filter(Boolean));

test.each([
	['lint good.yaml', 0, /^t: about \d+ tokens\n0 errors, 0 warnings/],
	['lint warn.yaml', 0, /^warn.yaml:1: warning: .*\[no-when-to-use\]/],
	['lint tools', 1, /^tools.deep.bad.yaml:6: error: Unknown type "intger".*\n1 error,/],
	['convert good.yaml', 0, /"inputSchema"/],
	['convert good.yaml --to xml', 0, /^<usecase>Prüft/],
	['diff tight.yaml good.yaml', 0, /1 change, 0 breaking/],
	['diff good.yaml tight.yaml', 1, /^tight.yaml:1: breaking: t: input "x": minimum/],
	['diff old new', 0, /a: the tool was added\n1 change,/],
	['convert new', 0, /tool_id: a[^]*tool_id: b/],
	['lint cut.json', 1, /not valid JSON/],
	['lint bare.json', 0, /^There is no tool to lint/],
	['audit bare.json', 0, /^There is no tool to audit/],
	['diff good.yaml good.yaml', 0, /^Nothing has changed in 1 tool/],
	['--help', 0, /^Usage/],
])('atdf %s exits with %d', (line, status, output) => {
	expect(run(line)).toMatchObject({ status, stdout: expect.stringMatching(output), stderr: '' });
});

test.each([
	['', /^Usage/],
	['check good.yaml', /Unknown command/],
	['lint', /Name a file/],
	['lint good.yaml --jsno', /Unknown option/],
	['lint gone.yaml', /^gone.yaml: There is no such file/],
	['lint latin.yaml', /^latin.yaml: Line 2 is not UTF-8/],
	['convert good.yaml --to pdf', /takes atdf, mcp, xml/],
	['convert tools', /bad.yaml:6: Unknown type/],
	['convert bare.json', /^There is no tool to convert/],
	['lint good.yaml --hints', /goes with audit/],
	['diff good.yaml', /two files/],
	['audit cut.json', /^cut.json:\d\d: This workflow is not valid JSON/],
	['audit good.yaml', /not an n8n workflow/],
])('atdf %s exits with 2', (line, message) => {
	expect(run(line)).toMatchObject({
		status: 2,
		stdout: '',
		stderr: expect.stringMatching(message),
	});
});

test.each(Object.keys(ENCODINGS))('%s reads like UTF-8', (file) => {
	expect(JSON.parse(run(`convert ${file} --json`).stdout).description).toMatch(/^Prüft/);
});

test("audit names the node's line, as text and as JSON", () => {
	const line =
		open.split('\n').findIndex((each) => each.includes('"name": "MCP Server Trigger"')) + 1;
	expect(run('audit open.json')).toMatchObject({
		status: 1,
		stdout: expect.stringContaining(`open.json:${line}: error: "MCP Server Trigger"`),
	});
	expect(JSON.parse(run('audit open.json --json').stdout)[0]).toMatchObject({
		file: 'open.json',
		line,
		rule: 'no-authentication',
	});
});

test('each workflow of one file has its own lines', () => {
	const lines = JSON.parse(run('audit both.json --json').stdout)
		.filter(({ rule }) => rule === 'no-authentication')
		.map(({ line }) => line);
	const text = fs.readFileSync(path.join(folder, 'both.json'), 'utf8').split('\n');
	expect(lines).toEqual(
		text.flatMap((each, i) => (each.includes('"name": "MCP Server Trigger"') ? i + 1 : [])),
	);
});

test.each([
	['lint some', /read: about \d+ tokens/, /latin.yaml: Line 2 is not UTF-8/],
	[
		'audit some --all',
		/mail.json:\d+: warning: "read"/,
		/cut.json:\d+: This workflow is not valid JSON/,
	],
	['convert some', /tool_id: read/, /cut.json:\d+: This workflow[^]*latin.yaml: Line 2/],
	[
		'diff all some',
		/send: the tool was removed\n1 change, 1 breaking/,
		/cut.json:\d+: This workflow/,
	],
])('atdf %s reports the broken files and does the rest', (line, output, report) => {
	expect(run(line)).toMatchObject({
		status: 2,
		stdout: expect.stringMatching(output),
		stderr: expect.stringMatching(report),
	});
});

test.each([
	['convert list.yaml', /tool_id: good/],
	['diff good.yaml list.yaml', /good: the tool was added/],
])('atdf %s reports the bad tool and does the rest', (line, output) => {
	expect(run(line)).toMatchObject({
		status: 1,
		stdout: expect.stringMatching(output),
		stderr: expect.stringMatching(/^list.yaml:2: Unknown type "strng"/),
	});
});

test.each(['lint', 'audit', 'convert', 'diff mixed.json'])(
	'atdf %s names what it skips',
	(line) => {
		expect(run(`${line} mixed.json`)).toMatchObject({
			status: 0,
			stderr: expect.stringContaining('mixed.json:1: skipped: Git_Hub_*: Only its MCP server'),
		});
	},
);

test('audit shows minor warnings and hints only on request, and --json keeps the warnings', () => {
	expect(run('audit mixed.json').stdout).toBe(
		'0 errors, 0 warnings, 0 hints (--all shows 2 more)\n',
	);
	for (const flag of ['--all', '--hints'])
		expect(run(`audit mixed.json ${flag}`).stdout).toMatch(
			/\[no-toolbox\]\n.*\[tool-name-style\]\n/,
		);
	expect(JSON.parse(run('audit mixed.json --json').stdout)).toMatchObject([
		{ rule: 'no-toolbox', minor: true },
	]);
});

test('an expression to paste has a line of its own', () => {
	expect(run('audit pasted.json').stdout).toContain(
		"expression: [pasted-value]\nhttps://h/?q={{ encodeURIComponent($fromAI('q')) }}\n",
	);
});

test('with --json, finding nothing is said beside the empty list', () => {
	expect(atdf(ROOT, 'audit', 'examples/workflow-tool', '--json')).toMatchObject({
		stdout: '[]\n',
		stderr: 'Nothing to fix in 2 tools.\n',
	});
});
