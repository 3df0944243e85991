// The docs' samples for mcp-remote and nginx, run as they are written.
const fs = require('node:fs');
const path = require('node:path');
const { Client } = require('@modelcontextprotocol/sdk/client/index.js');
const { StdioClientTransport } = require('@modelcontextprotocol/sdk/client/stdio.js');
const { N8nClient } = require('../../scripts/host/client');
const { freePort, startProcess } = require('../../scripts/host/processes');
const { ROOT } = require('../../scripts/host/run');
const { folderWith } = require('../support/cli');
const { sample } = require('../support/docs');
const { connect, n8n, token } = require('../support/n8n');

const folder = folderWith({});

test("Claude Desktop's command lists and calls the tools", async () => {
	const text = sample('docs/server.md', 'json', 'mcp-remote')
		.replace('https://HOST/mcp/PATH', `${n8n.url}/mcp/atdf-hotel`)
		.replace('TOKEN', token);
	const { command, args, env } = JSON.parse(text).mcpServers.n8n;
	const client = new Client({ name: 'desktop', version: '1' });
	await client.connect(
		new StdioClientTransport({
			command,
			args,
			env: { ...env, MCP_REMOTE_CONFIG_DIR: folder },
			// npx finds the locked mcp-remote here.
			cwd: ROOT,
			stderr: 'ignore',
		}),
	);
	try {
		expect((await client.listTools()).tools.map(({ name }) => name)).toContain('book_room');
		const result = await client.callTool({ name: 'list_rooms', arguments: { max_price: -1 } });
		expect(result.isError).toBe(true);
		expect(JSON.parse(result.content[0].text).data.code).toBe('VALIDATION_ERROR');
	} finally {
		await client.close();
	}
});

test("Cursor's address and header connect", async () => {
	const text = sample('docs/server.md', 'json', '"url"').replace('TOKEN', token);
	const { url, headers } = JSON.parse(text).mcpServers.n8n;
	const mcp = await connect(url.replace('https://HOST/mcp/PATH', 'atdf-hotel'), { headers });
	expect((await mcp.list()).map(({ name }) => name)).toContain('book_room');
});

describe('nginx', () => {
	let nginx, proxy;
	beforeAll(async () => {
		const port = await freePort();
		const site = sample('docs/production.md', 'nginx')
			.replace('http://127.0.0.1:5678', n8n.url)
			.replace('server {', `server { listen 127.0.0.1:${port};`);
		const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
			.map((kind) => `${kind}_temp_path ${kind};`)
			.join(' ');
		fs.writeFileSync(
			path.join(folder, 'nginx.conf'),
			`daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${temporary} ${site} }`,
		);
		const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
		nginx = startProcess('/usr/sbin/nginx', args, { log: path.join(folder, 'nginx.log') });
		proxy = new N8nClient({ url: `http://127.0.0.1:${port}` });
		await nginx.ready('its port', () => fetch(proxy.url).catch(() => false));
	});
	afterAll(() => nginx?.stop());

	test.each(['http', 'sse'])('passes a call of 2 MB over %s', async (transport) => {
		const mcp = await connect('atdf-hotel', { transport, token }, proxy);
		expect((await mcp.call('list_rooms', {})).answer.status).toBe('success');
		const { answer } = await mcp.call('list_rooms', { max_price: 'x'.repeat(2e6) });
		expect(answer.data.code).toBe('VALIDATION_ERROR');
		await mcp.close();
	});

	test('refuses a flood', async () => {
		const flood = Array.from({ length: 100 }, () => fetch(`${proxy.url}/mcp/none`));
		expect((await Promise.all(flood)).map(({ status }) => status)).toContain(503);
	});
});
