// Version 2 of ATDF Workflow Tool in production.
const {
	atdfTool,
	atdfTool2,
	chain,
	code,
	httpTool,
	set,
	start,
	subWorkflow,
	toolbox,
	toolWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { BOOK_TABLE_ATDF, BOOK_TABLE_FORM, inAtdf, rows } = require('../support/form');
const { executionsOf, n8n, serve, testOnN8n2 } = require('../support/n8n');

const { agentWith } = useAgents(() => n8n);

let echo;
let mcp;
beforeAll(async () => {
	const values = [{ name: 'guests', type: 'number' }, { name: 'area' }, { name: 'note' }];
	echo = await n8n.publish(
		workflow('echo', chain(start({ workflowInputs: { values } }), set('Echo', '={{ $json }}'))),
	);
	const big = await n8n.publish(
		subWorkflow(
			'big',
			code('Rows', "return Array.from({ length: 90 }, () => ({ text: 'x'.repeat(1000) }));"),
		),
	);
	const workflowId = { __rl: true, mode: 'list', value: echo, cachedResultName: 'Book a table' };
	mcp = await serve([
		atdfTool2('ATDF Workflow Tool', echo, { ...BOOK_TABLE_FORM, workflowId }),
		atdfTool2('yaml', echo, inAtdf(BOOK_TABLE_ATDF)),
		atdfTool('old', BOOK_TABLE_ATDF, echo),
		atdfTool2('big', big, { purpose: 'Many rows.' }),
		atdfTool('old_big', 'description: Many rows.\ninputs: []', big),
	]);
});

const answer = async (name, args = {}) => (await mcp.call(name, args)).answer;

test('the form is listed as its ATDF is, under the name of its workflow', async () => {
	const listed = Object.fromEntries((await mcp.list()).map(({ name, ...rest }) => [name, rest]));
	expect(listed.book_a_table.inputSchema.required).toEqual(['guests']);
	expect(listed.book_a_table).toEqual(listed.yaml);
});

test.each(['book_a_table', 'yaml'])('%s repairs, refuses and names its failure', async (name) => {
	expect((await answer(name, { guests: '2' })).data).toMatchObject({ guests: 2, area: 'inside' });
	const { errors } = (await answer(name, { guests: 9, area: 'roof' })).data.details;
	expect(errors.map(({ field }) => field)).toEqual(['guests', 'area']);
	expect((await answer(name, { guests: 3 })).data.code).toBe('FULL');
});

test('version 2 refuses unknown fields and cuts at 80,000 bytes, and version 1 does neither', async () => {
	const args = { guests: 2, colour: 'red' };
	expect((await answer('book_a_table', args)).data.details.field).toBe('colour');
	expect((await answer('old', args)).status).toBe('success');
	expect((await mcp.call('big', {})).text.length).toBeLessThanOrEqual(80_000);
	expect((await answer('big')).meta.truncated).toBeDefined();
	expect((await answer('old_big')).data.items).toHaveLength(90);
});

testOnN8n2.each([
	['date', '$today', /^\d{4}-\d\d-\d\d$/],
	['date', 'new Date()', /^\d{4}-\d\d-\d\d$/],
	['time', '$today', /^00:00:00$/],
	['datetime', '$today', /^\d{4}-\d\d-\d\dT00:00:00/],
	['datetime', '$now', /^\d{4}-\d\d-\d\dT/],
])('a %s may have the default {{ %s }}, also behind a Toolbox', async (type, moment, expected) => {
	const inputs = rows({ note: { type, rules: { default: `={{ ${moment} }}` } } }, 'name');
	const box = toolbox([
		toolWorkflow('behind', 'Echoes.', echo, { note: "={{ $fromAI('note') }}" }),
	]);
	box.node.parameters.inputs = {
		values: [{ ...inputs.values[0], tool: { __rl: true, mode: 'name', value: 'behind' } }],
	};
	const server = await serve([atdfTool2('own', echo, { inputs }), box]);
	for (const name of ['own', 'behind'])
		expect((await server.call(name, {})).answer.data).toMatchObject({
			note: expect.stringMatching(expected),
		});
});

describe('a misconfigured tool', () => {
	async function callOnce(tool, args = {}) {
		const server = await serve([tool]);
		const { data } = (await server.call('t', args)).answer;
		const [execution] = await executionsOf(server.id, 1);
		return { data, execution };
	}
	const BROKEN = 'description: d\ninputs: { a: strng }';

	test.each([
		['a broken description', () => atdfTool2('t', echo, inAtdf(BROKEN)), /strng/],
		[
			'a broken rule',
			() => atdfTool2('t', echo, { inputs: rows({ a: { rules: { pattern: '(' } } }) }),
			/Input Rules/,
		],
		[
			'rules that no call can meet',
			() => atdfTool2('t', echo, { inputs: rows({ a: { rules: { minimum: 9, maximum: 8 } } }) }),
			/Minimum of "a" is above/,
		],
		['no workflow', () => atdfTool2('t', '', {}), /workflow/i],
	])('with %s answers, and its execution is an error', async (_about, tool, cause) => {
		const { data, execution } = await callOnce(tool());
		expect(data.code).toBe('TOOL_MISCONFIGURED');
		expect(execution.status).toBe('error');
		expect(execution.data.resultData.error.message).toMatch(cause);
	});

	testOnN8n2('behind a Toolbox does the same', async () => {
		const { data, execution } = await callOnce(toolbox([httpTool('t', BROKEN, n8n.url)]));
		expect([data.code, execution.status]).toEqual(['TOOL_MISCONFIGURED', 'error']);
	});

	test("of version 1, like a caller's mistake, leaves the execution a success", async () => {
		const old = await callOnce(atdfTool('t', BROKEN, echo));
		expect([old.data.code, old.execution.status]).toEqual(['TOOL_MISCONFIGURED', 'success']);
		const wrong = await callOnce(atdfTool2('t', echo, BOOK_TABLE_FORM));
		expect([wrong.data.code, wrong.execution.status]).toEqual(['VALIDATION_ERROR', 'success']);
	});

	test.each([2.2, AGENT_3])('does not stop AI Agent %d', async (version) => {
		const { ask } = await agentWith(version, [
			atdfTool2('broken', echo, inAtdf(BROKEN)),
			atdfTool2('book', echo, BOOK_TABLE_FORM),
		]);
		const { answers } = await ask([['broken', {}]], [['book', { guests: 2 }]]);
		expect(answers()).toMatchObject([
			{ data: { code: 'TOOL_MISCONFIGURED' } },
			{ data: { guests: 2, area: 'inside' } },
		]);
	});
});
