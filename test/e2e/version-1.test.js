// The promise that stored workflows keep working. The fixtures are frozen: never edit them to make this pass.
const path = require('node:path');
const { publishFolder } = require('../../scripts/host/examples');
const calls = require('../fixtures/version-1/answers.json');
const { connect, n8n } = require('../support/n8n');

const VARYING = ['timestamp', 'execution_id', 'duration_ms'];

beforeAll(() => publishFolder(n8n, path.join(__dirname, '../fixtures/version-1/workflows')));

test.each(calls)('$path: $about', async ({ path: where, tool, send, answer }) => {
	const received = tool
		? (await (await connect(where)).call(tool, send)).answer
		: (await n8n.post(where, send)).body;
	expect(
		JSON.parse(
			JSON.stringify(received, (key, value) => (VARYING.includes(key) ? typeof value : value)),
		),
	).toEqual(answer);
});
