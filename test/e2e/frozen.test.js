// The promise that stored workflows keep working. The fixtures are frozen: never edit them to make this pass.
const path = require('node:path');
const { publishFolder } = require('../../scripts/host/examples');
const { connect, executionsOf, n8n, N8N_MAJOR } = require('../support/n8n');
const { post, rpc } = require('../support/server');

/** Of these keys only the type is frozen. */
const VARYING = ['timestamp', 'execution_id', 'duration_ms', 'serverInfo'];
/** A job's ticket: the ID of an execution, and 128 random bits. */
const TICKET = /[\w-]+\.[0-9a-f]{32}/g;
const VERSIONS = N8N_MAJOR > 1 ? ['version-1', 'version-2', 'version-3'] : ['version-1'];

/** The stored Catalog names a credential that this n8n lacks, so it gets a new one, as after an import. */
async function giveApiKey(workflowId) {
	const credentials = await n8n.credential('atdfN8nApi', { baseUrl: n8n.url, apiKey: n8n.apiKey });
	const draft = await n8n.edit(workflowId, ({ nodes }) => {
		nodes.find(({ type }) => type.endsWith('.atdfCatalog')).credentials = credentials;
	});
	await n8n.activate(draft);
}

/** Makes the calls that a report is to count, and waits until n8n has stored them. */
async function prepareReport({ reporter, server, path: where, calls }) {
	await giveApiKey(reporter);
	const mcp = await connect(where);
	for (const call of calls) await mcp.call(...call);
	await executionsOf(server, calls.length);
}

/** The HTTP status and the whole JSON-RPC response, with each envelope's text parsed. */
async function exchange(where, { method, params }, token) {
	const headers = token && { authorization: `Bearer ${token}` };
	const { status, body } = await post(`${n8n.url}/mcp/${where}`, rpc(method, params), headers);
	for (const block of body.result?.content ?? []) block.text = JSON.parse(block.text);
	return { status, body };
}

async function ask({ path: where, request, anonymous, list, tool, send }, token) {
	if (request) return await exchange(where, request, anonymous ? undefined : token);
	if (list) return await (await connect(where)).list();
	if (tool) return (await (await connect(where)).call(tool, send)).answer;
	return (await n8n.post(where, send)).body;
}

describe.each(VERSIONS)('%s', (version) => {
	const folder = path.join(__dirname, '../fixtures', version);
	const calls = require(path.join(folder, 'answers.json'));

	let token;
	beforeAll(async () => {
		token = await publishFolder(n8n, path.join(folder, 'workflows'));
	});

	test.each(calls)('$path: $about', async (call) => {
		if (call.report) await prepareReport(call.report);
		const text = JSON.stringify(await ask(call, token), (key, value) =>
			VARYING.includes(key) ? typeof value : value,
		);
		const answer = JSON.parse(text.replace(TICKET, 'ticket'));
		// A report has gained keys since it was frozen, which breaks nothing.
		expect(answer)[call.report ? 'toMatchObject' : 'toEqual'](call.answer);
	});
});
