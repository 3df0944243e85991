// Result fields, files and the size of an answer, under each host.
const {
	atdfServer,
	httpRequest,
	httpTool,
	node,
	subWorkflow,
	withTools,
} = require('../../scripts/host/workflows');
const { until } = require('../../scripts/host/processes');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { atdfTool4, inAtdf } = require('../support/form');
const { useGates } = require('../support/gate');
const { HOSTS, byName, picked, rows } = require('../support/guards');
const { connect, executionsOf, n8n, testOnN8n2, unique } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');
const { useReport } = require('../support/report');
const { post, rpc } = require('../support/server');

const IBAN = 'AT611904';
const customer = (id) => ({ id, name: 'Ann', bank: { iban: IBAN }, notes: 'x'.repeat(2000) });
const CUSTOMERS = Array.from({ length: 25 }, (_, id) => customer(id));
const CSV = `id,iban\n1,${IBAN}`;
const ANSWERS = {
	'/all': [200, CUSTOMERS],
	'/blocked': [409, { message: `${IBAN} is blocked.`, customer: customer(1) }],
	'/text': [200, CSV, { 'content-type': 'text/plain' }],
	'/csv': [200, CSV, { 'content-type': 'text/csv' }],
	'/pdf': [200, '%PDF-1.4', { 'content-type': 'application/pdf' }],
};
const api = useApi(({ url }) => ANSWERS[url]);
const remote = useRemoteServer(
	() => [{ name: 'get', inputSchema: { type: 'object', properties: {} } }],
	() => ({ content: [{ type: 'text', text: `Ann has ${IBAN}.` }], structuredContent: customer(1) }),
);
const { agentWith } = useAgents(() => n8n);
const reports = useReport(() => n8n);
const newGate = useGates();

const AS_FILE = { options: { response: { response: { responseFormat: 'file' } } } };
const http = (name, parameters, description = 'Finds.') =>
	httpTool(name, description, `=${api.url}/{{ $fromAI('p') }}`, parameters);
const own = (name, id, more = '', options = {}) =>
	atdfTool4(name, id, {
		...inAtdf(`tool_id: ${name}\ndescription: d\ninputs: {}\n${more}`),
		options,
	});
const CHOICE = { keep: 'id, bank', hide: 'bank.iban' };
const choosing = (...tools) => ({
	resultFields: rows(...tools.map((tool) => ({ tool, ...CHOICE }))),
});
const LEFT = { items: CUSTOMERS.map(({ id }) => ({ id, bank: {} })), count: 25 };

let fetchesAll;
beforeAll(async () => {
	fetchesAll = await n8n.publish(subWorkflow('all', httpRequest('Get', `${api.url}/all`)));
});

async function serveOn(host, tools, parameters) {
	const path = unique('fields');
	const id = await n8n.publish(HOSTS[host](path, tools, parameters));
	return Object.assign(await connect(path), { id, path });
}

/** Tools with the same choice in each place where it can be made, and calls of them. */
function everyPlace() {
	const inYaml = 'result_fields: { keep: [id, bank], hide: [bank.iban] }';
	const [row, file, inner] = [http('row'), http('file', AS_FILE), own('inner', fetchesAll)];
	const deep = http('deep');
	const tools = [
		...[row, file, inner, http('defined'), http('described', {}, `Finds.\n\n${inYaml}`)],
		own('written', fetchesAll, inYaml),
		own('optional', fetchesAll, '', { keepFields: CHOICE.keep, hideFields: CHOICE.hide }),
		mcpClientTool('crm', remote.url),
		withTools(node('Inner', 'atdfToolbox', 3), [deep]),
	];
	const parameters = {
		...choosing(...[row, file, inner, deep].map(picked), byName('crm_get')),
		options: { definitions: `- { tool_id: defined, ${inYaml} }`, recordValues: true },
	};
	const all = { status: 'success', data: LEFT };
	const cases = [
		...['row', 'defined', 'described', 'deep'].map((name) => [name, { p: 'all' }, all]),
		...['inner', 'written', 'optional'].map((name) => [name, {}, all]),
		['crm_get', {}, { data: { id: 1, bank: {} } }],
		['row', { p: 'blocked' }, { data: { message: expect.stringMatching(/hidden\] is blocked/) } }],
		['row', { p: 'text' }, { data: { code: 'INVALID_TOOL_RESPONSE_STRUCTURE' } }],
		['file', { p: 'csv' }, { meta: { omitted_files: 1, files: [{ type: 'text/csv' }] } }],
	];
	return { tools, parameters, cases };
}

describe('the model gets the chosen fields of all rows, and no hidden value', () => {
	testOnN8n2.each(['Toolbox 3', 'Server 1', 'Server 2'])('from %s', async (host) => {
		const { tools, parameters, cases } = everyPlace();
		const mcp = await serveOn(host, tools, parameters);
		for (const [name, args, expected] of cases) {
			const result = await mcp.sdk.callTool({ name, arguments: args });
			expect([name, JSON.parse(result.content[0].text)]).toMatchObject([name, expected]);
			expect(JSON.stringify(result)).not.toMatch(/AT611904|xxx/);
			expect(result.content).toHaveLength(1);
		}
		if (host === 'Toolbox 3') return;
		const records = (await executionsOf(mcp.id, cases.length)).map(
			({ data }) => data.resultData.runData['ATDF MCP Server'][0].data,
		);
		expect(JSON.stringify(records)).toContain('is blocked');
		expect(JSON.stringify(records)).not.toContain(IBAN);
	});

	testOnN8n2.each([2.2, AGENT_3])('under AI Agent %s', async (version) => {
		const { tools, parameters, cases } = everyPlace();
		const box = withTools(node('Toolbox', 'atdfToolbox', 3, parameters), tools);
		const { ask } = await agentWith(version, [box]);
		const { answers, texts } = await ask(cases.map(([name, args]) => [name, args]));
		expect(answers()).toMatchObject(cases.map(([, , expected]) => expected));
		expect(texts.join()).not.toMatch(/AT611904|xxx/);
	});
});

testOnN8n2('a picked row follows a rename, and a lost one refuses every tool', async () => {
	const [first, second] = [http('first'), http('second')];
	const mcp = await serveOn('Server 2', [first, second], choosing(picked(first), byName('second')));
	const rename = async (from, to) =>
		await n8n.activate(
			await n8n.edit(mcp.id, ({ nodes, connections }) => {
				nodes.find(({ name }) => name === from).name = to;
				connections[to] = connections[from];
				delete connections[from];
			}),
		);
	await rename('first', 'one');
	expect((await mcp.call('one', { p: 'all' })).answer.data).toEqual(LEFT);
	await rename('second', 'two');
	for (const name of ['one', 'two'])
		expect((await mcp.call(name, { p: 'all' })).answer.data).toMatchObject({
			code: 'TOOL_MISCONFIGURED',
			message: expect.stringContaining('Result Fields is for second'),
		});
});

testOnN8n2("a job is not flagged, and its result has the fields of the server's row", async () => {
	const gate = newGate();
	const slow = await n8n.publish(
		subWorkflow('slow', ...gate.nodes, httpRequest('Get', `${api.url}/all`)),
	);
	const row = '{ type: object, properties: { id: { type: integer }, name: { type: string } } }';
	const job = own('job', slow, `outputSchema: { type: array, items: ${row} }`, {
		slowCalls: 'job',
		timeout: 0.5,
	});
	const mcp = await serveOn('Server 2', [job], choosing(picked(job)));
	const [starter, fetcher] = await mcp.list();
	expect(JSON.stringify(starter.outputSchema)).toMatch(/^(?!.*"name").*"id"/);
	expect(fetcher.annotations.readOnlyHint).toBe(true);

	const { answer, isError } = await mcp.call('job', {});
	expect([answer.data.code, isError]).toEqual(['TOOL_WAITING', false]);
	gate.open();
	const result = await until('the result', async () => {
		const asked = await mcp.call('job_result', { job: answer.data.details.job });
		expect(asked.isError).toBe(false);
		return asked.answer.status === 'success' && asked.answer;
	});
	expect(result.data).toEqual(LEFT);
});

testOnN8n2("a call to the server's test URL names a path that matches nothing", async () => {
	const path = unique('test');
	const resultFields = rows({ tool: byName('get'), hide: 'bank.ibann' });
	const { id } = await n8n.create(HOSTS['Server 2'](path, [http('get')], { resultFields }));
	await n8n.rest('POST', `/workflows/${id}/run`, {
		triggerToStartFrom: { name: 'ATDF MCP Server' },
	});
	const call = rpc('tools/call', { name: 'get', arguments: { p: 'all' } });
	await post(`${n8n.url}/mcp-test/${path}`, call);
	const [{ data }] = await executionsOf(id, 1);
	const { hints } = data.resultData.runData['ATDF MCP Server'][0];
	expect(hints.slice(0, 4).map(({ message }) => message)).toEqual([
		expect.stringMatching(/no field "bank.ibann".*Did you mean "bank.iban"/),
		expect.stringContaining('was cut'),
		expect.any(String),
		expect.stringContaining('id, name, bank.iban, notes'),
	]);
});

testOnN8n2('version 2 of the server sends a result once, unless it lists a schema', async () => {
	const typed = own('typed', fetchesAll, 'outputSchema: { type: array }', { keepFields: 'id' });
	const { sdk } = await serveOn('Server 2', [own('plain', fetchesAll), typed]);
	await sdk.listTools();
	expect(Object.keys(await sdk.callTool({ name: 'plain' }))).toEqual(['content']);
	expect((await sdk.callTool({ name: 'typed' })).structuredContent.data.items[1]).toEqual({
		id: 1,
	});
});

testOnN8n2.each([2.2, AGENT_3])('AI Agent %s is told what a file is', async (version) => {
	const box = withTools(node('Toolbox', 'atdfToolbox', 3), [http('file', AS_FILE)]);
	const { ask } = await agentWith(version, [box]);
	const { answers } = await ask(['pdf', 'csv'].map((p) => ['file', { p }]));
	const name = expect.any(String);
	expect(answers().map(({ meta }) => [meta.files, meta.omitted_files])).toEqual([
		[[{ name, type: 'application/pdf', bytes: 8 }], 1],
		[[{ name, type: 'text/csv', bytes: CSV.length, text: CSV }], undefined],
	]);
});

testOnN8n2.each([
	["n8n's trigger", undefined],
	['ATDF MCP Server', atdfServer],
])('the report of %s advises choosing fields when a result was cut', async (_name, server) => {
	const mcp = await reports.serve([own('all', fetchesAll)], { server });
	expect((await mcp.call('all', {})).answer.data.count).toBeLessThan(25);
	expect(await reports.reportAfter(mcp.id, 1)).toMatchObject([
		{ tool: 'all', cut: 1, advice: expect.stringMatching(/cut in 1 of 1 call: choose/) },
	]);
});
