// What n8n sends to a model's vendor. The vendors are stand-ins that refuse what their documentation refuses.
const {
	LANGCHAIN,
	atdfServer,
	httpTool,
	node,
	selector,
	withTools,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { connect, n8n, N8N_MAJOR, serve, unique } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');
const { publishEcho } = require('../support/server');

const ORDER = `description: Orders.
inputSchema:
  type: object
  required: [Full Name, note, price, size, tags, extra, place]
  properties:
    Full Name: { type: string }
    note: { type: [string, 'null'] }
    price: { type: number, exclusiveMinimum: 0 }
    size: { enum: [1, 2] }
    tags: { type: array }
    extra: { type: object }
    place: { type: array, prefixItems: [{ type: number }, { type: string }] }`;
const VALUES = { note: null, price: 1.5, size: 2, tags: [1], extra: { a: 1 }, place: [1, 'a'] };

(N8N_MAJOR > 1 ? describe : describe.skip)('a tool', () => {
	const agents = useAgents(() => n8n);
	const api = useApi(() => [200, { ok: true }]);
	let echo;
	beforeAll(async () => (echo = await publishEcho(n8n)));

	const tool = (name, description, version = 4) =>
		node(name, 'atdfTool', version, {
			describeWith: 'atdf',
			description,
			workflowId: selector(echo),
			options: {},
		});
	const toolbox = (tools, options = {}) =>
		withTools(node('Toolbox', 'atdfToolbox', 3, { mode: 'each', options }), tools);

	test.each([
		['the OpenAI node', 'OpenAI'],
		['the Anthropic node', 'Anthropic'],
		['the Gemini node', 'Gemini'],
		['AI Agent with Gemini', AGENT_3],
	])('is taken by %s, and still held to all of its rules', async (_title, host) => {
		const json = httpTool('send', 'Sends.', `=${api.url}/{{ $fromAI('body', '', 'json').a }}`);
		const tools = [tool('order', ORDER), toolbox([tool('boxed', ORDER), json])];
		const agent = await agents.agentWith(host, tools, { chatModel: agents.gemini });
		const valid = { Full_Name: 'Ada', ...VALUES };
		const { body, answers } = await agent.ask([
			['order', valid],
			['boxed', valid],
			['order', { ...VALUES, price: 0, size: 3, tags: undefined }],
			['send', { body: { a: 1 } }],
		]);
		expect(body).not.toHaveProperty('message');
		const [own, boxed, refused, sent] = answers();
		expect(own.data).toEqual({ 'Full Name': 'Ada', ...VALUES });
		expect(boxed.data).toEqual(own.data);
		const fields = refused.data.details.errors.map(({ field }) => field);
		expect(fields.sort()).toEqual(['Full_Name', 'price', 'size', 'tags']);
		expect(sent.data).toEqual({ ok: true });
	});

	test('gets its argument named "input" from the OpenAI node, and those beside it', async () => {
		const agent = await agents.agentWith('OpenAI', [
			tool('lone', 'description: d\ninputs: { input: int }'),
			tool('two', 'description: d\ninputs: { input: str, language: str }'),
			tool('nested', 'description: d\ninputs: { input: object }'),
			toolbox([httpTool('ping', 'Pings.', api.url), node('sum', `${LANGCHAIN}.toolCalculator`, 1)]),
		]);
		const { offered, answers } = await agent.ask([
			['lone', { input: 0 }],
			['two', { input_value: 'a', language: 'b' }],
			['nested', { input_value: { input: 1 } }],
			['ping', { input: '' }],
			['sum', { input: '2 + 2' }],
		]);
		const two = offered.find((each) => each.function.name === 'two').function;
		expect([two.strict, two.parameters.required]).toEqual([true, ['input_value', 'language']]);
		expect(answers().map(({ data }) => data)).toEqual([
			{ input: 0 },
			{ input: 'a', language: 'b' },
			{ input: { input: 1 } },
			{ ok: true },
			{ value: 4 },
		]);
	});

	describe('with an input whose name clients refuse', () => {
		const NAMED = 'description: d\ninputs: { Full Name: str, Tenant ID: str }';
		const inputSchema = { type: 'object', properties: { 'filter[a]': { type: 'string' } } };
		const remote = useRemoteServer(
			() => [{ name: 'find', inputSchema }],
			(call) => ({ content: [{ type: 'text', text: JSON.stringify(call.arguments) }] }),
		);
		const inputsOf = async (mcp) =>
			Object.fromEntries(
				(await mcp.list()).map((each) => [each.name, Object.keys(each.inputSchema.properties)]),
			);

		test('keeps that name in a released version', async () => {
			const mcp = await serve([tool('old', NAMED, 3), tool('newer', NAMED)]);
			expect(await inputsOf(mcp)).toEqual({
				old: ['Full Name', 'Tenant ID'],
				newer: ['Full_Name', 'Tenant_ID'],
			});
		});

		test("is listed under a safe one by a server, whose rows use the input's own", async () => {
			const path = unique('names');
			const tools = [
				tool('old', NAMED, 3),
				tool('newer', NAMED),
				mcpClientTool('shop', remote.url),
			];
			const saved = atdfServer(path, tools, { options: { fixedInputs: '{ "Tenant ID": "A" }' } });
			saved.nodes[0].typeVersion = 2;
			await n8n.publish(saved);
			const mcp = await connect(path);
			expect(await inputsOf(mcp)).toEqual({
				old: ['Full_Name'],
				newer: ['Full_Name'],
				shop_find: ['filter_a'],
			});
			for (const name of ['old', 'newer']) {
				const { answer } = await mcp.call(name, { Full_Name: 'Ada', Tenant_ID: 'B' });
				expect(answer.data).toEqual({ 'Full Name': 'Ada', 'Tenant ID': 'A' });
			}
			expect((await mcp.call('shop_find', { filter_a: 'x' })).answer.data).toEqual({
				'filter[a]': 'x',
			});
		});
	});
});
