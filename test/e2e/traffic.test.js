// What n8n itself adds to a call never makes a right call fail.
const fs = require('node:fs');
const { startN8n } = require('../../scripts/host');
const { LANGCHAIN, atdfTool, node, subWorkflow } = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { executionsOf, n8n, N8N_MAJOR, serve, tarball, testOnN8n2 } = require('../support/n8n');
const { useReview } = require('../support/review');

const { agentWith, conversation } = useAgents(() => n8n);
const { reviewed, decide } = useReview(() => n8n);
let echo;
beforeAll(async () => (echo = await n8n.publish(subWorkflow('echo'))));

const described = (inputs, more = '') =>
	`tool_id: book_table\ndescription: d\ninputs: { ${inputs} }\n${more}`;
const OPTIONAL_TOOL = 'guests: int, tool: { type: str, required: false }';

testOnN8n2.each([
	['Reject', described('guests: int'), 'reject', { guests: 2 }],
	['Keep', described('guests: int'), 'keep', { guests: 2 }],
	[
		'a closed schema',
		described('guests: int', 'inputSchema: { additionalProperties: false }'),
		'drop',
		{ guests: 2 },
	],
	['an input named tool, left out', described(OPTIONAL_TOOL), 'reject', { guests: 2 }],
	['an input named tool, sent', described(OPTIONAL_TOOL), 'reject', { guests: 2, tool: 'saw' }],
])(
	'after a human review it runs with exactly what was approved: %s',
	async (_, description, unknownFields, args) => {
		const tools = [reviewed([atdfTool('Tool', description, echo, { unknownFields })])];
		const { id, post } = await agentWith(AGENT_3, tools, { responseMode: 'onReceived' });
		const rounds = [[['book_table', { toolParameters: args, hitlParameters: {} }]]];
		await post({ rounds });
		await decide(id, true);
		await executionsOf(id, 1, n8n, ['waiting']);
		expect(
			conversation(rounds)
				.answers()
				.map(({ data }) => data),
		).toEqual([args]);
	},
);

test.each(['drop', 'reject', 'keep'])(
	"MCP Client Tool forwards the webhook's item, and the server takes only the model's part: %s",
	async (unknownFields) => {
		const inputs =
			'n: int, query: { type: str, required: false }, body: { type: str, required: false }, dry_run: { type: bool, required: false }';
		const { path } = await serve([atdfTool('Tool', described(inputs), echo, { unknownFields })]);
		const client = node('hotel', `${LANGCHAIN}.mcpClientTool`, N8N_MAJOR > 1 ? 1.4 : 1.2, {
			endpointUrl: `${n8n.url}/mcp/${path}`,
			serverTransport: 'httpStreamable',
			options: {},
		});
		const name = N8N_MAJOR > 1 ? 'hotel_book_table' : 'book_table';
		const rounds = [{ n: 1 }, { n: 1, query: 'mine' }, { n: 1, dry_rnu: true }].map((args) => [
			[name, args],
		]);
		await (await agentWith(AGENT_3, [client])).post({ rounds }, '?source=web');
		expect(conversation(rounds).texts).toEqual([
			expect.stringMatching(/success\W+data\W+n\W+1}/),
			expect.stringMatching(/success\W+data\W+(n\W+1\W+query\W+mine|query\W+mine\W+n\W+1)\W+meta/),
			expect.stringMatching(/1 parameter is invalid: dry_rnu/),
		]);
	},
);

describe("the model's history", () => {
	const called = ({ messages }) =>
		messages.flatMap(({ tool_calls = [] }) => tool_calls.map((call) => call.function));

	test.each([
		['guests: int', { guests: 2 }],
		[OPTIONAL_TOOL, { guests: 2 }],
		[OPTIONAL_TOOL, { guests: 2, tool: 'saw' }],
	])('names the offered tool: %s, %j', async (inputs, args) => {
		const { ask } = await agentWith(AGENT_3, [
			atdfTool('ATDF Workflow Tool', described(inputs), echo),
		]);
		const talk = await ask([['book_table', args]]);
		expect([called(talk)[0].name, talk.answers()[0].data]).toEqual(['book_table', args]);
	});

	test('can be repeated word for word', async () => {
		const tool = atdfTool('ATDF Workflow Tool', described('guests: int'), echo, {
			unknownFields: 'reject',
		});
		const { ask } = await agentWith(AGENT_3, [tool]);
		const [{ name, arguments: text }] = called(await ask([['book_table', { guests: 2 }]]));
		expect((await ask([[name, JSON.parse(text)]])).answers()[0].data).toEqual({ guests: 2 });
	});
});

test("another package's zod has no effect", async () => {
	const { client, stop } = await startN8n({
		tarball,
		beforeStart: (modules) =>
			fs.cpSync(
				require.resolve('zod/package.json').replace(/package.json$/, ''),
				`${modules}/zod`,
				{ recursive: true },
			),
	});
	try {
		const mcp = await serve([atdfTool('Tool', described('guests: int'), '')], client);
		expect((await mcp.list())[0].inputSchema.properties).toEqual({ guests: { type: 'integer' } });
		await mcp.close();
	} finally {
		await stop();
	}
});
