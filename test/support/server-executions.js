// What it means that a call of ATDF MCP Server is an execution. Run in both of n8n's modes.
const { setTimeout: sleep } = require('node:timers/promises');
const { until } = require('../../scripts/host/processes');
const {
	chain,
	httpRequest,
	httpTool,
	node,
	selector,
	subWorkflow,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { useApi } = require('./api');
const { useGates } = require('./gate');
const { executionsOf, unique } = require('./n8n');
const { mcpClientTool } = require('./remote-server');
const { newMember } = require('./second-user');
const { publishEcho, publishServer, rpc } = require('./server');
const { BOOK, NO_INPUTS, tool } = require('./server-calls');

const WITH_HEADER = { authentication: 'genericCredentialType', genericAuthType: 'httpHeaderAuth' };
const RETRIES = { retryOnFail: true, maxTries: 5, waitBetweenTries: 1500 };

/** Publishes the same work behind a Webhook, to compare with. `call` gives its HTTP status. */
async function publishWebhook(client, nodes, settings, parameters) {
	const path = unique('hook');
	const id = await client.publish(
		workflow(path, chain(webhook(path, parameters), ...nodes), settings && { settings }),
	);
	return { id, call: async () => (await client.post(path, {})).status };
}

const recordIn = ({ data }) => data.resultData.runData['ATDF MCP Server'][0].data.main[0][0].json;

function testServerExecutions(getClient) {
	const newGate = useGates();
	const api = useApi(({ url }) =>
		url.startsWith('/file')
			? [200, 'aaaa', { 'content-type': 'image/png' }]
			: [Number(/^\/(\d{3})/.exec(url)?.[1] ?? 200), { message: `Reason for ${url}` }],
	);
	const requestsTo = (path) => api.requests.filter(({ url }) => url === path);
	const publish = (tools, parameters, client = getClient()) =>
		publishServer(client, tools, { version: 2, ...parameters });
	const ended = async (id, count) =>
		(await executionsOf(id, count, getClient())).toSorted((a, b) => a.id - b.id);
	const header = (client) => client.credential('httpHeaderAuth', { name: 'key', value: 'secret' });
	let echo;
	beforeAll(async () => (echo = await publishEcho(getClient())));

	describe('credentials', () => {
		let member;
		beforeAll(async () => (member = await newMember(getClient())));

		/** n8n publishes no workflow with such a credential, so it is taken away afterwards. */
		test.each([
			[
				'moved to somebody else',
				async ({ id }) => {
					const { id: destinationProjectId } = await getClient().rest('GET', '/projects/personal');
					await getClient().rest('PUT', `/credentials/${id}/transfer`, { destinationProjectId });
				},
			],
			['deleted', ({ id }) => member.rest('DELETE', `/credentials/${id}`)],
		])('one that was %s is used as little as behind a Webhook', async (_how, takeAway) => {
			const credentials = await header(member);
			const path = `/${unique('own')}`;
			const request = httpRequest('Get', api.url + path, {}, { credentials });
			Object.assign(request.parameters, WITH_HEADER);
			const hook = await publishWebhook(member, [request]);
			const get = httpTool('get', 'Gets.', api.url + path, WITH_HEADER, { credentials });
			const server = await publish([get], {}, member);
			const remote = { ...mcpClientTool('remote', api.url + path), credentials };
			remote.parameters.authentication = 'headerAuth';
			const listing = await publish([remote], {}, member);
			expect([await hook.call(), (await server.call('get')).status]).toEqual([200, 'success']);
			await listing.post(rpc('tools/list'));
			const uses = () => requestsTo(path).filter(({ headers }) => headers.key).length;
			const before = uses();
			expect(before).toBeGreaterThan(2);

			await takeAway(credentials.httpHeaderAuth);
			expect(await hook.call()).toBe(500);
			expect((await server.call('get')).data).toMatchObject({
				code: 'TOOL_MISCONFIGURED',
				message: expect.stringMatching(/Nothing was run.*credential/),
			});
			await listing.post(rpc('tools/list'));
			expect(uses()).toBe(before);
			expect((await ended(server.id, 2))[1].status).toBe('error');
		});
	});

	test('Timeout Workflow ends a call as it ends a Webhook workflow, and is named', async () => {
		const gate = newGate();
		const settings = { executionTimeout: 5 };
		const nodes = [gate.nodes[0], httpRequest('Next', `${api.url}/after-the-limit`)];
		// In queue mode a Webhook that waits for its last node is never answered after a timeout.
		const hook = await publishWebhook(getClient(), nodes, settings, { responseMode: 'onReceived' });
		const server = await publish([httpTool('post', 'Posts.', gate.url, { method: 'POST' })], {
			settings,
		});
		await hook.call();
		await gate.reached();
		const { data } = await server.call('post');
		await sleep(500);
		gate.open();
		expect(data.message).toMatch(/5 seconds \(Timeout Workflow\)/);
		expect(data.details.retryable).toBe(false);
		expect((await ended(server.id, 1))[0].status).not.toBe('success');
		await sleep(1000);
		expect(requestsTo('/after-the-limit')).toEqual([]);
	});

	test('calls that overlap each get their file', async () => {
		const server = await publish([httpTool('download', 'Downloads.', `${api.url}/file`)]);
		const mcp = await server.connect();
		const calls = await Promise.all(Array.from({ length: 12 }, () => mcp.call('download', {})));
		expect(calls.map(({ files }) => files.length)).toEqual(Array(12).fill(1));
	});

	describe('a caller who has left', () => {
		const leaves = {
			'hangs up': (_server, controller) => controller.abort(),
			cancels: (server) =>
				server.post({
					jsonrpc: '2.0',
					method: 'notifications/cancelled',
					params: { requestId: 1 },
				}),
		};
		test.each([
			['hangs up', 'an app node'],
			['cancels', 'an app node'],
			['hangs up', 'a sub-workflow'],
		])('%s, and %s is not tried again', async (how, what) => {
			const path = `/500${unique('')}`;
			const failing = async () =>
				getClient().publish(subWorkflow('failing', httpRequest('Get', api.url + path)));
			const server = await publish([
				what === 'an app node'
					? httpTool('t', 'Gets.', api.url + path, {}, RETRIES)
					: { ...tool('t', await failing(), NO_INPUTS), ...RETRIES },
			]);
			const controller = new AbortController();
			const called = server.call('t', {}, {}, controller.signal).catch(() => undefined);
			await until('the first try', () => requestsTo(path).length > 0);
			await leaves[how](server, controller);
			const [execution] = await ended(server.id, 1);
			await called;
			expect(requestsTo(path).length).toBeLessThan(3);
			expect(recordIn(execution)).toMatchObject({ tool: 't', status: 'error' });
		});

		test('starts no write that waited for another', async () => {
			const gate = newGate();
			const url = `={{ $fromAI('first', '', 'boolean') ? '${gate.url}' : '${api.url}/second' }}`;
			const server = await publish([httpTool('post', 'Posts.', url, { method: 'POST' })]);
			const call = (first, id) => rpc('tools/call', { name: 'post', arguments: { first } }, id);
			const controller = new AbortController();
			const posted = server.post([call(true, 1), call(false, 2)], {}, controller.signal);
			await gate.reached();
			controller.abort();
			await expect(posted).rejects.toThrow();
			// A worker looks for the caller five times a second.
			await sleep(2000);
			gate.open();
			expect(await server.records(1)).toHaveLength(2);
			expect(requestsTo('/second')).toEqual([]);
		});

		test('leaves a job running', async () => {
			const gate = newGate();
			const slow = await getClient().publish(subWorkflow('slow', ...gate.nodes));
			const server = await publish([tool('t', slow, NO_INPUTS, { slowCalls: 'job', timeout: 3 })]);
			const controller = new AbortController();
			const called = server.call('t', {}, {}, controller.signal).catch(() => undefined);
			await gate.reached();
			controller.abort();
			await called;
			await ended(server.id, 1);
			gate.open();
			expect(await ended(slow, 1)).toMatchObject([{ status: 'success' }]);
		});
	});

	describe('version 2 shows its work', () => {
		const DECLARED = `description: d
how_to_use:
  inputs: []
  outputs:
    failure: [{ code: NO_ORDER, description: No order., when: { http_status: 404 } }]`;
		const refund = () =>
			httpTool('refund', 'Refunds.', `=${api.url}/{{ $fromAI('order') }}`, { method: 'POST' });

		test.each(['500', '401', '404'])(
			'an API that answers %s fails the execution',
			async (status) => {
				const server = await publish([refund()]);
				await server.call('refund', { order: `${status}-1042` }, { cookie: 'c-4711' });
				const [execution] = await ended(server.id, 1);
				const { error, metadata, runData } = execution.data.resultData;
				const { code, ...record } = recordIn(execution);
				expect(execution.status).toBe('error');
				expect(error.message).toMatch(/^refund: /);
				expect(metadata).toEqual({ tool: 'refund', code });
				expect(record.http_status).toBe(Number(status));
				expect(JSON.stringify(runData.refund[0].inputOverride)).toContain(`${status}-1042`);
				expect(JSON.stringify(runData.refund)).toContain(`Reason for /${status}-1042`);
				expect(JSON.stringify(execution)).not.toContain('c-4711');
			},
		);

		test('a refusal and a declared failure do not, and only failed work starts the error workflow', async () => {
			const errorWorkflow = await getClient().publish(
				workflow('errors', chain(node('Error', 'errorTrigger', 1), node('Noted', 'noOp', 1))),
			);
			const missing = await getClient().publish(
				subWorkflow('missing', httpRequest('Get', `${api.url}/404`)),
			);
			const server = await publish(
				[refund(), tool('book', echo, BOOK), tool('find', missing, DECLARED)],
				{ settings: { errorWorkflow } },
			);
			await server.call('book', { guests: 1042, pin: 'p-4711' });
			await server.call('refund', { oder: '1042', more: 1 });
			await server.call('find');
			await server.call('refund', { order: '500' });
			const executions = await ended(server.id, 4);
			expect(executions.map(({ status, data }) => [status, data.resultData.metadata.code])).toEqual(
				[
					['success', 'VALIDATION_ERROR'],
					['success', 'VALIDATION_ERROR'],
					['success', 'NO_ORDER'],
					['error', 'TOOL_EXECUTION_FAILED'],
				],
			);
			const [book, refused] = executions.map(({ data }) => data.resultData.runData);
			expect(JSON.stringify(book.book[0].inputOverride)).toContain('1042');
			expect(JSON.stringify(refused.refund[0].inputOverride)).toContain('1042');
			const noted = await ended(errorWorkflow, 1);
			expect(noted).toHaveLength(1);
			expect(JSON.stringify(noted[0].data.resultData.runData)).toContain('refund: ');
		});

		test.each([{ version: 1 }, { options: { saveToolRuns: false } }])(
			'with %j no argument is stored, even with Save Execution Progress',
			async (parameters) => {
				const settings = { saveExecutionProgress: true };
				const server = await publish([refund()], { ...parameters, settings });
				await server.call('refund', { order: 'o-4711' }, { cookie: 'c-4711' });
				expect(requestsTo('/o-4711')).not.toEqual([]);
				const [execution] = await ended(server.id, 1);
				expect(Object.keys(execution.data.resultData.runData)).toEqual(['ATDF MCP Server']);
				expect(JSON.stringify(execution)).not.toContain('-4711');
			},
		);

		test('a Data Table maps each record by itself', async () => {
			const { id: project } = await getClient().rest('GET', '/projects/personal');
			const columns = [
				...'tool status code message inputs repairs execution_id caller at arguments sent answer'
					.split(' ')
					.map((name) => ({ name, type: 'string' })),
				...['duration_ms', 'http_status'].map((name) => ({ name, type: 'number' })),
			];
			const tables = `/projects/${project}/data-tables`;
			const table = await getClient().rest('POST', tables, { name: unique('calls'), columns });
			const insert = node('Log', 'dataTable', 1.1, {
				dataTableId: selector(table.id),
				columns: { mappingMode: 'autoMapInputData', value: {}, matchingColumns: [], schema: [] },
				options: {},
			});
			const server = await publish([tool('book', echo, BOOK)], {
				after: [insert],
				options: { recordValues: true },
			});
			await server.call('book', { guests: '2' });
			await ended(server.id, 1);
			await server.call('book', { guests: 9 });
			await ended(server.id, 2);
			expect((await getClient().rest('GET', `${tables}/${table.id}/rows`)).data).toMatchObject([
				{ tool: 'book', status: 'success', repairs: 'guests', sent: '{"guests":"2"}' },
				{ code: 'VALIDATION_ERROR', inputs: 'guests', message: expect.stringContaining('guests') },
			]);
		});
	});

	test.each([1, 2])(
		'version %i hides a secret of a tool whose name ends in call_tool',
		async (version) => {
			const server = await publish([tool('phone_call_tool', echo, BOOK)], {
				version,
				options: { recordValues: true },
			});
			await server.call('phone_call_tool', { guests: 1, pin: 'p-4711' });
			const recorded = JSON.stringify(await server.records(1));
			expect(recorded).toContain('[hidden]');
			expect(recorded).not.toContain('p-4711');
		},
	);
}

module.exports = { publishWebhook, recordIn, testServerExecutions };
