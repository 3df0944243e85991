const { atdfServer, httpTool } = require('../../scripts/host/workflows');
const { openNode, screenshot } = require('../support/browser');
const { connect, n8n, unique } = require('../support/n8n');

test('the editor shows the test URL of ATDF MCP Server, and a call that is made to it', async () => {
	const path = unique('editor');
	const tools = [httpTool('health', 'Checks n8n.', `${n8n.url}/healthz`)];
	const page = await openNode(atdfServer(path, tools), 'ATDF MCP Server');
	const panel = page.getByTestId('ndv');
	await panel.getByText('Webhook URLs').click();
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
