// Named keys on ATDF MCP Server. Run in both of n8n's modes.
const { httpTool } = require('../../scripts/host/workflows');
const { until } = require('../../scripts/host/processes');
const { useApi } = require('./api');
const { executionsOf } = require('./n8n');
const { post, publishServer, rpc } = require('./server');

const keyOf = (name) => `${name}+secret/0123456789`;
const keyRows = (rows) => ({ values: rows.map((row) => ({ key: keyOf(row.name), ...row })) });
const as = (name) => ({ authorization: `Bearer ${keyOf(name)}` });

/** Publishes a server of the newest version with a key for each row. */
async function publishWithKeys(client, rows, tools, { header, ...parameters } = {}) {
	const credentials = await client.credential('atdfServerKeys', { keys: keyRows(rows), header });
	const server = await publishServer(client, tools, {
		credentials,
		authentication: 'keys',
		version: 2,
		...parameters,
	});
	const { id, name } = credentials.atdfServerKeys;
	const setKeys = (now) =>
		client.rest('PATCH', `/credentials/${id}`, { name, type: name, data: { keys: keyRows(now) } });
	const statusAs = async (caller) => (await server.post(rpc('tools/list'), as(caller))).status;
	return { ...server, credentialId: id, setKeys, statusAs };
}

/** `getLog` gives what n8n has logged, where a test can read that. */
function testKeys(getClient, getLog) {
	const api = useApi(() => [200, { ok: true }]);
	const showsRequest = () =>
		httpTool('show', 'Shows.', `=${api.url}`, {
			method: 'POST',
			sendBody: true,
			specifyBody: 'json',
			jsonBody: '={{ JSON.stringify($json) }}',
		});
	const show = rpc('tools/call', { name: 'show' });

	test('an edit of the credential adds and cuts off callers at the next request', async () => {
		const server = await publishWithKeys(getClient(), [{ name: 'ann' }, { name: 'bob' }], []);
		const statuses = () => Promise.all(['ann', 'bob', 'cat'].map(server.statusAs));
		expect(await statuses()).toEqual([200, 200, 401]);
		await server.setKeys([{ name: 'bob' }, { name: 'cat' }]);
		expect(await statuses()).toEqual([401, 200, 200]);
	});

	test('a short or repeated key lets no one in', async () => {
		const rows = [
			{ name: 'ann' },
			{ name: 'twin', key: keyOf('ann') },
			{ name: 'brief', key: 's3cret' },
			{ name: 'bob' },
		];
		const server = await publishWithKeys(getClient(), rows, []);
		expect(await Promise.all(['ann', 'bob'].map(server.statusAs))).toEqual([401, 200]);
		for (const headers of [{ authorization: 'Bearer s3cret' }, {}])
			expect((await server.post(rpc('tools/list'), headers)).status).toBe(401);
		if (getLog)
			await until('the reasons', () =>
				/"twin" is also in another row[^]*"brief" has fewer/.test(getLog()),
			);
	});

	test('a tool and the record know the caller, and not the key', async () => {
		const rows = [{ name: 'acme', roles: 'partner', claims: 'partner=7' }];
		const server = await publishWithKeys(getClient(), rows, [showsRequest()], { header: 'X-Key' });
		expect(await server.statusAs('acme')).toBe(401);
		await server.post(show, { 'x-key': keyOf('acme') });
		const { body } = api.requests.at(-1);
		expect(JSON.parse(body).user).toEqual({
			id: 'acme',
			scopes: [],
			roles: ['partner'],
			claims: { partner: '7' },
		});
		expect(body).not.toContain('secret');
		expect(await server.records(1)).toMatchObject([{ caller: 'acme', status: 'success' }]);
	});

	test('only a key that allows it works in the URL, and it is kept nowhere', async () => {
		const rows = [{ name: 'hosted', inUrl: true }, { name: 'bob' }];
		const server = await publishWithKeys(getClient(), rows, [showsRequest()], {
			options: { recordValues: true },
		});
		const at = (name) => `${server.url}?key=${keyOf(name)}`;
		expect((await post(at('bob'), show)).status).toBe(401);
		expect((await post(at('hosted'), show, as('bob'))).status).toBe(401);
		const encoded = `${server.url}?key=${encodeURIComponent(keyOf('hosted'))}`;
		for (const url of [at('hosted'), encoded]) {
			const { body } = await post(url, show, { 'x-original-uri': url, team: 'red' });
			expect(body.result.isError).toBeUndefined();
			expect(JSON.parse(api.requests.at(-1).body)).toMatchObject({
				user: { id: 'hosted' },
				headers: { team: 'red' },
			});
		}
		const executions = await executionsOf(server.id, 2, getClient());
		expect(JSON.stringify([api.requests, executions, getLog?.()])).not.toMatch(
			/secret(\/|%2F)0123/,
		);
	});
}

module.exports = { as, keyOf, keyRows, publishWithKeys, testKeys };
