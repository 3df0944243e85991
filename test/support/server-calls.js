// What ATDF MCP Server does with a call. Run in both of n8n's modes.
const { until } = require('../../scripts/host/processes');
const { atdfTool2, httpTool, node, subWorkflow } = require('../../scripts/host/workflows');
const { useApi } = require('./api');
const { useGates } = require('./gate');
const { useIssuer } = require('./issuer');
const { executionsOf } = require('./n8n');
const { makesFiles, publishEcho, publishServer, rpc } = require('./server');
const { mcpClientTool, useRemoteServer } = require('./remote-server');

const BOOK = `description: Books a room.
inputs:
  - { name: guests, type: integer, maximum: 4 }
  - { name: pin, type: string, required: false }
  - { name: tenant, type: string, required: false }
sensitive: [pin]`;
const NO_INPUTS = 'description: d\ninputs: []';
const MEGABYTE = 1024 * 1024;

const tool = (name, id, description, options = {}) =>
	atdfTool2(name, id, { describeWith: 'atdf', description, options });
const base64 = (bytes) => Buffer.alloc(bytes, 'a').toString('base64');

function testServerCalls(getClient) {
	const newGate = useGates();
	const issuer = useIssuer();
	const api = useApi(({ url }) => [200, { url }]);
	const publish = (tools, parameters) => publishServer(getClient(), tools, parameters);
	let echo;
	beforeAll(async () => (echo = await publishEcho(getClient())));

	test('a call is answered, and leaves one record without any value', async () => {
		const server = await publish([tool('book', echo, BOOK), tool('ping', echo, NO_INPUTS)]);
		const { sdk } = await server.connect();
		const good = await sdk.callTool({ name: 'book', arguments: { guests: '2', pin: 'p-4711' } });
		expect(good.structuredContent).toMatchObject({ status: 'success', data: { guests: 2 } });
		expect(good.content).toEqual([{ type: 'text', text: JSON.stringify(good.structuredContent) }]);

		const bad = await sdk.callTool({ name: 'book', arguments: { guests: 9, pin: 'p-4711' } });
		expect(Object.keys(bad).sort()).toEqual(['content', 'isError']);
		expect(Object.keys(JSON.parse(bad.content[0].text))).toEqual(['status', 'data', 'meta']);
		await expect(sdk.callTool({ name: 'bok' })).rejects.toMatchObject({
			code: -32602,
			message: expect.stringMatching(/"bok".*nearest: book/),
		});
		expect((await sdk.callTool({ name: 'ping' })).structuredContent.status).toBe('success');

		const { execution_id } = good.structuredContent.meta;
		const plain = {
			...{ inputs: [], repairs: [], user: null, caller: null, http_status: null },
			...{ duration_ms: expect.any(Number), at: expect.stringMatching(/^\d{4}-.*Z$/) },
		};
		const refused = { ...plain, status: 'error', execution_id: null };
		expect((await server.records(4)).slice(0, 3)).toEqual([
			{ ...plain, tool: 'book', status: 'success', code: null, repairs: ['guests'], execution_id },
			{ ...refused, tool: 'book', code: 'VALIDATION_ERROR', inputs: ['guests'] },
			{ ...refused, tool: 'bok', code: 'TOOL_NOT_FOUND' },
		]);
		const executions = await executionsOf(server.id, 4, getClient());
		expect(executions.map(({ status }) => status)).toEqual(Array(4).fill('success'));
		expect(JSON.stringify(executions)).not.toContain('p-4711');
	});

	test('Record Values hides what is sensitive, also behind call_tool', async () => {
		const parameters = { mode: 'search', options: { recordValues: true } };
		const server = await publish([tool('book', echo, BOOK)], parameters);
		const mcp = await server.connect();
		for (const [name, guests] of [
			['book', 2],
			['book', 9],
			['bok', 2],
		])
			await mcp.call('call_tool', { name, arguments: { guests, pin: 'p-4711' } });
		const records = await server.records(3);
		expect(records[0]).toMatchObject({
			tool: 'book',
			arguments: { arguments: { guests: 2, pin: '[hidden]' } },
			answer: { data: { guests: 2, pin: '[hidden]' } },
		});
		expect(JSON.stringify(records)).not.toContain('p-4711');
	});

	test('a slow node on the main output, which then fails, does not touch the answer', async () => {
		const gate = newGate();
		const after = [gate.nodes[0], node('Fail', 'stopAndError', 1, { errorMessage: 'No' })];
		const server = await publish([tool('book', echo, BOOK)], { after });
		const { answer } = await (await server.connect()).call('book', { guests: 1 });
		expect(answer.data).toEqual({ guests: 1 });
		await gate.reached();
		gate.open();
		expect(await executionsOf(server.id, 1, getClient())).toMatchObject([{ status: 'error' }]);
	});

	test('a misconfigured tool fails the execution, and its record still goes on', async () => {
		const server = await publish([tool('broken', echo, 'description: d\ninputs: { n: intger }')], {
			after: [node('Next', 'noOp', 1)],
		});
		await (await server.connect()).call('broken', {});
		const [{ status, data }] = await executionsOf(server.id, 1, getClient());
		expect(status).toBe('error');
		expect(data.resultData.runData.Next[0].data.main[0][0].json.code).toBe('TOOL_MISCONFIGURED');
	});

	test('a batch runs each call with its own arguments', async () => {
		const server = await publish([httpTool('get', 'Gets.', `=${api.url}/{{ $fromAI('id') }}`)]);
		const call = (id) => rpc('tools/call', { name: 'get', arguments: { id } }, id);
		const cancel = {
			jsonrpc: '2.0',
			method: 'notifications/cancelled',
			params: { requestId: 'a' },
		};
		const { body } = await server.post([call('a'), call('b'), cancel]);
		expect(body.map(({ id, result }) => [id, result.structuredContent.data.url])).toEqual([
			['a', '/a'],
			['b', '/b'],
		]);
		expect(await server.records(1)).toHaveLength(2);
	});

	test('Fixed Inputs, Allowed Tools and jobs are for each OAuth user', async () => {
		const gate = newGate();
		const slow = await getClient().publish(subWorkflow('slow', ...gate.nodes));
		const server = await publish(
			[
				tool('book', echo, BOOK, { fixedInputs: '={{ { tenant: $json.user.id } }}' }),
				tool('slow', slow, NO_INPUTS, { slowCalls: 'job', timeout: 0.5 }),
				httpTool(
					'who',
					'Says who.',
					`=${api.url}/{{ $json.user.email }}/{{ $json.headers.authorization ?? 'none' }}`,
				),
			],
			{ ...issuer.parameters(), options: { allowedTools: '={{ $json.user.scopes }}' } },
		);
		const signIn = (sub, claims) => server.connect({ token: issuer.tokenFor(sub, claims) });
		const ann = await signIn('ann', { scope: 'book slow who', email: 'ann@example.com' });
		const bob = await signIn('bob', { scp: ['slow'] });
		const names = async (mcp) => (await mcp.list()).map(({ name }) => name).sort();
		expect(await names(ann)).toEqual(['book', 'slow', 'slow_result', 'who']);
		expect(await names(bob)).toEqual(['slow', 'slow_result']);

		expect((await ann.call('book', { guests: 1, tenant: 'bob' })).answer.data.tenant).toBe('ann');
		expect((await server.records(1))[0].user).toEqual({
			id: 'ann',
			email: 'ann@example.com',
			scopes: ['book', 'slow', 'who'],
			roles: [],
		});
		expect((await ann.call('who', {})).answer.data.url).toBe('/ann@example.com/none');
		await expect(bob.call('book', { guests: 1 })).rejects.toThrow(/no tool named "book"/);

		const { job } = (await ann.call('slow', {})).answer.data.details;
		gate.open();
		await until('the job', async () => !(await ann.call('slow_result', { job })).isError);
		expect((await bob.call('slow_result', { job })).answer.data.code).toBe('JOB_NOT_FOUND');
	});
}

function testServerFiles(getClient) {
	const api = useApi(() => [200, 'aaaa', { 'content-type': 'image/png' }]);
	const image = { type: 'image', mimeType: 'image/png', data: base64(4) };
	const remote = useRemoteServer(
		() => [{ name: 'draw', inputSchema: { type: 'object', properties: {} } }],
		() => ({ content: [{ type: 'text', text: 'Drawn.' }, image] }),
	);
	let sdk;
	beforeAll(async () => {
		const maker = (files) => getClient().publish(subWorkflow('files', ...makesFiles(files)));
		const small = await maker([
			['a.png', 'image/png', 4],
			['b.wav', 'audio/wav', 5],
			['my report.pdf', 'application/pdf', 6],
		]);
		const large = await maker([
			['huge.zip', 'application/zip', 10 * MEGABYTE + 1],
			['a.png', 'image/png', 4],
		]);
		const unsaved = await getClient().publish({
			...subWorkflow('unsaved', ...makesFiles([['a.png', 'image/png', 4]])),
			settings: { executionOrder: 'v1', saveDataSuccessExecution: 'none' },
		});
		const server = await publishServer(getClient(), [
			tool('unsaved', unsaved, NO_INPUTS),
			tool('small', small, NO_INPUTS),
			tool('typed', small, `${NO_INPUTS}\noutputSchema: { type: object }`),
			tool('large', large, NO_INPUTS),
			httpTool('download', 'Downloads.', api.url),
			mcpClientTool('remote', remote.url),
		]);
		({ sdk } = await server.connect());
	});
	async function call(name) {
		const { content, structuredContent } = await sdk.callTool({ name });
		return { envelope: JSON.parse(content[0].text), files: content.slice(1), structuredContent };
	}

	test("a sub-workflow's files follow the envelope", async () => {
		const { envelope, files, structuredContent } = await call('small');
		expect(envelope.data).toEqual({ made: true });
		expect(envelope.meta).not.toHaveProperty('omitted_files');
		expect(structuredContent).toBeUndefined();
		const uri = 'attachment:///my%20report.pdf';
		expect(files).toEqual([
			image,
			{ type: 'audio', mimeType: 'audio/wav', data: base64(5) },
			{ type: 'resource', resource: { uri, mimeType: 'application/pdf', blob: base64(6) } },
		]);
		expect((await call('typed')).structuredContent.data).toEqual({ made: true });
	});

	test.each(['download', 'remote_draw', 'unsaved'])('so does the image of %s', async (name) => {
		const { envelope, files } = await call(name);
		expect([envelope.data.message, files]).toEqual([undefined, [image]]);
	});

	test('a file past the limit is named in the envelope, and the others arrive', async () => {
		const { envelope, files } = await call('large');
		expect(files).toEqual([image]);
		expect(envelope.meta).toMatchObject({
			omitted_files: 1,
			omitted_because: 'huge.zip is past the limit of 10 MB for one result.',
		});
	});
}

module.exports = { BOOK, NO_INPUTS, testServerCalls, testServerFiles, tool };
