// Every way that a sub-workflow can end, and the answer that ATDF Workflow Tool must give. Run in both of n8n's modes.
const {
	atdfTool,
	chain,
	conditions,
	httpRequest,
	node,
	set,
	start,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { useApi } = require('./api');
const { executionsOf, N8N_MAJOR, serve } = require('./n8n');

const DESCRIPTION =
	'description: d\nversion: 2\ninputs: { n: { type: int, default: 1 }, password: { type: str, required: false } }\n';
const rows = (...list) => [
	set('Rows', { list }),
	node('Split', 'splitOut', 1, { fieldToSplitOut: 'list', options: {} }),
];
const filter = (expression) => node('Filter', 'filter', 2.2, conditions(expression));
const throws = (errorMessage) => node('Throw', 'stopAndError', 1, { errorMessage });
const wait = (amount) =>
	node('Wait', 'wait', 1.1, { amount, unit: 'seconds' }, { webhookId: 'wait' });
const validate = (limit) =>
	node('Validate', 'atdfValidate', 1, {
		definition: `description: d\ninputs: { n: { type: int, minimum: ${limit} } }`,
	});
const error = (code, message = /./, rest = {}) => ({
	status: 'error',
	data: { code, message: expect.stringMatching(message), ...rest },
});
const success = (data) => ({ status: 'success', data });

function testResults(getClient) {
	const failing = useApi(() => [503, `<html><body>${'Down '.repeat(999)}</body></html>`]);
	const request = (onError) => httpRequest('Request', failing.url, {}, { onError });
	const unavailable = error('TOOL_EXECUTION_FAILED', /./, { details: { http_status: 503 } });

	/** Each entry: the sub-workflow's nodes, the answer, and what else the tool needs. */
	const ENDINGS = {
		plain: [
			() => [set('Set', { status: 'confirmed', error: null })],
			success({ status: 'confirmed', error: null }),
		],
		envelope: [
			() => [node('Answer', 'atdfStandardOutput', 1)],
			success({ n: 1, password: 'hunter2' }),
		],
		own_error: [
			() => [
				node('Answer', 'atdfStandardOutput', 1, {
					mode: 'error',
					code: 'NO',
					message: 'No.',
					options: { errorFormat: 'problem' },
				}),
			],
			error('NO'),
		],
		says_error: [
			() => [set('Set', { status: 'error', reason: 'Full' })],
			error('TOOL_EXECUTION_FAILED', /Full/),
		],
		several: [() => rows({ a: 1 }, { a: 2 }), success({ items: [{ a: 1 }, { a: 2 }], count: 2 })],
		some_fail: [
			() => rows({ a: 1 }, { error: 'Down' }),
			error('PARTIAL_FAILURE', /1 of 2/, { details: { results: [{ a: 1 }] } }),
		],
		filtered: [
			() => [...rows({ a: 1 }, { a: 2, status: 'error' }), filter('$json.a === 1')],
			success({ a: 1 }),
		],
		none: [() => [filter('false')], error('EMPTY_TOOL_RESPONSE')],
		none_before_the_end: [
			() => [filter('false'), set('Set', { a: 1 })],
			error('EMPTY_TOOL_RESPONSE'),
		],
		none_as_list: [
			() => [filter('false')],
			success({ items: [], count: 0 }),
			{ options: { resultShape: 'list' } },
		],
		thrown: [
			() => [throws('=Refused {{ $json.password }}')],
			error('TOOL_EXECUTION_FAILED', /^Refused \[hidden\]$/),
		],
		request_throws: [() => [request('stopWorkflow')], unavailable],
		request_continues: [() => [request('continueRegularOutput')], unavailable],
		request_error_output: [() => [request('continueErrorOutput')], unavailable],
		request_then_output: [
			() => [request('continueRegularOutput'), node('Answer', 'atdfStandardOutput', 1)],
			unavailable,
		],
		unconnected_invalid: [() => [validate(5)], error('VALIDATION_ERROR')],
		paused: [() => [wait(600)], error('TOOL_WAITING', /Do not call it again/)],
		timeout_option: [
			() => [wait(3)],
			error('TOOL_EXECUTION_FAILED', /timed out/),
			{ options: { timeout: 0.2 } },
		],
		timeout_of_a_month: [
			() => [set('Set', { a: 1 })],
			success({ a: 1 }),
			{ options: { timeout: 2_592_000 } },
		],
		timeout_setting: [
			() => [wait(2), set('Set', { a: 1 })],
			error('TOOL_EXECUTION_FAILED', /timed out/),
			{ settings: { executionTimeout: 1 } },
		],
		not_allowed: [
			() => [],
			error('TOOL_MISCONFIGURED', /do not allow/),
			{ settings: { callerPolicy: 'none' } },
		],
		wrong_output: [
			() => [],
			error('INVALID_TOOL_RESPONSE_STRUCTURE', /data.id/),
			{ more: 'outputSchema: { required: [id] }' },
		],
		plain_rejected: [
			() => [],
			error('INVALID_TOOL_RESPONSE_STRUCTURE'),
			{ options: { plainResults: 'reject' } },
		],
		too_long: [
			() => [set('Set', { text: 'x'.repeat(5000) })],
			{ meta: { truncated: {} } },
			{ options: { maxBytes: 500 } },
		],
	};

	let mcp, counted;
	beforeAll(async () => {
		const client = getClient();
		const tools = [];
		for (const [name, [nodes, , { options, settings, more = '' } = {}]] of Object.entries(
			ENDINGS,
		)) {
			const id = await client.publish({
				...subWorkflow(name, ...nodes()),
				settings: { executionOrder: 'v1', ...settings },
			});
			tools.push(atdfTool(name, DESCRIPTION + more, id, options));
		}
		counted = await client.publish(subWorkflow('counted'));
		const both = [validate(2), node('Answer', 'atdfStandardOutput', 1)];
		const branches = await client.publish(
			workflow('branches', [...chain(start(), ...rows({ n: 1 }, { n: 2 }), ...both), [...both, 1]]),
		);
		const draft = await client.create(subWorkflow('draft'));
		mcp = await serve(
			[
				...tools,
				atdfTool('counted', DESCRIPTION, counted),
				atdfTool('branches', DESCRIPTION, branches),
				atdfTool('unflagged', DESCRIPTION, counted, { flagErrors: false, errorFormat: 'problem' }),
				atdfTool('missing', DESCRIPTION, 'no-such-workflow'),
				atdfTool('unchosen', DESCRIPTION, ''),
				atdfTool('unpublished', DESCRIPTION, draft.id),
			],
			client,
		);
	});

	test.each(Object.keys(ENDINGS))('%s', async (name) => {
		const { answer, isError, text } = await mcp.call(name, { password: 'hunter2' });
		expect(answer).toMatchObject(ENDINGS[name][1]);
		expect(answer.meta).toMatchObject({
			tool: name,
			version: '2',
			duration_ms: expect.any(Number),
		});
		expect(text).not.toMatch(/node_modules|<html|stack/);
		if (answer.status === 'error') expect(text).not.toContain('hunter2');
		expect(answer.error).toEqual(
			answer.status === 'error' ? { message: answer.data.code } : undefined,
		);
		// n8n 1 flags nothing but a throw.
		expect(isError).toBe(answer.status === 'error' && N8N_MAJOR > 1);
	});

	test.each(['missing', 'unchosen', ...(N8N_MAJOR > 1 ? ['unpublished'] : [])])(
		'%s',
		async (name) => {
			expect((await mcp.call(name, {})).answer).toMatchObject(
				error('TOOL_MISCONFIGURED', /retry won't help/),
			);
		},
	);

	test('two branches into one ATDF Standard Output count once each', async () => {
		expect((await mcp.call('branches', {})).answer.data.details).toMatchObject({
			results: [{ n: 2 }],
			failed: 1,
		});
	});

	test('flagErrors: false leaves the answer as its format has it', async () => {
		const { answer, isError } = await mcp.call('unflagged', { n: 'x' });
		expect([Object.keys(answer), isError]).toEqual([['status', 'errors', 'meta'], false]);
	});

	test('calls at once each get their answer and their log entry, and invalid ones start nothing', async () => {
		const server = await serve([atdfTool('Tool', DESCRIPTION, counted)], getClient());
		const sent = [1, 'a', 2, 'b', 3];
		const answers = await Promise.all(
			sent.map(async (n) => (await server.call('Tool', { n })).answer),
		);
		expect(answers.map(({ data }) => data.n ?? data.details.errors[0].received)).toEqual(sent);
		expect(await executionsOf(counted, 3, getClient())).toHaveLength(3);

		const runs = (await executionsOf(server.id, sent.length, getClient())).flatMap(
			({ data }) => data.resultData.runData.Tool,
		);
		sent.forEach((n, index) => {
			const run = runs.find(({ inputOverride }) => inputOverride.ai_tool[0][0].json.n === n);
			const { data, meta } = answers[index];
			expect(run.data.ai_tool[0][0].json.data).toEqual(data);
			expect(run.metadata?.subExecution).toEqual(
				typeof n === 'number' ? { workflowId: counted, executionId: meta.execution_id } : undefined,
			);
		});
	});

	test("a pause does not spoil the server's own execution", async () => {
		const id = await getClient().publish(subWorkflow('pause', wait(600)));
		const server = await serve([atdfTool('Tool', DESCRIPTION, id)], getClient());
		await server.call('Tool', {});
		const [{ status, data }] = await executionsOf(server.id, 1, getClient());
		expect([status, data.resultData.runData.Tool.length]).toEqual(['success', 1]);
	});
}

module.exports = { testResults };
