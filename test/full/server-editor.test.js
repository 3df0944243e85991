const { atdfServer, httpTool, node } = require('../../scripts/host/workflows');
const { box, choose, openNode, screenshot } = require('../support/browser');
const { connect, n8n, unique } = require('../support/n8n');

test('the editor shows the test URL of ATDF MCP Server, and a call that is made to it', async () => {
	const path = unique('editor');
	const tools = [httpTool('health', 'Checks n8n.', `${n8n.url}/healthz`)];
	const page = await openNode(atdfServer(path, tools), 'ATDF MCP Server');
	const panel = page.getByTestId('ndv');
	await panel.getByText('Webhook URLs', { exact: true }).click();
	await panel.getByText('/mcp-test/').waitFor();
	expect((await panel.innerText()).match(/http:\S+/g)).toEqual([`${n8n.url}/mcp-test/${path}`]);

	const listening = page.waitForResponse(/\/run$/);
	await panel.getByTestId('node-execute-button').first().click();
	await listening;
	await screenshot(page, 'server-listening');
	await (await connect(`../mcp-test/${path}`)).call('health', {});
	const output = page.getByTestId('output-panel');
	await output.getByText('duration_ms').first().waitFor();
	expect(await output.innerText()).toMatch(/health[^]*success/);
	await screenshot(page, 'server-called');
});

test.each([
	['atdfValidate', 2, { definition: 'typed' }, 'source', ['Input Field', 'Define Below']],
	['atdfStandardOutput', 1, { mode: 'error', message: 'typed' }, 'mode', ['Success', 'Error']],
	['atdfCatalog', 2, { definition: 'typed' }, 'operation', ['Audit', 'Lint']],
	[
		'atdfServer',
		2,
		{ path: 'kept', authentication: 'oauth', issuer: 'typed' },
		'authentication',
		['None', 'OAuth'],
	],
])(
	'%s keeps what was typed through a switch and back',
	async (type, version, parameters, name, [away, back]) => {
		const nodes = [node('Node', type, version, parameters)];
		const page = await openNode({ name: unique('kept'), nodes, connections: {} }, 'Node');
		const panel = page.getByTestId('ndv');
		await choose(box(page, name), new RegExp(`^${away}`));
		await screenshot(page, `switched-${type}`);
		expect(await panel.innerText()).not.toMatch(/typed|keeps its value/);
		await choose(box(page, name), new RegExp(`^${back}`));
		const boxes = await panel
			.locator('input, textarea')
			.evaluateAll((all) => all.map(({ value }) => value));
		expect([await panel.innerText(), ...boxes].join()).toContain('typed');
	},
);
