// Real nodes fail, and the answer says what happened: from the tool, and from ATDF Standard Output before it.
const { freePort } = require('../../scripts/host/processes');
const {
	atdfTool,
	chain,
	code,
	conditions,
	httpRequest,
	node,
	set,
	start,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');
const { executionsOf, n8n, N8N_MAJOR, serve, testOnN8n2, unique } = require('../support/n8n');

const DESCRIPTION = `description: d
inputSchema: { additionalProperties: true }
how_to_use:
  outputs:
    failure:
      - { code: GONE, description: It is gone., solution: Search., when: { http_status: 410 } }
      - { code: NOT_FOUND, description: Unknown., solution: Call find_orders. }
`;
const failedOnce = new Set();
const api = useApi(({ url }) => {
	const [, kind, key] = url.split('/');
	if (kind === 'graphql')
		return [200, { data: { addUser: null }, errors: [{ message: 'Email is taken.' }] }];
	if (kind === 'flag') return [200, { ok: false, description: 'No such chat.' }];
	if (kind === 'flaky' && !failedOnce.has(key)) return failedOnce.add(key) && [503, {}];
	if (kind === 'flaky' || kind === '200') return [200, { done: key }];
	const body =
		key === 'list'
			? { errors: [{ message: 'The reason.' }] }
			: { error: { message: 'The reason.' } };
	return [Number(kind), body, kind === '429' ? { 'retry-after': '30' } : {}];
});

async function toolFor(sub, options, settings) {
	const id = await n8n.publish(sub);
	const mcp = await serve([atdfTool('t', DESCRIPTION, id, options, settings)]);
	return Object.assign(async (args = {}) => (await mcp.call('t', args)).answer.data, { id });
}
const endingOf = async (...nodes) => (await toolFor(subWorkflow('sub', ...nodes)))();
const output = (parameters) => node('Answer', 'atdfStandardOutput', 1, parameters);
const validate = () => node('Validate', 'atdfValidate', 1, { definition: DESCRIPTION });
const split = () => node('Rows', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
const request = (options, onError) =>
	httpRequest('Request', `=${api.url}/{{ $json.path }}`, options, { onError });
const FULL = { response: { response: { neverError: true, fullResponse: true } } };

describe.each([
	['default settings', () => chain(start(), request())],
	['Continue', () => chain(start(), request({}, 'continueRegularOutput'))],
	['its error output', () => chain(start(), request({}, 'continueErrorOutput'))],
	['Never Error and the full response', () => chain(start(), request(FULL))],
	[
		'Continue, then Standard Output',
		() => chain(start(), request({}, 'continueRegularOutput'), output()),
	],
	['the full response, then Standard Output', () => chain(start(), request(FULL), output())],
])('HTTP Request with %s', (mode, links) => {
	let call;
	beforeAll(async () => (call = await toolFor(workflow('sub', links()))));

	test.each([400, 403, 404, 422, 429, 500, 503])("%d gives the API's reason", async (status) => {
		for (const shape of ['object', 'list']) {
			const { code, message, details } = await call({ path: `${status}/${shape}` });
			// Before version 4.5, HTTP Request overwrites the reason of a 429 that it continues from.
			const isLost = N8N_MAJOR === 1 && status === 429 && /Continue|error output/.test(mode);
			expect([code, message]).toEqual([
				'TOOL_EXECUTION_FAILED',
				`The request failed with HTTP ${status}${isLost ? '.' : ': The reason.'}`,
			]);
			const retryable = { 404: undefined, 500: undefined, 429: true, 503: true };
			expect(details).toEqual({
				http_status: status,
				retryable: status in retryable ? retryable[status] : false,
				// Only the full response has the headers.
				retry_after_seconds: status === 429 && mode.includes('full') ? 30 : undefined,
			});
		}
	});

	test('a 200 that says no is a failure, and a declared status has its code', async () => {
		expect((await call({ path: 'flag' })).message).toBe('No such chat.');
		expect(await call({ path: '410' })).toMatchObject({
			code: 'GONE',
			details: { solution: 'Search.' },
		});
	});
});

test('a service that is down may be tried again', async () => {
	const data = await endingOf(httpRequest('Request', `http://127.0.0.1:${await freePort()}`));
	expect(data.details).toEqual({ retryable: true });
});

test.each(['stopWorkflow', 'continueRegularOutput', 'continueErrorOutput'])(
	'GraphQL and Code with %s',
	async (onError) => {
		const query = node(
			'Query',
			'graphql',
			1.1,
			{ endpoint: `${api.url}/graphql`, query: '{ a }' },
			{ onError },
		);
		expect(await endingOf(query)).toEqual({
			code: 'TOOL_EXECUTION_FAILED',
			message: 'Email is taken.',
		});
		expect(await endingOf({ ...code('Code', 'throw new Error("Sold out")'), onError })).toEqual({
			code: 'TOOL_EXECUTION_FAILED',
			message: expect.stringContaining('Sold out'),
		});
	},
);

test('Stop and Error keeps its code, and its text is never taken for a timeout', async () => {
	const errorObject = '{"code":"NOT_FOUND","message":"No such order"}';
	expect(
		await endingOf(node('Stop', 'stopAndError', 1, { errorType: 'errorObject', errorObject })),
	).toEqual({
		code: 'NOT_FOUND',
		message: 'No such order',
		details: { solution: 'Call find_orders.' },
	});
	const errorMessage = 'An error occurred';
	expect((await endingOf(node('Stop', 'stopAndError', 1, { errorMessage }))).message).toBe(
		errorMessage,
	);
});

test('ATDF Standard Output uses the description that ATDF Validate read', async () => {
	const sub = await n8n.publish(
		subWorkflow('sub', validate(), request({}, 'continueRegularOutput'), output()),
	);
	const mcp = await serve([atdfTool('t', 'description: d\ninputs: { path: str }', sub)]);
	expect((await mcp.call('t', { path: '410' })).answer.data).toMatchObject({
		code: 'GONE',
		message: 'It is gone.',
	});
});

describe('where an item came from', () => {
	const fails = () => ({
		...code('Code', 'throw new Error("Down")'),
		parameters: { mode: 'runOnceForEachItem', jsCode: 'throw new Error("Down")' },
		onError: 'continueErrorOutput',
	});

	test('an error output is a failure, also where rows are data', async () => {
		const alone = await toolFor(subWorkflow('sub', fails()), { plainResults: 'data' });
		const failing = fails();
		const wrapped = await toolFor(
			workflow('sub', [
				[start(), failing],
				[failing, output({ mode: 'success' }), 1],
			]),
		);
		for (const call of [alone, wrapped])
			expect((await call({ id: 1 })).code).toBe('TOOL_EXECUTION_FAILED');
	});

	test('a row that a Filter discards is none', async () => {
		const filter = node('Filter', 'filter', 2.3, conditions('!$json.error'));
		const call = await toolFor(subWorkflow('sub', split(), filter), { plainResults: 'data' });
		expect(await call({ rows: [{ id: 1 }, { id: 2, error: 'Disk full' }] })).toEqual({ id: 1 });
	});

	test('a node that fails as a whole under Continue is a failure', async () => {
		const broken = () =>
			node(
				'Sort',
				'sort',
				1,
				{ sortFieldsUi: { sortField: [{ fieldName: 'absent' }] }, options: {} },
				{ onError: 'continueRegularOutput' },
			);
		for (const nodes of [[broken()], [set('Set', { a: 1 }), broken(), output()]])
			expect((await endingOf(...nodes)).message).toMatch(/absent/);
	});
});

test.each([{}, { resultShape: 'list' }])(
	'work on another branch is never "nothing found", with %j',
	async (options) => {
		const first = start();
		const check = { ...node('If', 'if', 2.3, conditions('false')), position: [0, 500] };
		const call = await toolFor(
			workflow('sub', [
				[first, set('Work', { n: 5 })],
				[first, check],
			]),
			options,
		);
		expect(await call()).toMatchObject({
			code: 'TOOL_EXECUTION_FAILED',
			message: expect.stringMatching(/"If".*"Work"/),
		});
	},
);

describe('several requests', () => {
	function joined(version, ...after) {
		const [http, join] = [request({}, 'continueErrorOutput'), node('Join', 'noOp', 1)];
		return workflow('sub', [
			...chain(start(undefined, version), split(), http, join, ...after),
			[http, join, 1],
		]);
	}
	const rows = ['200/a', '404', '200/b'].map((path) => ({ path }));
	const partial = {
		code: 'PARTIAL_FAILURE',
		details: { failed: 1, results: [{ done: 'a' }, { done: 'b' }] },
	};

	test.each([1.1, 1.2])(
		'one fails, joined before Standard Output, on trigger %d',
		async (version) => {
			expect(await (await toolFor(joined(version, output())))({ rows })).toMatchObject(partial);
		},
	);

	testOnN8n2('one fails, joined at the end', async () => {
		expect(await (await toolFor(joined(1.2)))({ rows })).toMatchObject(partial);
	});

	testOnN8n2('one fails and is tried again', async () => {
		const [http, pause] = [request({}, 'continueErrorOutput'), node('Again', 'noOp', 1)];
		const call = await toolFor(
			workflow('sub', [...chain(start(), split(), http), [http, pause, 1], [pause, http]]),
		);
		const key = unique('k');
		expect((await call({ rows: [{ path: '200/a' }, { path: `flaky/${key}` }] })).items).toEqual([
			{ done: 'a' },
			{ done: key },
		]);
	});
});

test('a deleted credential is for the owner to fix, and is not tried again', async () => {
	const credentials = await n8n.credential('httpHeaderAuth', { name: 'a', value: 'b' });
	const http = { ...request(), credentials };
	Object.assign(http.parameters, {
		authentication: 'genericCredentialType',
		genericAuthType: 'httpHeaderAuth',
	});
	const call = await toolFor(
		subWorkflow('sub', http),
		{},
		{ retryOnFail: true, waitBetweenTries: 10 },
	);
	await n8n.rest('DELETE', `/credentials/${credentials.httpHeaderAuth.id}`);
	expect(await call({ path: '200' })).toMatchObject({
		code: 'TOOL_MISCONFIGURED',
		details: { retryable: false },
	});
	expect(await executionsOf(call.id, 1)).toHaveLength(1);
});
