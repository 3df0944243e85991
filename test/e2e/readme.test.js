// What the README and the recipes show, as n8n answers it.
const {
	atdfTool2,
	httpRequest,
	set,
	subWorkflow,
	toolWorkflow,
} = require('../../scripts/host/workflows');
const { sample } = require('../support/docs');
const { rows, triggerInputs } = require('../support/form');
const { n8n, serve, testOnN8n2 } = require('../support/n8n');

let mcp;
beforeAll(async () => {
	const book = await n8n.publish(subWorkflow('book', set('Book', { table: 'T-7' })));
	const missing = await n8n.publish(
		subWorkflow('order', httpRequest('Get', `${n8n.url}/webhook/no-such-order`)),
	);
	mcp = await serve([
		toolWorkflow('before', 'Books.', book, { guests: "={{ $fromAI('guests', '', 'number') }}" }),
		atdfTool2('book_table', book, {
			triggerInputs: triggerInputs({ guests: ['number'] }),
			inputs: rows({ guests: { type: 'integer', rules: { minimum: 1, maximum: 8 } } }),
		}),
		atdfTool2('get_order', missing, {
			failures: { values: [{ message: 'No order.', solution: 'Call find_orders.' }] },
		}),
		atdfTool2('annotated', book, {
			describeWith: 'atdf',
			description:
				'description: d\ninputs: []\nannotations: { readOnlyHint: true }\noutputSchema: { type: object }',
		}),
	]);
});

testOnN8n2("the call before, with n8n's own node", async () => {
	expect((await mcp.call('before', { guests: '12' })).text).toBe(
		sample('README.md', 'text').trim(),
	);
	expect((await mcp.call('before', { guests: 12 })).answer).toEqual({ table: 'T-7' });
});

test('the call after', async () => {
	const { answer } = await mcp.call('book_table', { guests: '12' });
	expect(answer.data).toEqual(JSON.parse(sample('README.md', 'json')).data);
});

test('a failure that was only added is "not found" for a 404', async () => {
	expect((await mcp.call('get_order', {})).answer.data).toMatchObject({
		code: 'NOT_FOUND',
		message: 'No order.',
		details: { solution: 'Call find_orders.' },
	});
});

test('a client gets no annotations and no output schema', async () => {
	const tool = (await mcp.list()).find(({ name }) => name === 'annotated');
	expect(Object.keys(tool).sort()).toEqual(['description', 'inputSchema', 'name']);
});
