const { atdfTool, chain, conditions, node, subWorkflow } = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { testCallers } = require('../support/callers');
const { executionsOf, n8n, N8N_MAJOR, serve, testOnN8n2 } = require('../support/n8n');
const { useReview } = require('../support/review');

describe('over MCP', () => testCallers(() => n8n));

const { agentWith, conversation, subAgent } = useAgents(() => n8n);
const { reviewed, decide } = useReview(() => n8n);
let echo;
beforeAll(async () => (echo = await n8n.publish(subWorkflow('echo'))));

const tool = (name, value, options = { fixedInputs: `={{ { tenant: ${value} } }}` }) =>
	atdfTool(
		name,
		'description: d\ninputs: { tenant: str, n: { type: int, default: 1 } }',
		echo,
		options,
	);
const withRow = (name, value) =>
	tool(name, value, { fixedInputRows: { values: [{ name: 'tenant', value: `={{ ${value} }}` }] } });
const items = () => node('Items', 'splitOut', 1, { fieldToSplitOut: 'body.items', options: {} });
const fromItems = { before: (hook, agent) => chain(hook, items(), agent) };
const outcomes = (rounds) =>
	conversation(rounds)
		.answers()
		.map(({ data }) => data.tenant ?? data.code);

const dataOf = (run) => run.data.ai_tool[0][0].json.data;

const OWN = { tenant: 'A', 'Org ID': 'A', compañía: 'A' };
const READS = [
	'$json.tenant',
	'$json.tenant ?? "all"',
	'$json["Org ID"]',
	'$json.compañía',
	'$json["ten" + "ant"]',
	'$input.all()[0].json.tenant',
	'$input.item.json.tenant',
	'$data.tenant',
	'$evaluateExpression("{" + "{ $json.tenant }" + "}")',
	"$('Items').item.json.tenant",
	"$('Items').all()[$runIndex].json.tenant",
];
const all = (value) => Object.fromEntries(Object.keys(OWN).map((key) => [key, value]));

describe.each([...new Set([2.2, 3, AGENT_3])])('AI Agent %d', (version) => {
	test("however it is read, the value is the agent's", async () => {
		const tools = [
			...READS.map((read, index) => tool(`t${index}`, read)),
			withRow('row', READS[0]),
		];
		const { post } = await agentWith(version, tools, fromItems);
		const rounds = [{}, all('X'), all(null), { query: all('X') }].map((args) =>
			tools.map(({ name }) => [name, args]),
		);
		await post({ items: [{ ...OWN, rounds }] });
		expect(outcomes(rounds)).toEqual(rounds.flat().map(() => 'A'));
	});

	test('the model cannot supply what the agent lacks', async () => {
		const reads = ['$json.user.id', '$json.tenant', "$fromAI('tenant')", '$json.tenant ?? "all"'];
		const tools = reads.map((read, index) => tool(`t${index}`, read));
		const calls = tools.map(({ name }) => [name, { tenant: 'X', user: { id: 'X' } }]);
		await (await agentWith(version, tools)).ask(calls, calls);
		const expected = [...Array(3).fill('TOOL_MISCONFIGURED'), 'all'];
		expect(outcomes([calls, calls])).toEqual([...expected, ...expected]);
	});

	test('the model cannot choose the sub-workflow', async () => {
		const chosen = atdfTool('t', 'description: d\ninputs: []', '={{ $json.target }}');
		const { answers } = await (await agentWith(version, [chosen])).ask([['t', { target: echo }]]);
		expect(answers()[0].data.code).toBe('TOOL_MISCONFIGURED');
	});

	test("several items: each call gets its own item's value, or is refused where they differ", async () => {
		const tools = [
			tool('json', '$json.tenant'),
			withRow('item', "$('Items').item.json.tenant"),
			tool('index', "$('Items').all()[$itemIndex + 2].json.tenant"),
		];
		// The agent hangs on a second output, which n8n forgets from its second round on.
		const split = node('If', 'if', 2.2, conditions('!$json.rounds'));
		const before = (hook, agent) => [...chain(hook, items(), split), [split, agent, 1]];
		const { id, post } = await agentWith(version, tools, { before });
		let executions = 0;
		async function run(...tenants) {
			const script = (n) => Array(2).fill(tools.map(({ name }) => [name, { n }]));
			const asking = tenants.map((tenant, n) => ({ tenant, rounds: script(n) }));
			await post({ items: [{ tenant: 'other' }, { tenant: 'other' }, ...asking] });
			const [{ data }] = await executionsOf(id, ++executions);
			const { json, item, index } = data.resultData.runData;
			const seen = [...json, ...item, ...index]
				.map(dataOf)
				.map(({ n, tenant, code }) => code ?? `${n}${tenant}`);
			return [...new Set(seen)].sort();
		}
		expect(await run('A', 'A')).toEqual(['0A', '1A']);
		expect(await run('A', 'B')).toEqual(version < 3 ? ['TOOL_MISCONFIGURED'] : ['0A', '1B']);
	});

	// n8n runs the tools of AI Agent Tool 3 only under AI Agent 3.
	test.each(N8N_MAJOR > 1 && version >= 3 ? [2.2, 3] : [2.2])(
		'on AI Agent Tool %d, the outer model has no say either',
		async (inner) => {
			const helper = subAgent(inner, [
				tool('json', '$json.tenant'),
				tool('item', "$('Items').item.json.tenant"),
			]);
			const { post } = await agentWith(version, [helper], fromItems);
			const innerRounds = [[['json', { tenant: 'Y' }]], [['item', {}]]];
			const rounds = [[['helper', { rounds: JSON.stringify(innerRounds), tenant: 'X' }]]];
			await post({ items: [{ tenant: 'A', rounds }] });
			expect(conversation(innerRounds).texts).toEqual(
				Array(2).fill(expect.stringMatching(/tenant\W+A\W/)),
			);
		},
	);
});

testOnN8n2('a sub-agent on an MCP server reads the request', async () => {
	const helper = subAgent(2.2, [tool('t', "$json.headers['x-tenant']")]);
	const mcp = await serve([helper], n8n, { headers: { 'x-tenant': 'A' } });
	const rounds = [[['t', { tenant: 'Y' }]]];
	await mcp.call('helper', { rounds: JSON.stringify(rounds), headers: { 'x-tenant': 'X' } });
	expect(conversation(rounds).texts).toEqual([expect.stringMatching(/tenant\W+A\W/)]);
});

testOnN8n2("after a review, an item never gets another item's value", async () => {
	const { id, post } = await agentWith(AGENT_3, [reviewed([tool('t', '$json.tenant')])], {
		...fromItems,
		responseMode: 'onReceived',
	});
	const rounds = [[['t', { toolParameters: { n: 2 }, hitlParameters: {} }]]];
	await post({
		items: [
			{ tenant: 'A', rounds: [] },
			{ tenant: 'B', rounds },
		],
	});
	await decide(id, true);
	const [{ data }] = await executionsOf(id, 1, n8n, ['waiting']);
	const codes = data.resultData.runData.t.map((run) => dataOf(run).code);
	expect(new Set(codes)).toEqual(new Set(['TOOL_MISCONFIGURED']));
});
