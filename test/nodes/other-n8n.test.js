// An n8n that cannot be installed here is laid out as folders. Its main module runs a Toolbox in n8n-core's engine.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../../scripts/host/run');

const from = (file) => `require(${JSON.stringify(path.join(ROOT, file))})`;
const MAIN = `const logged = [];
${from('node_modules/n8n-workflow')}.LoggerProxy.init({ info: (line) => logged.push(line), debug() {}, warn() {}, error() {} });
const { runWorkflow } = ${from('scripts/host/engine')};
const { atdfTool, node } = ${from('scripts/host/workflows')};
const description = { name: 'agent', version: 1, inputs: ['main', 'ai_tool'], outputs: ['main'], properties: [] };
async function execute() {
	const [supplied] = await this.getInputConnectionData('ai_tool', 0);
	const tool = supplied.tools?.[0] ?? supplied;
	const { data } = await tool.invoke({ a: 1 });
	console.log(JSON.stringify({ logged, isToolkit: 'tools' in supplied, listed: tool.description, data }));
	return [[]];
}
const [agent, box] = [node('Agent', 'agent', 1), node('Toolbox', 'atdfToolbox', 3, { options: {} })];
const tool = atdfTool('echo', 'description: Echoes.\\ninputs: { a: int }', 'echo');
const links = (first) => [[first, agent], [box, agent, 'ai_tool'], [tool, box, 'ai_tool']];
runWorkflow([{}], links, { types: [{ description, execute }] });`;

const AI_NODES = 'node_modules/@n8n/n8n-nodes-langchain';

function runOn(version, files = {}) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'atdf-layout-'));
	const all = {
		'bin/n8n': MAIN,
		'package.json': JSON.stringify({ name: 'n8n', version }),
		'node_modules/n8n-core/index.js': `module.exports = ${from('node_modules/n8n-core')};`,
		[`${AI_NODES}/package.json`]: '{}',
		...files,
	};
	try {
		for (const [name, text] of Object.entries(all)) {
			fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
			fs.writeFileSync(path.join(folder, name), text);
		}
		return JSON.parse(execFileSync(process.execPath, [path.join(folder, 'bin/n8n')]));
	} finally {
		fs.rmSync(folder, { recursive: true });
	}
}

test('the pinned n8n is the newest that was tested', () => {
	const { n8n } = JSON.parse(
		fs.readFileSync(path.join(ROOT, 'scripts/host/n8n-2/package.json')),
	).dependencies;
	expect(runOn(n8n)).toMatchObject({ logged: [], isToolkit: true, data: { a: 1 } });
});

test('a newer n8n gets one line in its log, and the call runs', () => {
	expect(runOn('2.100.0')).toMatchObject({
		logged: [expect.stringContaining('this is n8n 2.100.0')],
		data: { a: 1 },
	});
});

test.each([
	['2.4.8', '2.6', { 'node_modules/n8n-core/index.js': '' }],
	['2.29.1', '2.31', { [`${AI_NODES}/node_modules/n8n-core/index.js`]: '' }],
])('on n8n %s a Toolbox says that it needs %s', (version, needed, files) => {
	const words = expect.stringContaining(`needs n8n ${needed} or later, and this is n8n ${version}`);
	expect(runOn(version, files)).toMatchObject({
		isToolkit: false,
		listed: words,
		data: { message: words },
	});
});
