const { atdfServer, httpTool, node } = require('../../scripts/host/workflows');
const { until } = require('../../scripts/host/processes');
const { box, choose, openNode, screenshot, settle } = require('../support/browser');
const { as, keyOf, keyRows } = require('../support/keys');
const { post, rpc } = require('../support/server');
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

async function openWithKeys(rows, tools) {
	const path = unique('keys');
	const credentials = await n8n.credential('atdfServerKeys', { keys: keyRows(rows) });
	const page = await openNode(
		atdfServer(path, tools, { version: 2, authentication: 'keys', credentials }),
		'ATDF MCP Server',
	);
	const draft = () => n8n.rest('GET', `/workflows/${page.workflowId}`);
	return {
		page,
		path,
		draft,
		list: (name) => post(`${n8n.url}/mcp/${path}`, rpc('tools/list'), as(name)),
	};
}

test('deleting the first of three keys cuts off that caller and no other', async () => {
	const names = ['ann', 'bob', 'cat'];
	const tools = ['bob', 'cat', 'dan'].map((name) =>
		httpTool(`for_${name}`, 'Checks n8n.', `${n8n.url}/healthz`),
	);
	const { page, draft, list } = await openWithKeys(
		names.map((name) => ({ name })),
		tools,
	);
	const values = ['bob', 'cat', 'dan'].map((role) => ({
		role,
		may: 'chosen',
		tools: [`for_${role}`],
	}));
	await n8n.activate(
		await n8n.edit(
			(await draft()).id,
			({ nodes }) => (nodes.find(({ webhookId }) => webhookId).parameters.access = { values }),
		),
	);
	const toolsOf = async (name) => (await list(name)).body.result?.tools.map((tool) => tool.name);
	expect(await Promise.all(names.map(toolsOf))).toEqual([[], ['for_bob'], ['for_cat']]);

	await page.getByTestId('credential-edit-button').click();
	const modal = page.getByTestId('editCredential-modal');
	await modal.getByTestId('parameter-input-name').first().waitFor();
	await screenshot(page, 'keys');
	await modal.getByTestId('parameter-input-name').first().hover();
	await modal
		.getByTestId(/fixed-collection.*delete/)
		.first()
		.click();
	await modal.getByText('Add key').last().click();
	await modal.getByTestId('parameter-input-name').nth(2).locator('input').fill('dan');
	await modal.getByTestId('parameter-input-key').nth(2).locator('input').fill(keyOf('dan'));
	await settle(page);
	await screenshot(page, 'keys-edited');
	await modal.getByTestId('credential-save-button').click();
	await until('the credential to be saved', async () => (await list('ann')).status === 401);
	expect(await Promise.all(['bob', 'cat', 'dan'].map(toolsOf))).toEqual([
		['for_bob'],
		['for_cat'],
		['for_dan'],
	]);
});

test('a role gets a tool from the list, keeps it through a rename, and Execute step shows that', async () => {
	const url = `${n8n.url}/healthz`;
	const tools = [
		httpTool('find', 'Finds.', url),
		httpTool('refund', 'Refunds.', url, { method: 'POST' }),
	];
	const { page, path, draft, list } = await openWithKeys([{ name: 'robot', roles: 'bot' }], tools);
	const rows = page.getByTestId('fixed-collection-access');
	for (const [index, role] of ['support', 'bot'].entries()) {
		await rows.getByText('Add role').last().click();
		await box(page, 'role', index).fill(role);
		await settle(page);
	}
	await choose(box(page, 'may', 1), /^Chosen Tools/);
	await choose(page.getByTestId('parameter-input-tools'), 'refund');
	await choose(box(page, 'may', 1), /^All Tools/);
	await choose(box(page, 'may', 1), /^Chosen Tools/);
	await screenshot(page, 'roles');

	const reopen = async (name) => {
		await settle(page);
		await page.getByTestId('ndv-close-button').click();
		await until('the editor to save', async () =>
			JSON.stringify(await draft()).includes(name === 'refund' ? 'refund@' : 'pay_back'),
		);
		await page.locator(`[data-test-id="canvas-node"][data-node-name="${name}"]`).dblclick();
	};
	await reopen('refund');
	await page.getByTestId('ndv').getByTestId('inline-edit-preview').click();
	await page.keyboard.press('Control+a');
	await page.keyboard.type('pay_back\n');
	await reopen('ATDF MCP Server');
	await page.getByTestId('parameter-input-tools').getByText('pay_back').waitFor();

	const listening = page.waitForResponse(/\/run$/);
	await page.getByTestId('ndv').getByTestId('node-execute-button').first().click();
	await listening;
	await post(`${n8n.url}/mcp-test/${path}`, rpc('tools/call', { name: 'find' }), as('robot'));
	const output = page.getByTestId('output-panel');
	await output.getByText('TOOL_NOT_ALLOWED').first().waitFor();
	await screenshot(page, 'roles-tested');
	expect(await output.innerText()).toMatch(
		/"support" may call 1 tool: find\.\s+"bot" may call 1 tool: pay_back\./,
	);
	await n8n.activate(await draft());
	expect((await list('robot')).body.result.tools).toMatchObject([{ name: 'pay_back' }]);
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
