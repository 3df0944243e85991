// A new user's first steps in n8n's editor.
const { until } = require('../../scripts/host/processes');
const { mcpServer, mcpTrigger, set, workflow } = require('../../scripts/host/workflows');
const {
	box,
	choose,
	executeStep,
	isRed,
	open,
	openNode,
	screenshot,
	screenshots,
	settle,
} = require('../support/browser');
const { atdfTool3, rows, triggerInputs, withFields } = require('../support/form');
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

const addRule = (page, label) =>
	choose(
		page.getByTestId('fixed-collection-inputs').getByTestId('collection-parameter-add'),
		label,
	);
const addOption = (page, label) =>
	choose(page.getByTestId('collection-parameter-add').last(), label);
const pick = (page, name, label) => choose(page.getByTestId(`parameter-input-${name}`), label);

const saved = (page, text) =>
	until('the editor to save', async () => {
		const draft = await n8n.rest('GET', `/workflows/${page.workflowId}`);
		return JSON.stringify(draft.nodes).includes(text) && draft;
	});

/** Publishes what the editor has saved, once it has saved `text`, and connects a client. */
async function publish(page, path, text) {
	await n8n.activate(await saved(page, text));
	return await connect(path);
}

const GUESTS = { name: 'guests', type: 'number' };
const book = () => set('Book', '={{ { table: "T-" + $json.guests } }}');

test('a first tool with the form, and then a copy of it', async () => {
	const path = unique('editor');
	const name = `Book ${path}`;
	const subId = await n8n.publish(withFields(name, [GUESTS, 'area'], book()));
	const page = await open(emptyServer(path));

	await addTool(page, name);
	await box(page, 'purpose').fill('Books a table.');
	await pick(page, 'effect', 'It Creates or Sends');
	await page.getByText('guests (number) means:').waitFor();
	await box(page, 'guests').fill('How many come.');
	await page.getByText('Add input rules').click();
	await page.getByTestId('resource-locator-name').getByTestId('rlc-input').click();
	await page.getByTestId('rlc-item').filter({ hasText: 'guests' }).click();
	await addRule(page, 'Maximum');
	await box(page, 'maximum').fill('8');
	expect(await executeStep(page, 'guests is required')).toContain('Fill in Tool Name');
	const suggestions = page.getByText('2 suggestions for this tool');
	await suggestions.click();
	await page.getByText('Fill in When to Use It').waitFor();
	await screenshots(page, 'form-mistakes');
	await suggestions.click();

	await box(page, 'toolName').fill('book_table');
	await box(page, 'guests', 1).fill('2');
	await box(page, 'area', 1).fill('terrace');
	// Only two folded lines stand between the author and the envelope: suggestions, and the result's fields.
	expect(await executeStep(page, 'T-2')).not.toMatch(/Fill in|how_to_use/);
	expect(await page.getByTestId('node-hint').count()).toBe(2);
	await screenshots(page, 'form');

	const [execution] = await Promise.all([
		page.context().waitForEvent('page'),
		page.getByTestId('output-panel').getByTestId('related-execution-link').click(),
	]);
	await execution.waitForURL(new RegExp(`/workflow/${subId}/executions/\\d+`));
	await execution.close();

	await page.getByTestId('ndv-close-button').click();
	const original = page.getByTestId('canvas-node').filter({ hasText: 'book_table' });
	await original.click();
	await page.keyboard.press('Control+d');
	await original.nth(1).waitFor();
	await screenshots(page, 'canvas');

	// What the editor saved is what a client is served. The copy is wired as its author would wire it.
	await until(
		'the copy to be saved',
		async () => (await n8n.rest('GET', `/workflows/${page.workflowId}`)).nodes.length === 3,
	);
	await n8n.edit(
		page.workflowId,
		({ connections }) => (connections['ATDF Workflow Tool1'] = connections['ATDF Workflow Tool']),
	);
	const mcp = await publish(page, path, 'book_table');
	const tools = Object.fromEntries((await mcp.list()).map((tool) => [tool.name, tool]));
	expect(Object.keys(tools).sort()).toEqual(['book_table', 'book_table_duplicate_3']);
	expect(tools.book_table.inputSchema.properties.guests).toMatchObject({
		type: 'number',
		maximum: 8,
	});
	const { answer } = await mcp.call('book_table', { guests: '3', area: 'bar' });
	expect(answer.data).toEqual({ table: 'T-3' });
});

test('switching Describe With loses nothing, and brings no sample', async () => {
	const path = unique('editor');
	const id = await n8n.publish(withFields('book', [GUESTS], book()));
	const tool = atdfTool3('t', id, {
		toolName: 'book_table',
		purpose: 'Books a table.',
		effect: 'adds',
		triggerInputs: triggerInputs({ guests: ['number', 'How many come.'] }),
		inputs: rows({ guests: { rules: { maximum: 8 } } }),
		failures: { values: [{ message: 'No table is free.' }] },
	});
	const page = await openNode(mcpServer(path, [tool]), 't');
	const editor = page.getByTestId('parameter-input-description').locator('.cm-content');

	await pick(page, 'describeWith', /^ATDF/);
	const offered = page.getByTestId('empty-fields-notice').locator('code');
	const atdf = await offered.innerText();
	expect(atdf).toMatch(/Books a table.*effect: adds.*How many come.*maximum: 8.*No table is free/s);
	expect(await page.getByText('keeps its value').filter({ visible: true }).count()).toBe(0);
	await executeStep(page, 'Description is empty');
	expect(await isRed(page)).toBe(true);
	await screenshots(page, 'switched');
	await editor.fill(atdf.replace('maximum: 8', 'maximum: 6'));
	await page.getByText('The description is fine. Inputs: guests.').waitFor();

	await pick(page, 'describeWith', /^Form/);
	expect(await box(page, 'purpose').inputValue()).toBe('Books a table.');
	expect(await box(page, 'guests').inputValue()).toBe('How many come.');
	expect(await box(page, 'maximum').inputValue()).toBe('8');
	expect(await box(page, 'message').inputValue()).toBe('No table is free.');
	await pick(page, 'describeWith', /^ATDF/);
	expect(await editor.innerText()).toContain('maximum: 6');

	await box(page, 'toolName').fill('book_in_atdf');
	const [listed] = await (await publish(page, path, 'book_in_atdf')).list();
	expect(listed.inputSchema.properties.guests.maximum).toBe(6);
	const { nodes } = await n8n.rest('GET', `/workflows/${page.workflowId}`);
	expect(nodes.find(({ name }) => name === 't').parameters).toMatchObject({
		purpose: 'Books a table.',
		inputs: tool.parameters.inputs,
	});
});

test('an update tool gets a fixed tenant, and changes only what was sent', async () => {
	const fields = ['id', 'phone', 'tenant', { name: 'changes', type: 'object' }];
	const show = set(
		'Show',
		'={{ { saved: $json.tenant + " " + Object.keys($json.changes ?? {}) } }}',
	);
	const id = await n8n.publish(withFields('update', fields, show));
	const tool = atdfTool3('t', id, {
		toolName: 'update_contact',
		triggerInputs: triggerInputs({
			id: ['string'],
			phone: ['string'],
			tenant: ['string'],
			changes: ['object'],
		}),
		inputs: rows({ phone: { required: false } }),
	});
	const page = await openNode(mcpServer(unique('editor'), [tool]), 't');
	await executeStep(page, 'When the model leaves out "phone"');

	await addOption(page, 'Collect Sent Inputs In');
	await addOption(page, /^Fixed Inputs$/);
	const row = page.getByTestId('fixed-collection-fixedInputRows');
	if (!(await row.getByTestId('parameter-input-name').isVisible()))
		await page.getByText('Add fixed input').click();
	await box(row, 'name').fill('Tenant');
	await box(row, 'value').fill('acme');
	await executeStep(page, 'does not replace the input "tenant"');
	expect(await isRed(page)).toBe(true);

	await box(row, 'name').fill('tenant');
	await box(page, 'id', 1).fill('7');
	expect(await executeStep(page, 'acme id')).not.toMatch(/leaves out|acme id,/);
	await row.scrollIntoViewIfNeeded();
	await screenshots(page, 'update');
});

test('a renamed field makes its rules red, and nothing that was typed is lost', async () => {
	const fields = [GUESTS, 'area', 'day', { name: 'vip', type: 'boolean' }];
	const show = () =>
		set('Show', '={{ { got: JSON.stringify($json).replaceAll(String.fromCharCode(34), "") } }}');
	const id = await n8n.publish(withFields('book', fields, show()));
	const otherName = unique('Other');
	await n8n.publish(withFields(otherName, ['area', 'day'], show()));
	const tool = atdfTool3('t', id, {
		toolName: 'book_table',
		workflowId: { __rl: true, mode: 'list', value: id, cachedResultName: 'book' },
		triggerInputs: triggerInputs({
			guests: ['number', 'How many come.'],
			area: ['string', 'Where they sit.'],
			day: ['string'],
			vip: ['boolean'],
		}),
		inputs: rows({
			guests: { rules: { maximum: 8 } },
			day: { type: 'date', rules: { default: '={{ $today }}' } },
			vip: { required: false },
		}),
	});
	const page = await openNode(mcpServer(unique('editor'), [tool]), 't');
	const valuesOf = (name) =>
		page
			.getByTestId(`parameter-input-${name}`)
			.locator('input, textarea')
			.evaluateAll((all) => all.map(({ value }) => value));
	await box(page, 'guests', 1).fill('2');
	await box(page, 'area', 1).fill('bar');
	await executeStep(page, /guests:2,area:bar,day:\d{4}-\d\d-\d\d,vip:null/);
	await choose(page.getByTestId('parameter-input-vip').last(), 'false');
	await executeStep(page, 'vip:false');

	await saved(page, '"vip":false');
	await page.getByTestId('ndv-close-button').click();
	await n8n.edit(id, ({ nodes }) => (nodes[0].parameters.workflowInputs.values[0].name = 'people'));
	await page.locator('[data-test-id="canvas-node"][data-node-name="t"]').dblclick();
	await page.getByText('people (number) means:').waitFor();
	await executeStep(page, 'The rules for "guests" do nothing');
	expect(await isRed(page)).toBe(true);
	await screenshots(page, 'renamed-field');
	expect(await valuesOf('area')).toEqual(['Where they sit.', 'bar']);
	expect(await valuesOf('guests')).toEqual(['How many come.', '2']);

	await page.getByTestId('rlc-input').first().click();
	await page.getByTestId('rlc-search').first().fill(otherName);
	await page.getByTestId('rlc-item').filter({ hasText: otherName }).last().click();
	await page.getByText('people (number) means:').waitFor({ state: 'detached' });
	await settle(page);
	await screenshots(page, 'other-workflow');
	expect(await valuesOf('area')).toEqual(['Where they sit.', 'bar']);
	expect(await valuesOf('guests')).toEqual(['How many come.', '2']);
});
