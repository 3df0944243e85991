// Signs in to an MCP Server Trigger with n8n User Auth, as a client and its user's browser would.
const { createHash, randomUUID } = require('node:crypto');

const REDIRECT = 'http://127.0.0.1/callback';

/** Returns a bearer token of the client's user for the server at `path`. */
async function userToken(client, path) {
	const json = async (url, init) => await (await fetch(url, init)).json();
	const post = (body, headers) => ({
		method: 'POST',
		headers: { 'content-type': 'application/json', ...headers },
		body: JSON.stringify(body),
	});
	const server = await json(`${client.url}/.well-known/oauth-authorization-server`);
	const { client_id } = await json(
		server.registration_endpoint,
		post({
			client_name: 'n8n-nodes-atdf',
			redirect_uris: [REDIRECT],
			grant_types: ['authorization_code'],
			token_endpoint_auth_method: 'none',
		}),
	);
	const verifier = randomUUID().repeat(2);
	const common = { client_id, redirect_uri: REDIRECT, resource: `${client.url}/mcp/${path}` };
	const query = new URLSearchParams({
		...common,
		response_type: 'code',
		code_challenge: createHash('sha256').update(verifier).digest('base64url'),
		code_challenge_method: 'S256',
	});
	const { headers } = await fetch(`${server.authorization_endpoint}?${query}`, {
		redirect: 'manual',
	});
	const cookie = `${client.cookie}; ${headers.get('set-cookie').split(';')[0]}`;
	const { data } = await json(
		`${client.url}/rest/consent/approve`,
		post({ approved: true }, { cookie }),
	);
	const code = new URL(data.redirectUrl).searchParams.get('code');
	const grant = { ...common, grant_type: 'authorization_code', code, code_verifier: verifier };
	return (await json(server.token_endpoint, { method: 'POST', body: new URLSearchParams(grant) }))
		.access_token;
}

module.exports = { userToken };
