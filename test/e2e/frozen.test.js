// The promise that stored workflows keep working. The fixtures are frozen: never edit them to make this pass.
const fs = require('node:fs');
const path = require('node:path');
const { publishFolder } = require('../../scripts/host/examples');
const { until } = require('../../scripts/host/processes');
const { useIssuer } = require('../support/issuer');
const { connect, executionsOf, n8n, N8N_MAJOR } = require('../support/n8n');
const { post, rpc } = require('../support/server');

/** Of these keys only the type is frozen. */
const VARYING = ['timestamp', 'execution_id', 'duration_ms', 'serverInfo', 'at'];
/** A job's ticket: the ID of an execution, and 128 random bits. */
const TICKET = /[\w-]+\.[0-9a-f]{32}/g;
const PORT = /(?<=127\.0\.0\.1:)\d+/g;
const VERSIONS = (N8N_MAJOR > 1 ? [1, 2, 3, 4] : [1]).map((number) => `version-${number}`);

const issuer = useIssuer();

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

/** The stored server names an identity provider whose port has changed. */
async function giveIssuer(workflowId) {
	await n8n.activate(
		await n8n.edit(workflowId, ({ nodes }) => (nodes[0].parameters.issuer = issuer.url())),
	);
}

/** The HTTP status and the whole JSON-RPC response, with each envelope's text parsed. */
async function exchange({ path: where, request, challenge }, token) {
	const sent = token && { authorization: `Bearer ${token}` };
	const message = rpc(request.method, request.params);
	const { status, headers, body } = await post(`${n8n.url}/mcp/${where}`, message, sent);
	for (const block of body.result?.content?.slice(0, 1) ?? []) block.text = JSON.parse(block.text);
	return { status, body, challenge: challenge && headers.get('www-authenticate') };
}

/** The same, and the record of the call. Its `answer` is the envelope again, as text. */
async function recorded(call, token) {
	const newest = async () => (await n8n.executions(call.recordOf)).results[0];
	const before = await newest();
	const exchanged = await exchange(call, token);
	const { id } = await until('the record', async () => {
		const execution = await newest();
		return execution?.id !== before?.id && execution.stoppedAt && execution;
	});
	const { runData } = (await n8n.execution(id)).data.resultData;
	const { json } = runData['ATDF MCP Server'][0].data.main[0][0];
	return { ...exchanged, record: { ...json, answer: JSON.parse(json.answer) } };
}

async function ask(call, shared) {
	const { path: where, request, anonymous, key, claims, list, tool, send } = call;
	const token = claims ? issuer.tokenFor('ann', claims) : (key ?? shared);
	if (call.recordOf) return await recorded(call, token);
	if (request) return await exchange(call, anonymous ? undefined : token);
	if (call.document) return await (await fetch(`${n8n.url}/mcp/${where}`)).json();
	if (list) return await (await connect(where)).list();
	if (tool) return (await (await connect(where)).call(tool, send)).answer;
	return (await n8n.post(where, send)).body;
}

describe.each(VERSIONS)('%s', (version) => {
	const folder = path.join(__dirname, '../fixtures', version);
	const calls = require(path.join(folder, 'answers.json'));

	let token;
	beforeAll(async () => {
		const file = path.join(folder, 'keys.json');
		const keys = fs.existsSync(file) && (await n8n.credential('atdfServerKeys', require(file)));
		token = await publishFolder(n8n, path.join(folder, 'workflows'), { keys });
	});

	test.each(calls)('$path: $about', async (call) => {
		if (call.report) await prepareReport(call.report);
		if (call.oauth) await giveIssuer(call.oauth);
		const text = JSON.stringify(await ask(call, token), (key, value) =>
			VARYING.includes(key) ? typeof value : value,
		);
		const answer = JSON.parse(text.replace(TICKET, 'ticket').replace(PORT, 'PORT'));
		// A report has gained keys since it was frozen, which breaks nothing.
		expect(answer)[call.report ? 'toMatchObject' : 'toEqual'](call.answer);
	});
});
