const fs = require('node:fs');
const path = require('node:path');
const { Client, StreamableHTTPClientTransport } = require('@modelcontextprotocol/client');
const { until } = require('../../scripts/host/processes');
const { atdfServer, code, httpTool, subWorkflow } = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { connect, executionsOf, n8n, N8N_MAJOR, tarball, unique } = require('../support/n8n');
const { post, publishEcho, publishServer, rpc } = require('../support/server');
const {
	BOOK,
	NO_INPUTS,
	testServerCalls,
	testServerFiles,
	tool,
} = require('../support/server-calls');
const { testServerExecutions } = require('../support/server-executions');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const [onN8n1, onN8n2] = N8N_MAJOR > 1 ? [describe.skip, describe] : [describe, describe.skip];

const ROOMS = `title: Find rooms
description: Finds rooms.
effect: reads
inputs:
  - { name: beds, type: array, items: { type: string }, uniqueItems: true, required: false }
outputSchema:
  type: object
  required: [note]
  properties: { note: { type: string, pattern: '^n+$' } }`;

onN8n1('on n8n 1', () => {
	test('the server says that it needs n8n 2', async () => {
		const server = await publishServer(n8n, [httpTool('get', 'Gets.', n8n.url)]);
		expect(await server.post(rpc('tools/list'))).toMatchObject({
			status: 501,
			body: { error: { message: expect.stringContaining('needs n8n 2') } },
		});
	});
});

onN8n2('calls', () => testServerCalls(() => n8n));

onN8n2('executions', () => testServerExecutions(() => n8n));

onN8n2('files', () => {
	testServerFiles(() => n8n);

	const api = useApi(() => [200, 'aaaa', { 'content-type': 'image/png' }]);
	test("an app node's file belongs to the execution, so n8n deletes it with that", async () => {
		const server = await publishServer(n8n, [httpTool('download', 'Downloads.', api.url)]);
		expect((await (await server.connect()).call('download', {})).files).toHaveLength(1);
		const [{ id }] = await executionsOf(server.id, 1);
		const stored = () =>
			fs.existsSync(
				path.join(tarball, '../.n8n/storage/workflows', server.id, `executions/${id}/binary_data`),
			);
		expect(stored()).toBe(true);
		await n8n.rest('POST', '/executions/delete', { ids: [String(id)] });
		await until('the file to go', () => !stored());
	});
});

onN8n2('the protocol', () => {
	const api = useApi(() => [200, { ok: true }]);
	const { agentWith } = useAgents(() => n8n);
	let echo, server;
	beforeAll(async () => {
		echo = await publishEcho(n8n);
		const long = await n8n.publish(
			subWorkflow('long', code('Long', "return [{ note: 'n'.repeat(99_000) }];")),
		);
		const tools = [
			tool('book', echo, `${BOOK}\neffect: adds`),
			tool('rooms', long, ROOMS),
			httpTool('get', 'Gets.', `=${api.url}/{{ $fromAI('id', 'Which one') }}`),
			httpTool('send', 'Sends.', api.url, { method: 'POST' }),
		];
		server = await publishServer(n8n, tools, { instructions: 'Find a room first.' });
	});

	test('the listing has titles, annotations and whole schemas', async () => {
		const mcp = await server.connect();
		expect(mcp.sdk.getInstructions()).toBe('Find a room first.');
		const listed = Object.fromEntries((await mcp.list()).map((each) => [each.name, each]));
		expect(listed.rooms).toMatchObject({
			title: 'Find rooms',
			annotations: { readOnlyHint: true },
			inputSchema: { properties: { beds: { uniqueItems: true } } },
			outputSchema: { properties: { data: { properties: { note: { type: 'string' } } } } },
		});
		expect(listed.book.annotations).toEqual({ readOnlyHint: false, destructiveHint: false });
		expect(listed.get).toMatchObject({
			annotations: { readOnlyHint: true },
			inputSchema: {
				properties: { id: { type: 'string', description: 'Which one' } },
				required: ['id'],
			},
		});
		expect(listed.send.annotations?.readOnlyHint).not.toBe(true);
	});

	test('a client that checks outputSchema takes a result that was cut', async () => {
		const mcp = await server.connect();
		await mcp.list();
		expect((await mcp.call('rooms', {})).answer.meta.truncated).toBeDefined();
	});

	test.each([
		['2025-11-25', 'legacy'],
		['2026-07-28', { pin: '2026-07-28' }],
	])("the SDK's client 2 speaks %s", async (version, mode) => {
		const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
		await client.connect(new StreamableHTTPClientTransport(new URL(server.url)));
		expect(client.getNegotiatedProtocolVersion()).toBe(version);
		expect(client.getInstructions()).toBe('Find a room first.');
		expect((await client.listTools()).tools).toHaveLength(4);
		const call = (guests) => client.callTool({ name: 'book', arguments: { guests } });
		expect((await call(2)).structuredContent.data).toEqual({ guests: 2 });
		expect((await call(9)).isError).toBe(true);
		await client.close();
	});

	test.each(['2025-03-26', '2025-06-18'])(
		'%s is served without a session',
		async (protocolVersion) => {
			const clientInfo = { name: 'test', version: '1' };
			const { body, headers } = await server.post(
				rpc('initialize', { protocolVersion, capabilities: {}, clientInfo }),
			);
			expect(body.result.protocolVersion).toBe(protocolVersion);
			expect(headers.get('mcp-session-id')).toBeNull();
		},
	);

	test.each(['application/json', '*/*'])('a client that accepts %s is served', async (accept) => {
		expect((await server.post(rpc('tools/list'), { accept })).body.result.tools).toHaveLength(4);
	});

	test.each(['legacy', { pin: '2026-07-28' }])(
		'a client that asks for resources and prompts gets empty lists (%j)',
		async (mode) => {
			const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
			await client.connect(new StreamableHTTPClientTransport(new URL(server.url)));
			expect((await client.request({ method: 'resources/list' })).resources).toEqual([]);
			expect((await client.request({ method: 'prompts/list' })).prompts).toEqual([]);
			const templates = await client.request({ method: 'resources/templates/list' });
			expect(templates.resourceTemplates).toEqual([]);
			await client.close();
		},
	);

	test.each(['2026-07-28', '2099-01-01'])(
		'initialize with %s in its header is answered with a version that both speak',
		async (protocolVersion) => {
			const clientInfo = { name: 'test', version: '1' };
			const { body } = await server.post(
				rpc('initialize', { protocolVersion, capabilities: {}, clientInfo }),
				{ 'mcp-protocol-version': protocolVersion },
			);
			expect(body.result.protocolVersion).toBe('2025-11-25');
		},
	);

	test.each([
		['text/csv', 'é', 'utf8', { text: 'é' }],
		['application/ld+json', '{}', 'utf8', { text: '{}' }],
		['text/csv; charset=iso-8859-1', 'é', 'latin1', { text: 'é' }],
		['text/csv', 'é', 'latin1', { blob: '6Q==' }],
	])('a file of %s with %s in %s is sent as %j', async (mimeType, text, encoding, content) => {
		const file = { mimeType, data: Buffer.from(text, encoding).toString('base64') };
		const makes = code('File', `return [${JSON.stringify({ json: { a: 1 }, binary: { file } })}];`);
		const id = await n8n.publish(subWorkflow('file', makes));
		const mcp = await (await publishServer(n8n, [tool('file', id, NO_INPUTS)])).connect();
		expect((await mcp.call('file', {})).files).toMatchObject([{ resource: content }]);
	});

	test("an agent uses it through n8n's MCP Client Tool", async () => {
		const agent = await agentWith(AGENT_3, [mcpClientTool('hotel', server.url)]);
		const { texts } = await agent.ask([['hotel_book', { guests: 3 }]]);
		expect(texts[0].replaceAll('\\', '')).toContain('"status":"success","data":{"guests":3}');
	});

	test('bad input gets an error and runs nothing', async () => {
		const call = rpc('tools/call', { name: 'send' });
		const outcome = async (message, headers) => {
			const { status, body } = await server.post(message, headers);
			return [status, body.error?.message ?? body.message];
		};
		expect([
			await outcome('{"jsonrpc":'),
			await outcome(''),
			await outcome({ ...call, jsonrpc: '1.0' }),
			await outcome(call, { 'content-type': 'text/plain' }),
			await outcome(call, { 'mcp-protocol-version': '1999-01-01' }),
			await outcome(rpc('prompts/get', { name: 'a' })),
			await outcome(rpc('tools/call', { name: 'send', arguments: [] })),
			await outcome(rpc('tools/call', { name: 'send', arguments: { a: 'a'.repeat(17_000_000) } })),
		]).toEqual([
			[422, 'Failed to parse request body'],
			[400, expect.stringContaining('Parse error')],
			[400, expect.stringContaining('JSON-RPC')],
			[415, expect.stringContaining('application/json')],
			[400, expect.stringContaining('Unsupported protocol version')],
			[200, 'Method not found'],
			[200, expect.stringContaining('arguments')],
			[500, 'There was a problem executing the workflow'],
		]);
		expect(api.requests).toEqual([]);
	});

	test.each(['GET', 'DELETE'])('%s gets 405', async (method) => {
		const { status, headers } = await fetch(server.url, { method });
		expect([status, headers.get('allow')]).toEqual([405, 'POST']);
	});

	test('call_tool is read-only only if every allowed tool is', async () => {
		const hints = async (allowedTools) => {
			const tools = [tool('rooms', echo, ROOMS), tool('book', echo, BOOK)];
			const search = await publishServer(n8n, tools, { mode: 'search', options: { allowedTools } });
			return (await (await search.connect()).list()).map((each) => each.annotations.readOnlyHint);
		};
		expect(await hints('')).toEqual([true, false]);
		expect(await hints('rooms')).toEqual([true, true]);
	});

	test('the test URL runs a call in an execution that shows the tool', async () => {
		const name = unique('test');
		const { id } = await n8n.create(atdfServer(name, [tool('ping', echo, NO_INPUTS)]));
		await n8n.rest('POST', `/workflows/${id}/run`, {
			triggerToStartFrom: { name: 'ATDF MCP Server' },
		});
		const mcp = await connect(`../mcp-test/${name}`);
		expect(await mcp.list()).toHaveLength(1);
		expect((await mcp.call('ping', {})).answer.status).toBe('success');
		const [{ mode, data }] = await executionsOf(id, 1);
		expect(mode).toBe('manual');
		expect(Object.keys(data.resultData.runData).sort()).toEqual(['ATDF MCP Server', 'ping']);
		expect((await post(`${n8n.url}/mcp/${name}`, rpc('ping'))).status).toBe(404);
	});
});

onN8n2('a listing is never stale', () => {
	const offered = [{ name: 'one', inputSchema: { type: 'object' } }];
	const remote = useRemoteServer(
		() => offered,
		() => ({ content: [] }),
	);
	const texts = async (mcp) => (await mcp.list()).map(({ description }) => description);

	test('after a new version is published', async () => {
		const server = await publishServer(n8n, [httpTool('get', 'Old.', n8n.url)]);
		const mcp = await server.connect();
		expect(await texts(mcp)).toEqual(['Old.']);
		const draft = await n8n.edit(
			server.id,
			({ nodes }) => (nodes[1].parameters.toolDescription = 'New.'),
		);
		expect(await texts(mcp)).toEqual(['Old.']);
		await n8n.activate(draft);
		await until('the new text', async () => (await texts(mcp))[0] === 'New.');
	});

	test('for another caller', async () => {
		const server = await publishServer(n8n, [
			httpTool('get', '=For {{ $json.headers.team }}.', n8n.url),
		]);
		for (const team of ['red', 'blue'])
			expect(await texts(await server.connect({ headers: { team } }))).toEqual([`For ${team}.`]);
	});

	test('with a remote MCP server, which a call of another tool leaves alone', async () => {
		const tools = [
			mcpClientTool('remote', remote.url),
			httpTool('health', 'Checks.', `${n8n.url}/healthz`),
		];
		const mcp = await (await publishServer(n8n, tools)).connect();
		expect((await mcp.call('health', {})).isError).toBe(false);
		expect(remote.connections).toBe(0);
		expect(await mcp.list()).toHaveLength(2);
		offered.push({ ...offered[0], name: 'two' });
		expect(await mcp.list()).toHaveLength(3);
	});
});
