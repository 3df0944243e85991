// Every kind of tool node behind a Toolbox, with the answer that it must give to each kind of caller.
const { randomUUID } = require('node:crypto');
const { errorEnvelope } = require('../../core');
const { freePort } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	atdfTool,
	httpRequest,
	httpTool,
	node,
	selector,
	subWorkflow,
	toolbox,
	toolWorkflow,
	withTools,
} = require('../../scripts/host/workflows');
const { useAgents } = require('./agents');
const { useApi } = require('./api');
const { executionsOf, serve } = require('./n8n');
const { mcpClientTool, useRemoteServer } = require('./remote-server');

const ORDERS = `description: Gets orders.
how_to_use:
  inputs:
    - { name: id, type: integer, maximum: 500 }
    - { name: size, type: string, enum: [small, large], default: small }
    - { name: tags, type: 'string[]', default: [] }
    - { name: pin, type: string, default: '' }
  outputs:
    failure:
      - { code: NO_ORDER, description: No such order., when: { http_status: 404 } }
synonyms: { size: { large: [big] } }
sensitive: [pin]
outputSchema: { required: [url] }`;

const text = (value) => ({ type: 'text', text: value });
const SUB_RESULTS = {
	json: { content: [text('{"id":1}')] },
	words: { content: [text('Done.'), { type: 'image', data: 'YQ==', mimeType: 'image/png' }] },
	structured: { content: [text('1')], structuredContent: { n: 1 } },
	fails: { isError: true, content: [text('No such repository')] },
	fails_in_json: { isError: true, content: [text('{"message":"Not Found"}')] },
	envelope: {
		isError: true,
		content: [text(JSON.stringify(errorEnvelope({ code: 'FULL', message: 'Full.' })))],
	},
	defined: { content: [text('Sent.')] },
};

const ok = (data, meta) => ({ status: 'success', data, ...(meta && { meta }) });
const error = (code, message = /./, details) => ({
	status: 'error',
	data: { code, message: expect.stringMatching(message), ...(details && { details }) },
});
const FAILED = 'TOOL_EXECUTION_FAILED';
const script = JSON.stringify([[['inner_sum', { input: '1+1' }]]]);

/** Each entry: the tool, its arguments and the answer. */
const ALL_CALLS = [
	['get', { id: '200' }, ok({ url: '/200' }, { repairs: ['id: text read as a number'] })],
	['get', {}, error('VALIDATION_ERROR', /id/)],
	['get', { id: 200, extra: 1 }, error('VALIDATION_ERROR', /extra/)],
	[
		'get',
		{ id: 403 },
		error(FAILED, /HTTP 403: The reason/, { http_status: 403, retryable: false }),
	],
	['get_on', { id: 503 }, error(FAILED, /HTTP 503: The reason/, { retryable: true })],
	['get', { id: 299 }, ok({}, { truncated: { original_bytes: expect.any(Number) } })],
	['post', { body: '{"a":1}' }, ok({ body: '{"a":1}' })],
	['post', { body: {} }, error('VALIDATION_ERROR', /body/)],
	[
		'find',
		{ query: { limit: 99, query: 1 }, limit: 5 },
		ok({ url: '/201?limit=5', body: '{"limit":99,"query":1}' }),
	],
	['get', { id: 298 }, ok({}, { omitted_files: 1 })],
	['repo', { name: '200' }, ok({ url: '/repos/o/200', authorized: true })],
	['repo', { name: '422' }, error(FAILED, /HTTP 422: The reason/)],
	[
		'orders',
		{ id: '200', size: 'big', tags: 'a' },
		ok({ url: '/200?size=large&tags=[%22a%22]&pin=' }),
	],
	['orders', { id: 501 }, error('VALIDATION_ERROR', /id/, { solution: 'Send at most 500.' })],
	['orders', { id: 404 }, error('NO_ORDER', /No such order/)],
	['orders', { id: 400, pin: '4711' }, error(FAILED, /pin=\[hidden\]/)],
	['orders', { id: 204 }, error('INVALID_TOOL_RESPONSE_STRUCTURE', /data.url/)],
	[
		'disagrees',
		{ id: 1 },
		error('TOOL_MISCONFIGURED', /has "ids", which the node does not take. Did you mean "id"/),
	],
	['unreadable', { id: 1 }, error('TOOL_MISCONFIGURED', /intger/)],
	['prose', {}, error('VALIDATION_ERROR', /id/)],
	['prose_json', {}, error('VALIDATION_ERROR', /id/)],
	['broken', {}, error('TOOL_MISCONFIGURED', /"broken" cannot be set up/)],
	['code', { input: 'ok' }, ok({ value: 'OK' })],
	['code', { input: 'throw' }, error(FAILED, /^Sold out/)],
	['code_atdf', { n: '2' }, ok({ n: 2 })],
	['thinking_tool', { input: 'Hm.' }, ok({ value: 'Hm.' })],
	['think', { input: 'Error: it said 404' }, ok({ value: 'Error: it said 404' })],
	['think', { input: '{"error":"No"}' }, ok({ value: '{"error":"No"}' })],
	['computed', { input: 'x' }, ok({ value: 'x' })],
	['community', {}, ok({ from: 'community' })],
	['sum', { input: '2+2' }, ok({ value: 4 })],
	['sum', { input: 'two and two' }, error(FAILED, /not a sum/)],
	['docs', { input: 'tea' }, ok({ items: [{ pageContent: 'Tea is served at five.' }], count: 1 })],
	['flow', { path: '200' }, ok({ url: '/200' }, { execution_id: expect.any(String) })],
	['flow', { path: '403' }, error(FAILED, /HTTP 403: The reason/)],
	['flow_invalid', { n: '9' }, error('VALIDATION_ERROR', /n/)],
	['flow_pauses', { n: '1' }, error('TOOL_WAITING')],
	['own', { n: '1' }, ok({ n: 1 }, { tool: 'own', repairs: ['n: text read as a number'] })],
	['own', { n: 'x' }, error('VALIDATION_ERROR', /n/)],
	['helper', { rounds: script }, ok({ output: 'Done.' })],
	['sub_json', {}, ok({ id: 1 })],
	['sub_words', {}, ok({ value: 'Done.' }, { omitted_files: 1 })],
	['sub_structured', {}, ok({ n: 1 })],
	['sub_fails', {}, error(FAILED, /^No such repository$/)],
	['sub_fails_in_json', {}, error(FAILED, /^Not Found$/)],
	['sub_envelope', {}, error('FULL')],
	['sub_defined', { to: 'nobody' }, error('VALIDATION_ERROR', /to/)],
	['sub_defined', { to: 'a@example.com' }, ok({ value: 'Sent.' })],
	['down', {}, error(FAILED, /server behind "down" is not available/, { retryable: true })],
	['same_name', {}, error('TOOL_MISCONFIGURED', /both offer a tool named same_name/)],
];

/** `callers` has 'MCP' and versions of AI Agent. */
function testToolbox(getClient, callers) {
	const agents = useAgents(getClient);
	const api = useApi(({ url, body, headers }) => {
		const status = Number(/\d{3}/.exec(url)?.[0] ?? 200);
		if (status === 299) return [200, { text: 'x'.repeat(100_000) }];
		if (status === 298) return [200, 'PNG', { 'content-type': 'image/png' }];
		if (status === 204) return [200, { other: 1 }];
		if (status >= 400)
			return [
				status,
				{ message: `The reason${/pin=\d+/.exec(url) ? `: ${/pin=\d+/.exec(url)}` : ''}` },
			];
		return [200, { url, body, authorized: 'authorization' in headers }];
	});
	const inputSchema = { type: 'object', properties: { to: { type: 'string' } } };
	const sub = useRemoteServer(
		() => Object.keys(SUB_RESULTS).map((name) => ({ name, description: 'A tool.', inputSchema })),
		({ name }) => SUB_RESULTS[name],
	);

	// A store outside n8n, because each worker would have an in-memory store of its own.
	const supabase = useApi(() => [
		200,
		[{ id: 1, content: 'Tea is served at five.', metadata: {} }],
	]);

	async function vectorStore(client) {
		const embeddings = node(
			'Embeddings',
			`${LANGCHAIN}.embeddingsOpenAi`,
			1.2,
			{ options: {} },
			{ credentials: agents.credentials() },
		);
		const tool = node(
			'docs',
			`${LANGCHAIN}.vectorStoreSupabase`,
			1.3,
			{
				mode: 'retrieve-as-tool',
				toolDescription: 'Finds documents.',
				tableName: selector('documents'),
				options: {},
			},
			{
				credentials: await client.credential('supabaseApi', {
					host: supabase.url,
					serviceRole: 'key',
				}),
			},
		);
		return withTools(tool, [], [[embeddings, tool, 'ai_embedding']]);
	}

	let box;
	beforeAll(async () => {
		const client = getClient();
		const byId = `=${api.url}/{{ $fromAI('id', 'The ID.', 'number') }}`;
		const asText = (name) => `{{ $fromAI('${name}', '', 'string', '') }}`;
		const code = (name, description, jsCode) =>
			node(name, `${LANGCHAIN}.toolCode`, 1.3, { description, jsCode });
		const calculator = (name) => node(name, `${LANGCHAIN}.toolCalculator`, 1);
		const flow = async (name, key, ...nodes) =>
			toolWorkflow(name, 'A workflow.', await client.publish(subWorkflow(name, ...nodes)), {
				[key]: `={{ $fromAI('${key}') }}`,
			});
		const byName = (value) => ({ __rl: true, mode: 'name', value });
		const credentials = await client.credential('githubApi', {
			server: api.url,
			user: 'u',
			accessToken: 'token',
		});
		const tools = [
			httpTool('get', 'Gets: anything.', byId),
			httpTool('get_on', 'Gets.', byId, {}, { onError: 'continueRegularOutput' }),
			httpTool('post', 'Posts.', api.url, {
				method: 'POST',
				sendBody: true,
				specifyBody: 'json',
				jsonBody: "={{ $fromAI('body', '', 'json') }}",
			}),
			httpTool('find', 'Finds.', `=${api.url}/201?limit={{ $fromAI('limit', '', 'number') }}`, {
				method: 'POST',
				sendBody: true,
				specifyBody: 'json',
				jsonBody: "={{ $fromAI('query', '', 'json') }}",
			}),
			node(
				'repo',
				'githubTool',
				1.1,
				{
					resource: 'repository',
					operation: 'get',
					owner: byName('o'),
					repository: byName("={{ $fromAI('name') }}"),
				},
				{ credentials },
			),
			httpTool(
				'orders',
				ORDERS,
				`=${api.url}/${asText('id')}?size=${asText('size')}&tags=${asText('tags')}&pin=${asText('pin')}`,
			),
			httpTool('disagrees', 'description: d\ninputs: { ids: int }', byId),
			httpTool('unreadable', 'description: d\ninputs: { id: intger }', byId),
			httpTool('prose', 'Gets an order.\ninputs:\n- id: the order ID', byId),
			httpTool('prose_json', '{"id": "the order id"}', byId),
			httpTool('broken', 'Gets.', "={{ $fromAI('bad key') }}"),
			code(
				'code',
				'Shouts.',
				'if (query === "throw") throw new Error("Sold out"); return query.toUpperCase();',
			),
			code('code_atdf', 'description: d\ninputs: { n: int }', 'return query;'),
			node('think', `${LANGCHAIN}.toolThink`, 1.1),
			node('Old Think', `${LANGCHAIN}.toolThink`, 1),
			node('Old Code', `${LANGCHAIN}.toolCode`, 1.1, {
				name: "={{ 'computed' }}",
				description: 'Echoes.',
				jsCode: 'return query;',
			}),
			calculator('sum'),
			node('community', 'n8n-nodes-sample.mcpClientTool', 1),
			await vectorStore(client),
			await flow('flow', 'path', httpRequest('Request', `=${api.url}/{{ $json.path }}`)),
			await flow(
				'flow_invalid',
				'n',
				node('Validate', 'atdfValidate', 1, {
					definition: 'description: d\ninputs: { n: { type: int, maximum: 4 } }',
				}),
			),
			await flow(
				'flow_pauses',
				'n',
				node('Wait', 'wait', 1.1, { resume: 'webhook', options: {} }, { webhookId: randomUUID() }),
			),
			atdfTool(
				'Own',
				'tool_id: own\ndescription: d\ninputs: { n: int }',
				await client.publish(subWorkflow('echo')),
			),
			agents.subAgent(3, [calculator('inner_sum')]),
			mcpClientTool('sub', sub.url),
			mcpClientTool('down', `http://127.0.0.1:${await freePort()}/mcp`),
			calculator('same name'),
			calculator('same_name'),
		];
		box = toolbox(tools, {
			definitions: '- tool_id: defined\n  description: Sends.\n  inputs: { to: email }',
		});
	});

	async function overMcp(calls) {
		const mcp = await serve([box], getClient());
		const answers = [];
		for (const [name, args] of calls) {
			const { answer, isError } = await mcp.call(name, args);
			answers.push(isError === (answer?.status === 'error') ? answer : { wrongFlag: answer });
		}
		const listed = (await mcp.list()).map(({ name, description, inputSchema: parameters }) => ({
			name,
			description,
			parameters,
		}));
		return { answers, listed, executions: await executionsOf(mcp.id, calls.length, getClient()) };
	}

	async function underAgent(version, calls) {
		const { id, ask } = await agents.agentWith(version, [box]);
		const { answers, offered } = await ask(calls.map(([name, args]) => [name, args]));
		return {
			answers: answers(),
			listed: offered.map((tool) => tool.function),
			executions: await executionsOf(id, 1, getClient()),
		};
	}

	describe.each(callers)('called by %s', (caller) => {
		// AI Agent 3 pauses with a sub-workflow, and would never give the other answers.
		const calls = ALL_CALLS.filter(([name]) => !(caller >= 3 && name === 'flow_pauses'));
		let seen;
		beforeAll(async () => {
			api.requests.length = 0;
			seen = await (caller === 'MCP' ? overMcp(calls) : underAgent(caller, calls));
		});

		test.each(calls.map((call, index) => [...call, index]))(
			'%s %j',
			(name, _args, expected, index) => {
				expect(seen.answers[index]).toMatchObject(expected);
				expect(seen.answers[index].meta.tool).toBe(name);
				expect(JSON.stringify(seen.answers[index])).not.toMatch(/node_modules|"stack"|4711/);
			},
		);

		test('an invalid call never reaches its tool', () => {
			const sent = api.requests.map(({ url }) => url.split('?')[0]);
			expect(sent.sort().join(' ')).toBe(
				'/ /200 /200 /200 /201 /204 /298 /299 /400 /403 /403 /404 /503 /repos/o/200 /repos/o/422',
			);
		});

		test('a download does not pass its arguments off as the result', () => {
			expect(
				seen.answers.find(({ meta }) => meta.tool === 'get' && meta.omitted_files).data,
			).toEqual({});
		});

		test('a tool keeps its name, text and schema, unless it has ATDF', () => {
			const tools = Object.fromEntries(seen.listed.map((tool) => [tool.name, tool]));
			expect(tools.get).toMatchObject({
				description: 'Gets: anything.',
				parameters: {
					properties: { id: { type: 'number', description: 'The ID.' } },
					required: ['id'],
				},
			});
			expect(tools.orders).toMatchObject({
				description: expect.stringMatching(/^Gets orders\.\n[^]*NO_ORDER/),
				parameters: { properties: { id: { maximum: 500 }, size: { enum: ['small', 'large'] } } },
			});
			expect(tools.orders.description).not.toContain('how_to_use');
		});

		test('each call is in the log of both nodes', () => {
			const runs = (name) =>
				seen.executions.flatMap(({ data }) => data.resultData.runData[name] ?? []);
			expect(['Toolbox', 'orders', 'sum', 'Own', 'sub'].map((name) => runs(name).length)).toEqual([
				calls.length,
				4,
				2,
				2,
				7,
			]);
			expect(seen.executions.map(({ status }) => status)).not.toContain('waiting');
		});
	});
}

module.exports = { testToolbox };
