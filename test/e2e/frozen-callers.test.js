// Stored keys, roles and OAuth settings keep working. The fixtures are frozen: never edit them to make this pass.
const { useApi } = require('../support/api');
const { useIssuer } = require('../support/issuer');
const { n8n, testOnN8n2 } = require('../support/n8n');
const { post, rpc } = require('../support/server');

const api = useApi(({ url }) => [200, { url }]);
const issuer = useIssuer();

const stored = (name) =>
	JSON.parse(
		JSON.stringify(require(`../fixtures/version-4-callers/${name}.json`))
			.replaceAll('$API', api.url)
			.replaceAll('$ISSUER', issuer.url()),
	);
const bearer = (token) => token && { authorization: `Bearer ${token}` };
const toolsAt = async (url, token) =>
	(await post(url, rpc('tools/list'), bearer(token))).body.result.tools
		.map(({ name }) => name)
		.sort();

testOnN8n2('keys have the tools of their roles, and their claims', async () => {
	const workflow = stored('keys-server');
	workflow.nodes.find(({ webhookId }) => webhookId).credentials = await n8n.credential(
		'atdfServerKeys',
		stored('credential'),
	);
	await n8n.publish(workflow);
	const url = `${n8n.url}/mcp/v4-keys`;
	expect(await toolsAt(url, 'frozen-key-of-helpdesk')).toEqual(['stock']);
	expect(await toolsAt(url, 'frozen-key-of-the-bot')).toEqual(['pay_back', 'stock']);
	const ofAcme = `${url}?key=frozen-key-of-acme`;
	expect(await toolsAt(ofAcme)).toEqual(['my_orders']);
	const { body } = await post(ofAcme, rpc('tools/call', { name: 'my_orders' }));
	expect(JSON.parse(body.result.content[0].text).data).toEqual({ url: '/my_orders/acme' });
});

testOnN8n2('OAuth has its document, its challenges and the same roles', async () => {
	await n8n.publish(stored('oauth-server'));
	const url = `${n8n.url}/mcp/v4-sign-in`;
	expect(await (await fetch(`${url}/resource`)).json()).toEqual({
		resource: url,
		authorization_servers: [issuer.url()],
		scopes_supported: ['shop.use', 'shop.admin'],
		bearer_methods_supported: ['header'],
	});
	const tokenWith = (claims) => issuer.tokenFor('ann', { aud: url, ...claims });
	const rest = `resource_metadata="${url}/resource", scope="shop.use shop.admin"`;
	for (const [token, status, challenge] of [
		[undefined, 401, rest],
		['opaque', 401, `error="invalid_token", ${rest}`],
		[tokenWith({}), 403, `error="insufficient_scope", ${rest}`],
	]) {
		const response = await post(url, rpc('tools/list'), bearer(token));
		expect([response.status, response.headers.get('www-authenticate')]).toEqual([
			status,
			`Bearer realm="MCP", ${challenge}`,
		]);
	}
	const ofBot = tokenWith({ scope: 'shop.use', realm_access: { roles: ['bot'] } });
	expect(await toolsAt(url, ofBot)).toEqual(['pay_back']);
	expect(await toolsAt(url, tokenWith({ scope: 'shop.admin', partner: 'acme' }))).toEqual([
		'my_orders',
		'pay_back',
		'stock',
	]);
});
