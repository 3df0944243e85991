// What happens to a published server when its author copies a node, or changes a sub-workflow.
const {
	atdfServer,
	atdfTool,
	atdfTool2,
	code,
	httpTool,
	mcpServer,
	start,
	subWorkflow,
	toolbox,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { findings } = require('../unit/catalog/build');
const { testChangedTrigger } = require('../support/changed-trigger');
const { atdfTool3, inAtdf, rows, triggerInputs, withFields } = require('../support/form');
const { connect, n8n, N8N_MAJOR, serve, testOnN8n2, unique } = require('../support/n8n');
const { useReview } = require('../support/review');

const { agentWith } = useAgents(() => n8n);
const { reviewed } = useReview(() => n8n);

let echo;
beforeAll(async () => (echo = await n8n.publish(subWorkflow('echo'))));

const answerOf = async (mcp, name, args = {}) => (await mcp.call(name, args)).answer;

describe('two tools with one name', () => {
	/** Its answer says which node ran. */
	const named = (name, toolName, options = {}) =>
		atdfTool3(name, echo, {
			toolName,
			options: { fixedInputs: `{ "by": "${name}" }`, ...options },
		});
	/** Each listed tool with the node that ran, or with the code of its error. */
	async function outcomes(mcp) {
		const found = {};
		for (const { name } of await mcp.list()) {
			const { data, status } = await answerOf(mcp, name);
			found[name.replace(/_\d+$/, '')] = data?.by ?? data?.code ?? status;
		}
		return found;
	}

	test('the copy is misconfigured under another name, in every version', async () => {
		const twice = (name, make) =>
			[name, `A copy of ${name}`].map((each) => make(each, { fixedInputs: `{ "by": "${each}" }` }));
		const workflowId = { __rl: true, mode: 'list', value: echo, cachedResultName: 'Two' };
		const mcp = await serve([
			...twice('v1', (name, options) =>
				atdfTool(name, 'tool_id: one\ndescription: d\ninputs: []', echo, options),
			),
			...['', '1'].map((number) =>
				atdfTool2(`ATDF Workflow Tool${number}`, echo, {
					workflowId,
					options: { fixedInputs: `{ "by": "v2${number}" }` },
				}),
			),
			...twice('v3', (name) => named(name, 'three')),
			...twice('computed', (name, options) =>
				atdfTool2(name, echo, { options: { ...options, toolName: '={{ "fo" + "ur" }}' } }),
			),
		]);
		expect(await outcomes(mcp)).toEqual({
			one: 'v1',
			two: 'v2',
			three: 'v3',
			four: 'computed',
			...Object.fromEntries(
				['one', 'two', 'three', 'four'].map((name) => [`${name}_duplicate`, 'TOOL_MISCONFIGURED']),
			),
		});
		const copy = (await mcp.list()).find(({ name }) => name.startsWith('three_'));
		expect(copy.description).toContain(
			'"v3" is also a tool named three. Give "A copy of v3" another Tool Name.',
		);
	});

	testOnN8n2("ours gives way to another package's tool, and to a job's result tool", async () => {
		const mcp = await serve([
			named('early', 'ping'),
			httpTool('ping', 'Pings.', `${n8n.url}/healthz`),
			named('job', 'export', { slowCalls: 'job' }),
			named('job copy', 'export', { slowCalls: 'job' }),
			named('late', 'export_result'),
		]);
		expect(await outcomes(mcp)).toEqual({
			ping: 'ok',
			ping_duplicate: 'TOOL_MISCONFIGURED',
			export: 'job',
			export_result: 'VALIDATION_ERROR',
			export_duplicate: 'TOOL_MISCONFIGURED',
			export_result_duplicate: 'TOOL_MISCONFIGURED',
		});
	});

	testOnN8n2('behind a Toolbox the original works, and so does one beside it', async () => {
		const beside = atdfTool2('beside', echo, {
			options: { toolName: '={{ "b" }}', fixedInputs: '{ "by": "beside" }' },
		});
		const mcp = await serve([
			toolbox([named('first', 'a'), named('copy', 'a'), named('behind', 'b')]),
			beside,
		]);
		expect(await outcomes(mcp)).toEqual({
			a: 'first',
			a_duplicate: 'TOOL_MISCONFIGURED',
			b: 'beside',
			Toolbox_b: 'TOOL_MISCONFIGURED',
		});
	});

	describe('that call different workflows', () => {
		let other;
		beforeAll(async () => (other = await n8n.publish(subWorkflow('other'))));
		// n8n moves a renamed node to the end, so the copy may come first.
		const copy = (options) => atdfTool3('copy', other, { toolName: 'a', options });
		const original = () => named('renamed original', 'a');
		const NEITHER = {
			code: 'TOOL_MISCONFIGURED',
			message: expect.stringContaining('neither runs'),
		};

		testOnN8n2.each([
			["under n8n's trigger", () => [copy(), original()]],
			['as a job', () => [copy({ slowCalls: 'job' }), original()]],
			['behind a Toolbox', () => [toolbox([copy(), original()])]],
			['on both sides of a Toolbox', () => [copy(), toolbox([original()])]],
			['behind two Toolboxes', () => [toolbox([copy()]), toolbox([original()], {}, { name: 'Z' })]],
			['on ATDF MCP Server', () => [copy(), original()]],
		])('are both refused %s, as audit says', async (where, tools) => {
			const host = where.includes('MCP Server') ? atdfServer : mcpServer;
			const path = unique('twins');
			const server = host(path, [...tools(), named('bystander', 'b')]);
			await n8n.publish(server);
			const mcp = await connect(path);
			expect((await answerOf(mcp, 'a')).data).toMatchObject(NEITHER);
			const { b, ...rest } = await outcomes(mcp);
			expect(b).toBe('bystander');
			expect(new Set(Object.values(rest))).toEqual(new Set(['TOOL_MISCONFIGURED']));
			expect(JSON.stringify(findings(server))).toContain('neither runs');
		});

		test.each([2.2, AGENT_3])('are both refused under AI Agent %d', async (version) => {
			const { ask } = await agentWith(version, [copy(), original()]);
			expect((await ask([['a', {}]])).answers()).toMatchObject([{ data: NEITHER }]);
		});
	});

	test.each([2.2, AGENT_3])('AI Agent %d goes on, and cannot run the copy', async (version) => {
		const tools = [named('first', 'a'), named('copy', 'a')];
		if (N8N_MAJOR > 1 && version >= 3) tools.push(reviewed([named('reviewed copy', 'a')]));
		const { ask } = await agentWith(version, tools);
		const { offered, answers } = await ask([['a', {}]]);
		expect(answers()).toMatchObject([{ data: { by: 'first' } }]);
		expect(offered).toHaveLength(tools.length);
		const copy = offered.find((tool) => tool.function.description.includes('"copy"')).function.name;
		expect((await ask([[copy, {}]])).answers()).toMatchObject([
			{ data: { code: 'TOOL_MISCONFIGURED' } },
		]);
	});
});

test('version 3 is never named after its workflow, and cuts at 45,000 bytes', async () => {
	const big = await n8n.publish(
		subWorkflow(
			'big',
			code('Rows', "return Array.from({ length: 60 }, () => ({ text: 'x'.repeat(1000) }));"),
		),
	);
	const workflowId = { __rl: true, mode: 'list', value: big, cachedResultName: 'Renamed' };
	const mcp = await serve([
		atdfTool3('ATDF Workflow Tool', big, { workflowId }),
		atdfTool3('ATDF Workflow Tool1', big, { workflowId, toolName: 'rows' }),
		atdfTool3('switched', big, { purpose: 'A form.', describeWith: 'atdf' }),
	]);
	expect((await mcp.list()).map(({ name }) => name).sort()).toEqual([
		'ATDF_Workflow_Tool',
		'rows',
		'switched',
	]);
	const { text, answer } = await mcp.call('rows', {});
	expect(answer.meta.truncated).toBeDefined();
	expect(text.length).toBeLessThanOrEqual(45_000);
	// It has no sample description that could be served by mistake.
	expect((await answerOf(mcp, 'switched')).data.code).toBe('TOOL_MISCONFIGURED');
});

describe('a trigger that drops an input', () => {
	const ATDF = inAtdf('description: d\ninputs: { area: str }');
	const AREA = { area: 'bar' };
	const refused = expect.stringMatching(/no field for "area".*This call has not run/);
	const runsOf = async (id) => (await n8n.executions(id)).results.length;

	testOnN8n2.each([
		['a call', {}, {}],
		['a job', { slowCalls: 'job' }, {}],
		['a call that n8n does not save', {}, { saveDataSuccessExecution: 'none' }],
	])(
		'stops %s from the moment it is published, until it is mended',
		async (_, options, settings) => {
			await testChangedTrigger(n8n, options, settings);
		},
	);

	test('may be one that still has the JSON Example of a new node', async () => {
		const id = await n8n.publish(workflow('sample', [[start({ inputSource: 'jsonExample' })]]));
		const aField = inAtdf('description: d\ninputs: { aField: str }');
		const mcp = await serve([atdfTool3('t', id, ATDF), atdfTool3('fits', id, aField)]);
		expect((await answerOf(mcp, 't', AREA)).data.message).toEqual(refused);
		expect(await runsOf(id)).toBe(0);
		expect((await answerOf(mcp, 'fits', { aField: 'a' })).data.aField).toBe('a');
	});

	test('counts for any input in version 3, and before that only for a field that the form has copied', async () => {
		const id = await n8n.publish(withFields('book', ['zone']));
		const zone = { triggerInputs: triggerInputs({ zone: ['string'] }) };
		const mcp = await serve([
			atdfTool3('atdf', id, ATDF),
			atdfTool3('fixed', id, { options: { fixedInputs: '{ "area": "bar" }' } }),
			atdfTool3('fits', id, zone),
			atdfTool3('orphan', id, { ...zone, inputs: rows({ area: {} }) }),
			atdfTool2('old_orphan', id, { ...zone, inputs: rows({ area: {} }) }),
			atdfTool2('old_by_name', id, { inputs: rows({ area: {} }, 'name') }),
			atdfTool2('old_atdf', id, ATDF),
			atdfTool('first', ATDF.description, id),
		]);
		expect((await answerOf(mcp, 'atdf', AREA)).data.message).toEqual(refused);
		expect((await answerOf(mcp, 'fixed')).data.message).toContain('no field for "area"');
		expect((await answerOf(mcp, 'orphan', { zone: 'a' })).data.message).toContain(
			'The rules for "area" do nothing',
		);
		for (const name of ['fits', 'old_orphan'])
			expect((await answerOf(mcp, name, { zone: 'a' })).data).toEqual({ zone: 'a' });
		for (const name of ['old_by_name', 'old_atdf', 'first'])
			expect((await answerOf(mcp, name, AREA)).data).toEqual({ zone: null });
	});
});
