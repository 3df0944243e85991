const { Client } = require('@modelcontextprotocol/sdk/client/index.js');
const {
	StreamableHTTPClientTransport,
} = require('@modelcontextprotocol/sdk/client/streamableHttp.js');
const { UnauthorizedError } = require('@modelcontextprotocol/sdk/client/auth.js');
const path = require('node:path');
const { installHost } = require('../../scripts/host/install');
const { freePort, startProcess, until } = require('../../scripts/host/processes');
const { httpTool } = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');
const { folderWith } = require('../support/cli');
const { n8n } = require('../support/n8n');
const { publishServer, rpc } = require('../support/server');

/** Never fetched: the code is read from the redirect to it. */
const CALLBACK = 'http://127.0.0.1/callback';

const api = useApi(({ url }) => [200, { url }]);
const folder = folderWith({});
let provider, issuer;
beforeAll(async () => {
	const port = await freePort();
	issuer = `http://127.0.0.1:${port}`;
	provider = startProcess(
		installHost().node,
		[path.join(__dirname, '../support/provider.mjs'), port],
		{ log: path.join(folder, 'provider.log') },
	);
	await provider.ready('the provider was ready', (logged) => logged().includes('listening'));
});
afterAll(() => provider?.stop());

/** Does what a user does in the browser: signs in and consents. */
async function codeFrom(start, login) {
	const cookies = new Map();
	let [url, body] = [start];
	while (!url.href.startsWith(CALLBACK)) {
		const headers = { cookie: [...cookies.values()].join('; ') };
		const response = await fetch(url, {
			method: body ? 'POST' : 'GET',
			body,
			headers,
			redirect: 'manual',
		});
		for (const cookie of response.headers.getSetCookie())
			cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
		const page = await response.text();
		if (response.status >= 400) throw new Error(page);
		const prompt = /name="prompt" value="(\w+)"/.exec(page)?.[1];
		body = prompt && new URLSearchParams({ prompt, login, password: 'any' });
		url = new URL(response.headers.get('location') ?? url, url);
	}
	if (!url.searchParams.has('code')) throw new Error(url.search);
	return url.searchParams.get('code');
}

test("the SDK's client, knowing only the URL, registers, signs in, calls a tool and refreshes its token", async () => {
	const url = `=${api.url}/{{ $json.user.id }}/{{ $json.user.roles }}/{{ $json.user.claims.partner }}`;
	const server = await publishServer(n8n, [httpTool('who', 'Says who.', url)], {
		version: 2,
		authentication: 'oauth',
		issuer: `${issuer}/`,
		scopes: 'orders.read',
		options: { rolesClaim: 'realm_access.roles' },
		access: { values: [{ role: 'support' }] },
	});
	const kept = { signIns: [] };
	const authProvider = {
		redirectUrl: CALLBACK,
		clientMetadata: {
			redirect_uris: [CALLBACK],
			grant_types: ['authorization_code', 'refresh_token'],
			token_endpoint_auth_method: 'none',
		},
		clientInformation: () => kept.client,
		saveClientInformation: (client) => (kept.client = client),
		tokens: () => kept.tokens,
		saveTokens: (tokens) => (kept.tokens = tokens),
		codeVerifier: () => kept.verifier,
		saveCodeVerifier: (verifier) => (kept.verifier = verifier),
		redirectToAuthorization: (address) => kept.signIns.push(address),
	};
	const transport = () => new StreamableHTTPClientTransport(new URL(server.url), { authProvider });
	const client = new Client({ name: 'test', version: '1' });
	const first = transport();
	await expect(client.connect(first)).rejects.toThrow(UnauthorizedError);
	await first.finishAuth(await codeFrom(kept.signIns[0], 'ann'));
	await client.connect(transport());
	const who = async () => JSON.parse((await client.callTool({ name: 'who' })).content[0].text).data;
	expect(await who()).toEqual({ url: '/ann/support/acme' });

	const old = kept.tokens.access_token;
	const headers = { authorization: `Bearer ${old}` };
	await until(
		'the token to expire',
		async () => (await server.post(rpc('ping'), headers)).status === 401,
	);
	expect(await who()).toEqual({ url: '/ann/support/acme' });
	expect(kept.tokens.access_token).not.toBe(old);
	expect(kept.signIns).toHaveLength(1);
	await client.close();
});
