// The promise that stored workflows keep working. The fixtures are frozen: never edit them to make this pass.
const path = require('node:path');
const { publishFolder } = require('../../scripts/host/examples');
const { connect, n8n, N8N_MAJOR } = require('../support/n8n');

const VARYING = ['timestamp', 'execution_id', 'duration_ms'];
const VERSIONS = N8N_MAJOR > 1 ? ['version-1', 'version-2'] : ['version-1'];

describe.each(VERSIONS)('%s', (version) => {
	const folder = path.join(__dirname, '../fixtures', version);
	const calls = require(path.join(folder, 'answers.json'));

	beforeAll(() => publishFolder(n8n, path.join(folder, 'workflows')));

	test.each(calls)('$path: $about', async ({ path: where, tool, send, answer }) => {
		const received = tool
			? (await (await connect(where)).call(tool, send)).answer
			: (await n8n.post(where, send)).body;
		const text = JSON.stringify(received, (key, value) =>
			VARYING.includes(key) ? typeof value : value,
		);
		expect(JSON.parse(text)).toEqual(answer);
	});
});
