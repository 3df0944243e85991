const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { npm, ROOT } = require('../../scripts/host/run');
const { folderWith } = require('../support/cli');
const { tarball } = require('../support/n8n');

const CONSUMER = `import { parseDescription, validateArguments, type Tool } from 'n8n-nodes-atdf';
const tool: Tool = parseDescription('description: d\\ninputs: { n: int }');
const result = validateArguments(tool, { n: '1' });
// @ts-expect-error Only a valid result has a value.
result.value;
console.log(JSON.stringify(result.valid && result.value));`;

const folder = folderWith({
	'package.json': '{}',
	'consumer.mts': CONSUMER,
	'tool.yaml': 'description: d\ninputs: { n: intger }',
});
const installed = path.join(folder, 'node_modules/n8n-nodes-atdf');
const run = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

beforeAll(() => npm(['install', tarball], { cwd: folder }));

test('the tarball installs nothing else, not even n8n-workflow', () => {
	expect(fs.readdirSync(path.dirname(installed)).filter((name) => !name.startsWith('.'))).toEqual([
		'n8n-nodes-atdf',
	]);
});

test('the library runs, and its types need no other package', () => {
	run(
		path.join(ROOT, 'node_modules/typescript/bin/tsc'),
		'--strict',
		'--module',
		'nodenext',
		'consumer.mts',
	);
	expect(run('consumer.mjs')).toBe('{"n":1}\n');
});

test('the command is installed', () => {
	expect(() =>
		execFileSync('node_modules/.bin/atdf', ['lint', 'tool.yaml'], { cwd: folder }),
	).toThrow(expect.objectContaining({ status: 1 }));
});

test('the libraries are bundled once, with their licences', () => {
	const files = fs
		.readdirSync(path.join(installed, 'dist'), { recursive: true })
		.filter((file) => file.endsWith('.js'));
	expect(
		files.filter((file) =>
			fs.readFileSync(path.join(installed, 'dist', file), 'utf8').includes('node_modules/ajv/'),
		),
	).toEqual(['core/index.js']);
	const notices = fs.readFileSync(path.join(installed, 'dist/THIRD_PARTY_NOTICES.txt'), 'utf8');
	for (const name of [
		'ajv',
		'ajv-formats',
		'yaml',
		're2js',
		'minisearch',
		'jose',
		'@modelcontextprotocol/server',
	])
		expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
});

test("loading the nodes does not load the server's libraries", () => {
	const script = `for (const file of require('${installed}/package.json').n8n.nodes) require('${installed}/' + file);
console.log(Object.keys(require.cache).join('\\n'));`;
	const env = { NODE_PATH: path.join(ROOT, 'node_modules') };
	const loaded = execFileSync(process.execPath, ['-e', script], { env, encoding: 'utf8' });
	expect(loaded).toContain('dist/nodes/index.js');
	expect(loaded).not.toContain('AtdfServer/libraries/bundle.js');
});
