// What the README and the manual's recipes show, as n8n answers it.
const { randomUUID } = require('node:crypto');
const { until } = require('../../scripts/host/processes');
const {
	chain,
	conditions,
	httpRequest,
	node,
	set,
	subWorkflow,
	toolWorkflow,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { sample } = require('../support/docs');
const { useApi } = require('../support/api');
const { atdfTool4, rows, triggerInputs, withFields } = require('../support/form');
const { n8n, N8N_MAJOR, serve, testOnN8n2, unique } = require('../support/n8n');
const { useReview } = require('../support/review');

let mcp;
beforeAll(async () => {
	const book = await n8n.publish(subWorkflow('book', set('Book', { table: 'T-7' })));
	const missing = await n8n.publish(
		subWorkflow('order', httpRequest('Get', `${n8n.url}/webhook/no-such-order`)),
	);
	mcp = await serve([
		toolWorkflow('before', 'Books.', book, { guests: "={{ $fromAI('guests', '', 'number') }}" }),
		atdfTool4('book_table', book, {
			triggerInputs: triggerInputs({ guests: ['number'] }),
			inputs: rows({ guests: { type: 'integer', rules: { minimum: 1, maximum: 8 } } }),
		}),
		atdfTool4('get_order', missing, {
			failures: { values: [{ message: 'No order.', solution: 'Call find_orders.' }] },
		}),
		atdfTool4('annotated', book, {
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

describe('the recipe that changes only what was sent', () => {
	const api = useApi(() => [200, { saved: true }]);

	test.each([{}, { slowCalls: 'job' }].slice(0, N8N_MAJOR))(
		'with the options %j',
		async (options) => {
			const update = httpRequest('Update', `=${api.url}/contacts/{{ $json.id }}`);
			const body = { sendBody: true, specifyBody: 'json', jsonBody: '={{ $json.changes }}' };
			Object.assign(update.parameters, { method: 'PATCH', ...body });
			const types = {
				id: 'number',
				name: 'string',
				phone: 'string',
				tenant: 'string',
				changes: 'object',
			};
			const fields = Object.entries(types).map(([name, type]) => ({ name, type }));
			const id = await n8n.publish(withFields('update', fields, update));
			const server = await serve([
				atdfTool4('update', id, {
					effect: 'changes',
					triggerInputs: triggerInputs(
						Object.fromEntries(fields.map(({ name, type }) => [name, [type]])),
					),
					inputs: rows({
						name: { required: false },
						phone: { required: false, rules: { nullable: true } },
					}),
					options: { ...options, sentField: 'changes', fixedInputs: '{ "tenant": "acme" }' },
				}),
			]);
			const { inputSchema } = (await server.list()).find(({ name }) => name === 'update');
			expect(Object.keys(inputSchema.properties)).toEqual(['id', 'name', 'phone']);
			async function sentFor(args) {
				expect((await server.call('update', args)).answer.status).toBe('success');
				return JSON.parse(api.requests.at(-1).body);
			}
			expect(await sentFor({ id: 7, name: 'Ada' })).toEqual({ id: 7, name: 'Ada' });
			expect(await sentFor({ id: 7, phone: null })).toEqual({ id: 7, phone: null });
			expect(await sentFor({ id: 7, name: '', phone: '' })).toEqual({ id: 7, phone: '' });
			// Only an input that can be cleared takes null.
			expect(await sentFor({ id: '7', name: null, phone: '1' })).toEqual({ id: 7, phone: '1' });
			const { answer } = await server.call('update', { id: 7, changes: { role: 'admin' } });
			expect(answer.data.code).toBe('VALIDATION_ERROR');
		},
	);
});

describe('the recipe that waits for an approval', () => {
	const api = useApi(() => [200, { refunded: true }]);
	const { credentials, decide, telegram } = useReview(() => n8n);

	testOnN8n2('pays only after a yes, and says that nothing was done after a no', async () => {
		const question = { operation: 'sendAndWait', chatId: '1', message: 'Refund?', options: {} };
		const approvalOptions = { values: { approvalType: 'double' } };
		const ask = node(
			'Ask',
			'telegram',
			1.2,
			{ ...question, approvalOptions },
			{ credentials: credentials(), webhookId: randomUUID() },
		);
		const check = node('Approved?', 'if', 2.2, conditions('$json.data.approved'));
		const pay = httpRequest('Pay', api.url);
		pay.parameters.method = 'POST';
		const errorMessage = 'The refund was declined. Nothing was done.';
		const sub = withFields('refund', ['order'], ask, check, pay);
		const stop = node('Stop', 'stopAndError', 1, { errorMessage });
		sub.nodes.push(stop);
		sub.connections[check.name].main.push([{ node: stop.name, type: 'main', index: 0 }]);
		const id = await n8n.publish(sub);
		const form = { effect: 'changes', triggerInputs: triggerInputs({ order: ['string'] }) };
		const server = await serve([
			atdfTool4('refund', id, { ...form, options: { slowCalls: 'job' } }),
		]);
		const call = async (...sent) => (await server.call(...sent)).answer.data;
		async function resultAfter(approved) {
			const { job } = (await call('refund', { order: 'A-1' })).details;
			await decide(id, approved);
			return await until('the result', async () => {
				const data = await call('refund_result', { job });
				return data.code !== 'TOOL_WAITING' && data;
			});
		}

		expect([(await call('refund', { order: ' ' })).code, telegram.requests]).toEqual([
			'VALIDATION_ERROR',
			[],
		]);
		expect(await resultAfter(false)).toEqual({
			code: 'TOOL_EXECUTION_FAILED',
			message: errorMessage,
			details: { solution: expect.stringMatching(/^Nothing was done/) },
		});
		expect(api.requests).toEqual([]);
		expect([await resultAfter(true), api.requests.length]).toEqual([{ refunded: true }, 1]);
	});
});

test('the examples for Validate, Standard Output and Response Structure Check', async () => {
	const [order, check] = [unique('order'), unique('check')];
	const validate = node('Validate', 'atdfValidate', 2, {
		definition: sample('docs/plain-nodes.md', 'yaml'),
		options: { inputField: 'body' },
	});
	const output = node('Output', 'atdfStandardOutput', 1);
	const work = set('Work', '={{ { state: $json.order_number === 42 ? "shipped" : "unknown" } }}');
	await n8n.publish(
		workflow(order, [...chain(webhook(order), validate, work, output), [validate, output, 1]]),
	);
	const checker = node('Check', 'atdfResponseCheck', 1, { options: { responseField: 'body' } });
	const invalid = set('Invalid', '={{ { invalid: $json.data.code } }}');
	await n8n.publish(workflow(check, [...chain(webhook(check), checker), [checker, invalid, 1]]));

	const shown = JSON.parse(sample('docs/plain-nodes.md', 'json'));
	const { body: found } = await n8n.post(order, { order_number: '42' });
	expect(found).toEqual({ ...shown, meta: { ...shown.meta, timestamp: expect.any(String) } });
	const { body: refused } = await n8n.post(order, { order_number: 0 });
	expect(refused.data.details.solution).toMatch(/^The least that this tool takes is 1\./);
	for (const envelope of [found, refused])
		expect((await n8n.post(check, envelope)).body).toEqual(envelope);
	expect((await n8n.post(check, found.data)).body).toEqual({
		invalid: 'INVALID_TOOL_RESPONSE_STRUCTURE',
	});
});
