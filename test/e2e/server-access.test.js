const { httpTool } = require('../../scripts/host/workflows');
const { until } = require('../../scripts/host/processes');
const { useApi } = require('../support/api');
const { useIssuer } = require('../support/issuer');
const { testKeys } = require('../support/keys');
const { n8n, N8N_MAJOR } = require('../support/n8n');
const { testRoles } = require('../support/roles');
const { post, publishServer, rpc } = require('../support/server');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const onN8n2 = N8N_MAJOR > 1 ? describe : describe.skip;
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const statusOf = async (server, headers) => (await server.post(rpc('tools/list'), headers)).status;

onN8n2('a token', () => {
	const api = useApi(() => [200, { ok: true }]);
	const remote = useRemoteServer(
		() => [],
		() => ({ content: [] }),
	);
	const withToken = async (data, tools = []) =>
		await publishServer(n8n, tools, {
			credentials: await n8n.credential('atdfServerToken', data),
			authentication: undefined,
		});

	test('is the default, and is checked before any tool is set up', async () => {
		const server = await withToken({ token: 's3cret' }, [mcpClientTool('remote', remote.url)]);
		for (const headers of [{}, bearer('s3cre'), bearer('s3cret1'), { authorization: 's3cret' }]) {
			const refused = await server.post(rpc('tools/list'), headers);
			expect(refused.status).toBe(401);
			expect(refused.headers.get('www-authenticate')).toBe('Bearer realm="MCP"');
		}
		expect(remote.connections).toBe(0);
		expect(await statusOf(server, bearer('s3cret'))).toBe(200);
		expect(remote.connections).toBeGreaterThan(0);
		expect((await fetch(`${server.url}/resource`)).status).toBe(404);
	});

	test('may be in another header, which tools do not see', async () => {
		const url = `=${api.url}/{{ $json.headers['x-key'] ?? 'none' }}/{{ $json.headers.team }}`;
		const server = await withToken({ token: 's3cret', header: 'X-Key' }, [
			httpTool('get', 'Gets.', url),
		]);
		expect(await statusOf(server, bearer('s3cret'))).toBe(401);
		await (await server.connect({ headers: { 'x-key': 's3cret', team: 'red' } })).call('get', {});
		expect(api.requests).toMatchObject([{ url: '/none/red' }]);
	});

	test('that is blank, or whose credential is gone, lets no one in', async () => {
		const blank = await withToken({ token: ' ', header: 'x-key' });
		expect(await statusOf(blank, { 'x-key': '' })).toBe(401);
		const credentials = await n8n.credential('atdfServerToken', { token: 's3cret' });
		const server = await publishServer(n8n, [], { credentials });
		await n8n.rest('DELETE', `/credentials/${credentials.atdfServerToken.id}`);
		expect(await statusOf(server, bearer('s3cret'))).toBe(401);
	});
});

onN8n2('a web page', () => {
	test("may call only from n8n's own address or one of Allowed Origins", async () => {
		const options = { allowedOrigins: 'https://a.example, https://B.example/' };
		const [plain, listed] = [
			await publishServer(n8n, []),
			await publishServer(n8n, [], { options }),
		];
		const origins = [n8n.url, 'https://b.example', 'https://b.example.org', 'null', ''];
		const statuses = (server) => Promise.all(origins.map((origin) => statusOf(server, { origin })));
		expect(await statuses(plain)).toEqual([200, 403, 403, 403, 403]);
		expect(await statuses(listed)).toEqual([200, 200, 403, 403, 403]);
		const { headers } = await fetch(listed.url, { headers: { origin: origins[1] } });
		expect(headers.get('access-control-allow-origin')).toBe(origins[1]);
	});
});

onN8n2('OAuth', () => {
	const issuer = useIssuer();
	const { tokenFor } = issuer;
	let server;
	beforeAll(async () => (server = await publishServer(n8n, [], issuer.parameters())));

	test('a refusal leads the client to the issuer', async () => {
		const { status, headers } = await server.post(rpc('tools/list'));
		expect(status).toBe(401);
		const [, address] = /resource_metadata="(.*?)"/.exec(headers.get('www-authenticate'));
		expect(await (await fetch(address)).json()).toMatchObject({
			resource: server.url,
			authorization_servers: [issuer.url()],
		});
	});

	test('keys are fetched once', async () => {
		for (const user of ['ann', 'bob'])
			expect(await statusOf(server, bearer(tokenFor(user)))).toBe(200);
		expect(issuer.api.requests.map(({ url }) => url)).toEqual([
			'/staff/.well-known/openid-configuration',
			'/staff/keys',
		]);
	});

	test.each([
		['has expired', () => tokenFor('ann', { exp: 1 }), /expired/],
		['never expires', () => tokenFor('ann', { exp: undefined }), /"exp"/],
		['is for another server', () => tokenFor('ann', { aud: 'other' }), /"aud"/],
		['is from another issuer', () => tokenFor('ann', { iss: issuer.url('/other') }), /"iss"/],
		['names no user', () => tokenFor(''), /"sub"/],
		['has another key', () => tokenFor('ann', {}, issuer.newKey()), /signature/],
		['has a shared secret', () => tokenFor('ann', {}, { header: { alg: 'HS256' } }), /algorithm/],
		['is not signed', () => tokenFor('ann', {}, { header: { alg: 'none' } }), /algorithm/],
		['is an ID token', () => tokenFor('ann', { nonce: 'n' }), /ID token/],
		['is not valid yet', () => tokenFor('ann', { nbf: Date.now() / 1000 + 600 }), /"nbf"/],
		['is no JWT', () => 'opaque', /not a signed JWT/],
	])('a token that %s is refused', async (_, token, reason) => {
		const { status, headers, body } = await server.post(rpc('tools/list'), bearer(token()));
		expect([status, body.error.message]).toEqual([401, expect.stringMatching(reason)]);
		expect(headers.get('www-authenticate')).toMatch(/invalid_token.*resource_metadata/);
	});

	test("without an Audience, a token has to name the server's URL", async () => {
		const own = await publishServer(n8n, [], { ...issuer.parameters(), audience: '' });
		expect(await statusOf(own, bearer(tokenFor('ann')))).toBe(401);
		expect(await statusOf(own, bearer(tokenFor('ann', { aud: own.url })))).toBe(200);
	});

	test('a token from a clock that is ahead is accepted', async () => {
		expect(await statusOf(server, bearer(tokenFor('ann', { nbf: Date.now() / 1000 + 20 })))).toBe(
			200,
		);
	});

	test("clients are told the scopes and the issuer's own name, and a token needs one scope", async () => {
		const own = await publishServer(n8n, [], {
			...issuer.parameters(),
			issuer: `${issuer.url()}/`,
			scopes: 'read write',
		});
		const challengeFor = async (headers) => {
			const response = await own.post(rpc('tools/list'), headers);
			return `${response.status} ${response.headers.get('www-authenticate')}`;
		};
		expect(await challengeFor()).toMatch(/^401 .*scope="read write"/);
		expect(await challengeFor(bearer(tokenFor('ann', { scope: 'other' })))).toMatch(
			/^403 .*"insufficient_scope".*scope="read write"/,
		);
		expect(await statusOf(own, bearer(tokenFor('ann', { scope: 'write' })))).toBe(200);
		expect(await (await fetch(`${own.url}/resource`)).json()).toMatchObject({
			authorization_servers: [issuer.url()],
			scopes_supported: ['read', 'write'],
		});
	});

	test('a token for the test URL is accepted there, and only there', async () => {
		const own = await publishServer(n8n, [], issuer.parameters());
		const url = own.url.replace('/mcp/', '/mcp-test/');
		await n8n.rest('POST', `/workflows/${own.id}/run`, {
			triggerToStartFrom: { name: 'ATDF MCP Server' },
		});
		const { resource } = await (await fetch(`${url}/resource`)).json();
		expect(resource).toBe(url);
		const headers = bearer(tokenFor('ann', { aud: resource }));
		expect((await post(url, rpc('tools/list'), headers)).status).toBe(200);
		expect(await statusOf(own, headers)).toBe(401);
	});

	test('while the issuer is down no one gets in, and no token is called invalid', async () => {
		const own = await publishServer(n8n, [], issuer.parameters('/flaky'));
		const token = bearer(tokenFor('ann', { iss: issuer.url('/flaky') }));
		issuer.down.add('/flaky');
		const { status, headers } = await own.post(rpc('tools/list'), token);
		expect([status, headers.get('retry-after'), headers.get('www-authenticate')]).toEqual([
			503,
			'5',
			null,
		]);
		issuer.down.clear();
		await until('the next try', async () => (await statusOf(own, token)) === 200);
	});
});

onN8n2('named keys', () => testKeys(() => n8n));

onN8n2('Who May Call', () => testRoles(() => n8n));
