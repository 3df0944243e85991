// The README's steps that limit an input and fix a tenant, with inputs that the model button has made.
const { httpTool, mcpServer, node, withTools } = require('../../scripts/host/workflows');
const { until } = require('../../scripts/host/processes');
const { useApi } = require('../support/api');
const { box, choose, executeStep, openNode, screenshot, settle } = require('../support/browser');
const { connect, n8n, unique } = require('../support/n8n');

const api = useApi(({ url }) => [200, Object.fromEntries(new URL(url, api.url).searchParams)]);

async function pick(picker, name) {
	await picker.getByTestId('rlc-input').click();
	await picker.page().getByTestId('rlc-item').filter({ hasText: name, visible: true }).click();
}

/** Waits until the editor has saved a workflow for which `isDone` holds. */
const saved = (page, isDone) =>
	until('the editor to save', async () => {
		const workflow = await n8n.rest('GET', `/workflows/${page.workflowId}`);
		return isDone(JSON.stringify(workflow.nodes)) && workflow;
	});

async function switchTo(page, name) {
	await settle(page);
	await page.getByTestId('ndv-close-button').click();
	if (name) await page.locator(`[data-test-id="canvas-node"][data-node-name="${name}"]`).dblclick();
}

test('a limit and a fixed tenant survive a deleted row and a renamed node', async () => {
	const path = unique('guards');
	const parameters = ['sort', 'limit', 'tenant'].map((name) => ({ name }));
	const tool = httpTool('find_orders', 'Finds orders.', api.url, {
		sendQuery: true,
		queryParameters: { parameters },
	});
	const page = await openNode(
		mcpServer(path, [withTools(node('Toolbox', 'atdfToolbox', 3), [tool])]),
		'find_orders',
	);
	const query = page.getByTestId('fixed-collection-queryParameters');
	for (const row of parameters.map(() => query.getByTestId('parameter-input-value').first())) {
		await row.hover();
		await row
			.locator('xpath=ancestor::*[.//*[@data-test-id="from-ai-override-button"]][1]')
			.getByTestId('from-ai-override-button')
			.first()
			.click();
	}
	await switchTo(page);
	await saved(page, (text) => text.includes('parameters2_Value'));
	await page.locator('[data-test-id="canvas-node"][data-node-name="Toolbox"]').dblclick();

	const rules = page.getByTestId('fixed-collection-inputs');
	await rules.getByText('Add input rules').click();
	await pick(rules.getByTestId('resource-locator-tool'), 'find_orders');
	await pick(rules.getByTestId('resource-locator-name'), 'limit');
	await choose(rules.getByTestId('collection-parameter-add'), /^Maximum$/);
	await box(page, 'maximum').fill('50');
	await choose(page.getByTestId('collection-parameter-add').last(), /^Fixed Inputs$/);
	const fixed = page.getByTestId('fixed-collection-fixedInputRows');
	await fixed.getByText('Add fixed input').click();
	await pick(fixed.getByTestId('resource-locator-name'), 'tenant');
	await box(page, 'value').fill('acme');
	await screenshot(page, 'guards');

	await switchTo(page, 'find_orders');
	await query.getByTestId('parameter-input-name').first().hover();
	await query
		.getByTestId(/delete/)
		.first()
		.click();
	await page.getByTestId('ndv').getByTestId('inline-edit-preview').click();
	await page.keyboard.press('Control+a');
	await page.keyboard.type('search_orders\n');
	await switchTo(page);
	await n8n.activate(
		await saved(page, (text) => text.includes('"search_orders"') && !text.includes('"sort"')),
	);

	const mcp = await connect(path);
	const data = async (args) => (await mcp.call('search_orders', args)).answer.data;
	expect(await data({ limit: 99999 })).toMatchObject({ code: 'VALIDATION_ERROR' });
	expect(await data({ limit: 50, tenant: 'rival' })).toEqual({ limit: '50', tenant: 'acme' });
});

test("a failure's text is kept while another condition is chosen", async () => {
	const failures = { values: [{ when: 'message', text: 'Sold out' }] };
	const toolbox = node('Toolbox', 'atdfToolbox', 3, { failures });
	const page = await openNode(mcpServer(unique('failure'), [toolbox]), 'Toolbox');
	await choose(page.getByTestId('parameter-input-when'), 'Nothing Is Found');
	expect(await page.getByText('keeps its value').filter({ visible: true }).count()).toBe(0);
	await choose(page.getByTestId('parameter-input-when'), 'An Error Contains a Text');
	expect(await box(page, 'text').inputValue()).toBe('Sold out');
});

test('a test call lists the fields of a result, and names a path that matches none', async () => {
	const path = unique('fields');
	const tool = httpTool('customer', 'Gets a customer.', `${api.url}/?name=Ann&iban=AT61`);
	const toolbox = withTools(node('Toolbox', 'atdfToolbox', 3), [tool]);
	const page = await openNode(mcpServer(path, [toolbox]), 'Toolbox');
	const fields = page.getByTestId('fixed-collection-resultFields');
	await fields.getByText('Add result fields').click();
	await pick(fields.getByTestId('resource-locator-tool'), 'customer');
	await box(page, 'hide').fill('ibann');
	await pick(page.getByTestId('resource-locator-testTool'), 'customer');
	const output = await executeStep(page, /no field "ibann".*Did you mean "iban"/);
	await screenshot(page, 'result-fields');
	expect(output).toMatch(/The model reads \d+ bytes, with 2 fields/);

	await box(page, 'hide').fill('iban');
	expect(await executeStep(page, /with 1 of the result's 2 fields/)).not.toMatch(/AT61|no field/);
	await switchTo(page);
	await n8n.activate(await saved(page, (text) => text.includes('"hide":"iban"')));
	expect((await (await connect(path)).call('customer', {})).answer.data).toEqual({ name: 'Ann' });
});
