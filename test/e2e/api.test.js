const { once } = require('node:events');
const http = require('node:http');
const { freePort, until } = require('../../scripts/host/processes');
const {
	atdfTool,
	chain,
	LANGCHAIN,
	mcpServer,
	node,
	selector,
	subWorkflow,
	toolWorkflow,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { listTools } = require('../../core');
const KINDS = require('../fixtures/exports/tool-kinds');
const { inputTypes } = require('../support/inputs');
const { connect, n8n, N8N_MAJOR, unique } = require('../support/n8n');

const describing = (type) => `description: d\nwhen_to_use: w\ninputs: { n: ${type} }`;
const INPUTS = { n: "={{ $fromAI('n') }}" };

/** Passes requests on to n8n and counts them. It asks for small pages, so that there are several. */
const requests = [];
/** What it answers first, each a status and its headers. */
const refusals = [];
const proxy = http.createServer(async (request, response) => {
	requests.push(request.url);
	if (refusals.length > 0) return void response.writeHead(...refusals.shift()).end('Busy');
	const answer = await fetch(n8n.url + request.url.replace('limit=100', 'limit=7'), {
		headers: { 'X-N8N-API-KEY': request.headers['x-n8n-api-key'] },
	});
	response
		.writeHead(answer.status, { 'content-type': 'application/json' })
		.end(await answer.text());
});

const { apiKey } = n8n;
let credentials;
beforeAll(async () => {
	await once(proxy.listen(0, '127.0.0.1'), 'listening');
	credentials = await n8n.credential('atdfN8nApi', {
		baseUrl: `http://127.0.0.1:${proxy.address().port}/api/v1/`,
		apiKey,
	});
});
afterAll(() => proxy.close().closeAllConnections());

async function catalog(parameters, credential = credentials, version = 1) {
	const path = unique('catalog');
	const step = node(
		'Catalog',
		'atdfCatalog',
		version,
		{ source: 'api', ...parameters },
		{ credentials: credential, onError: 'continueRegularOutput' },
	);
	await n8n.publish(workflow(path, chain(webhook(path, { responseData: 'allEntries' }), step)));
	return (await n8n.post(path, {})).body;
}

describe('the credential', () => {
	const WRONG = {
		key: async () => ({ baseUrl: n8n.url, apiKey: 'wrong' }),
		port: async () => ({ baseUrl: `http://127.0.0.1:${await freePort()}`, apiKey }),
		path: async () => ({ baseUrl: `${n8n.url}/home`, apiKey }),
	};

	async function connectionTest(data) {
		const { atdfN8nApi } = await n8n.credential('atdfN8nApi', data);
		return (
			await n8n.rest('POST', '/credentials/test', {
				credentials: { ...atdfN8nApi, type: 'atdfN8nApi', data },
			})
		).status;
	}

	test.each(['', '/', '/api/v1'])('passes its test with "%s" after the address', async (suffix) => {
		expect(await connectionTest({ baseUrl: n8n.url + suffix, apiKey })).toBe('OK');
	});

	test.each([
		['key', /refused the API key/],
		['port', /cannot be reached/],
		['path', /did not answer like n8n's API/],
	])('with a wrong %s', async (what, message) => {
		const data = await WRONG[what]();
		expect(await connectionTest(data)).toBe('Error');
		const [answer] = await catalog({ operation: 'list' }, await n8n.credential('atdfN8nApi', data));
		expect(answer.data.message).toMatch(message);
	});
});

describe('ATDF Catalog', () => {
	test('lists and searches the published version, not the draft', async () => {
		const id = await n8n.publish(
			mcpServer(unique('s'), [
				atdfTool('live', describing('int'), 'x'),
				toolWorkflow('old', 'Sends mail.', 'x', INPUTS),
			]),
		);
		await n8n.edit(id, ({ nodes }) => (nodes[0].parameters.options.toolName = 'draft'));
		// n8n 1 has no drafts: saving publishes.
		const name = N8N_MAJOR === 1 ? 'draft' : 'live';
		expect(await catalog({ operation: 'list', workflowId: selector(id) })).toMatchObject([
			{ name, format: 'atdf' },
			{ name: 'old', format: 'prose' },
		]);
		expect(
			await catalog({ operation: 'search', workflowId: selector(id), query: 'mail' }),
		).toMatchObject([{ name: 'old' }]);
		expect(
			(await catalog({ operation: 'list', workflowId: selector('gone') }))[0].data.message,
		).toMatch(/no workflow with the ID "gone"/);
	});

	test('converts a workflow that is chosen, with nothing pasted', async () => {
		const { id } = await n8n.create(
			mcpServer(unique('s'), [toolWorkflow('old', 'Counts.', 'x', INPUTS)]),
		);
		expect(
			await catalog({ operation: 'convert', workflowId: selector(id) }, credentials, 2),
		).toMatchObject([{ name: 'old', definition: { how_to_use: { inputs: [{ name: 'n' }] } } }]);
	});

	test('audits a server against every page of workflows', async () => {
		const draft = await n8n.create(subWorkflow('SWF_draft'));
		const tools = [
			atdfTool('a', describing('int'), 'gone'),
			atdfTool('b', 'description: Other.\ninputs: []', draft.id),
			atdfTool('c', 'description: Third.\ninputs: []', await n8n.publish(subWorkflow('SWF_live'))),
		];
		const id = await n8n.publish(mcpServer(unique('s'), tools));
		// A draft is not what callers get. n8n 1 has none.
		if (N8N_MAJOR > 1) await n8n.edit(id, ({ nodes }) => (nodes[0].disabled = true));
		const findings = await catalog({ operation: 'audit', workflowId: selector(id) });
		expect(requests.filter((url) => url.includes(`/workflows/${id}`))).toEqual([]);
		expect(
			findings
				.filter(({ node: name }) => name !== 'c')
				.map(({ rule, node: name }) => `${rule} ${name}`),
		).toEqual([
			'no-authentication MCP Server Trigger',
			'open-write MCP Server Trigger',
			'missing-sub-workflow a',
			'unpublished-sub-workflow b',
		]);
		expect(findings).not.toContainEqual(
			expect.objectContaining({ rule: 'missing-sub-workflow', node: 'c' }),
		);
		expect(requests.filter((url) => url.includes('cursor='))).not.toEqual([]);
	});
});

describe('an API that is busy', () => {
	let list;
	beforeAll(async () => {
		const { id } = await n8n.create(
			mcpServer(unique('s'), [atdfTool('a', describing('int'), 'x')]),
		);
		list = () => catalog({ operation: 'list', workflowId: selector(id) });
	});

	test('is asked again', async () => {
		refusals.push([503], [429, { 'retry-after': '1' }]);
		expect(await list()).toMatchObject([{ name: 'a' }]);
	});

	test.each([
		[[[503], [503], [503]], /not available \(HTTP 503\)/, {}],
		[[[429, { 'retry-after': '60' }]], /limiting requests/, { retry_after_seconds: 60 }],
	])('and answers %j is reported as such', async (answers, message, details) => {
		refusals.push(...answers);
		expect((await list())[0].data).toMatchObject({
			code: 'TOOL_EXECUTION_FAILED',
			message: expect.stringMatching(message),
			details: { retryable: true, ...details },
		});
	});
});

// n8n 1 names some of them otherwise.
(N8N_MAJOR === 1 ? test.skip : test)(
	'a server lists each kind of tool node as the catalog does',
	async () => {
		const path = unique('kinds');
		const server = mcpServer(
			path,
			KINDS.map(([tool]) => tool),
		);
		// Listing calls no model, so the address is never used.
		const openAi = await n8n.credential('openAiApi', {
			apiKey: 'unused',
			url: `http://127.0.0.1:${await freePort()}`,
		});
		for (const [type, version, input, takes] of [
			['embeddingsOpenAi', 1.2, 'ai_embedding', 'vectorStoreInMemory'],
			['lmChatOpenAi', 1.2, 'ai_languageModel', 'agentTool'],
		]) {
			const users = server.nodes.filter((each) => each.type.endsWith(takes));
			server.nodes.push(node(type, `${LANGCHAIN}.${type}`, version, {}, { credentials: openAi }));
			server.connections[type] = {
				[input]: [users.map(({ name }) => ({ node: name, type: input, index: 0 }))],
			};
		}
		await n8n.publish(server);
		const served = await (await connect(path)).list();
		const byName = (tools) =>
			Object.fromEntries(tools.map(({ name, inputSchema }) => [name, inputTypes(inputSchema)]));
		// The trigger turns the placeholders of the older HTTP Request Tool into words, and takes them as one text.
		const { description } = served.find(({ name }) => name === 'Get_weather');
		const { Get_weather: placeholders, ...others } = byName(listTools(server));
		const inWords = [
			...description.matchAll(/(\w+): \(description: .*?type: (\w+), required: (\w+)/g),
		];
		expect(byName(served)).toEqual({ ...others, Get_weather: { input: 'string?' } });
		expect(inWords.map(([, name, , required]) => [name, required === 'true'])).toEqual(
			Object.entries(placeholders).map(([name, type]) => [name, !type.endsWith('?')]),
		);
	},
);

describe('ATDF Validate with the source "server"', () => {
	async function setUp(types, options = {}) {
		const path = unique('s');
		const tools = types.map((type, i) => toolWorkflow(`tool_${i}`, describing(type), '', INPUTS));
		const { id: serverId } = await n8n.create(mcpServer(path, tools));
		const validate = node(
			'Validate',
			'atdfValidate',
			1,
			{ source: 'server', serverWorkflowId: selector(serverId), options },
			{ credentials, onError: 'continueRegularOutput' },
		);
		const sub = subWorkflow('sub', validate, node('Answer', 'atdfStandardOutput', 1));
		sub.connections.Validate.main.push(sub.connections.Validate.main[0]);
		const subId = await n8n.publish(sub);
		const point = ({ nodes }) =>
			nodes
				.filter(({ parameters }) => parameters.workflowId)
				.forEach(({ parameters }) => (parameters.workflowId.value = subId));
		await n8n.activate(await n8n.edit(serverId, point));
		const mcp = await connect(path);
		return { serverId, data: async (n) => (await mcp.call('tool_0', { n })).answer.data };
	}

	test("uses the caller's Description, reads it once for many calls, and sees an edit soon", async () => {
		const { serverId, data } = await setUp(['int']);
		expect(await Promise.all(['1', '2', 'x'].map(data))).toMatchObject([
			{ n: 1 },
			{ n: 2 },
			{ code: 'VALIDATION_ERROR' },
		]);
		expect(requests.filter((url) => url.includes(serverId))).toHaveLength(1);
		await n8n.activate(
			await n8n.edit(
				serverId,
				({ nodes }) => (nodes[0].parameters.description = describing('str')),
			),
		);
		expect(await until('the edit to count', async () => (await data('x')).n)).toBe('x');
	});

	test.each([
		[
			{},
			{
				code: 'TOOL_MISCONFIGURED',
				message: expect.stringMatching(/tool_0, tool_1. Set the Tool Name/),
			},
		],
		[{ toolName: 'tool_1' }, { n: '1' }],
		[
			{ toolName: 'tol_1' },
			{ code: 'TOOL_NOT_FOUND', details: { nearest_names: ['tool_1', 'tool_0'] } },
		],
	])('two callers that disagree, with %j', async (options, expected) => {
		expect(await (await setUp(['int', 'str'], options)).data('1')).toMatchObject(expected);
	});
});
