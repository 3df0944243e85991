// A new user's first steps in n8n's editor.
const { parseDescription } = require('../../core');
const { chain, mcpTrigger, set, start, workflow } = require('../../scripts/host/workflows');
const { executeStep, open, screenshot, settle } = require('../support/browser');
const { connect, n8n, unique } = require('../support/n8n');

const emptyServer = (path = unique('editor')) => workflow('My server', [[mcpTrigger(path)]]);

test.each(['light', 'dark'])(
	'searching for ATDF finds each node with its %s icon',
	async (scheme) => {
		const page = await open(emptyServer(), scheme);
		await page.getByTestId('node-creator-plus-button').click();
		await page.getByTestId('node-creator-search-bar').fill('ATDF');
		for (const name of [
			'Workflow Tool',
			'Toolbox',
			'Validate',
			'Standard Output',
			'Response Structure Check',
			'Catalog',
		]) {
			const entry = page
				.getByTestId('item-iterator-item')
				.filter({ has: page.getByText(`ATDF ${name}`, { exact: true }) });
			const icon = await entry
				.locator('img')
				.first()
				.evaluate((image) => image.decode().then(() => image.src));
			expect(icon.endsWith('.dark.svg')).toBe(scheme === 'dark');
		}
		await screenshot(page, `search-${scheme}`);
	},
);

async function addTool(page, workflowName) {
	await page.getByTestId('canvas-handle-plus').click();
	await page.getByTestId('node-creator-search-bar').fill('ATDF');
	await settle(page);
	await page.getByText('ATDF Workflow Tool', { exact: true }).click();
	// The editor may show a community node's details before it adds the node.
	const add = page.getByText('Add to workflow');
	await add.or(page.getByTestId('rlc-input')).waitFor();
	if (await add.isVisible()) await add.click();
	await page.getByTestId('rlc-input').click();
	await page.getByTestId('rlc-search').fill(workflowName);
	await page.getByTestId('rlc-item').filter({ hasText: workflowName }).last().click();
}

async function addRule(page, label) {
	await page.getByTestId('fixed-collection-inputs').getByTestId('collection-parameter-add').click();
	await page.getByRole('option', { name: label, exact: true }).click();
}

test('a first tool with the form: no YAML, and no name typed twice', async () => {
	const path = unique('editor');
	const name = `Book ${path}`;
	const values = [{ name: 'guests', type: 'number' }, { name: 'area' }];
	const book = set('Book', '={{ { table: "T-" + $json.guests } }}');
	const subId = await n8n.publish(
		workflow(name, chain(start({ workflowInputs: { values } }), book)),
	);
	const page = await open(emptyServer(path));
	const box = (id, index = 0) =>
		page.getByTestId(`parameter-input-${id}`).locator('input, textarea').nth(index);

	await addTool(page, name);
	await box('purpose').fill('Books a table.');
	await box('guests').fill('How many come.');
	await page.getByText('Add input rules').click();
	await page.getByTestId('resource-locator-name').getByTestId('rlc-input').click();
	await page.getByTestId('rlc-item').filter({ hasText: 'guests' }).click();
	await addRule(page, 'Maximum');
	await box('maximum').fill('4');
	const refused = await executeStep(page, 'guests is required');
	expect(refused).toContain('Fill in When to Use It');
	expect(refused).toContain('The input "area" has no description');

	await box('guests', 1).fill('2');
	await box('area', 1).fill('terrace');
	expect(await executeStep(page, 'T-2')).toMatch(/tool_id: book_editor[\s\S]*maximum: 4/);
	await page.getByText('This tool as ATDF, to copy').click();
	const copy = await page.getByTestId('node-hint').locator('pre').innerText();
	await screenshot(page, 'form');

	const [execution] = await Promise.all([
		page.context().waitForEvent('page'),
		page.getByTestId('output-panel').getByTestId('related-execution-link').click(),
	]);
	await execution.waitForURL(new RegExp(`/workflow/${subId}/executions/\\d+`));
	await execution.getByText('Succeeded').first().waitFor();
	await execution.close();

	await page.getByTestId('ndv-close-button').click();
	await page.getByTestId('canvas-node').filter({ hasText: name }).waitFor();
	await screenshot(page, 'canvas');

	// What the editor saved is what a client is served.
	await n8n.activate(await n8n.rest('GET', `/workflows/${page.workflowId}`));
	const mcp = await connect(path);
	const [tool] = await mcp.list();
	expect(tool.inputSchema).toMatchObject(parseDescription(copy).inputSchema);
	expect(tool.inputSchema.properties.guests).toMatchObject({ type: 'number', maximum: 4 });
	expect((await mcp.call(tool.name, { guests: '3', area: 'bar' })).answer.data).toEqual({
		table: 'T-3',
	});
});
