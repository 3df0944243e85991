// What Execute step tells the owner of a node.
const { until } = require('../../scripts/host/processes');
const {
	atdfTool,
	atdfTool2,
	chain,
	hang,
	httpTool,
	mcpServer,
	mcpTrigger,
	node,
	set,
	start,
	subWorkflow,
	toolbox,
	workflow,
} = require('../../scripts/host/workflows');
const hotel = require('../../examples/workflow-tool/server.json');
const listRooms = require('../../examples/workflow-tool/list-rooms.json');
const { executeStep, isRed, openNode, screenshot } = require('../support/browser');
const { atdfTool3, inAtdf, rows, withFields } = require('../support/form');
const { n8n, unique } = require('../support/n8n');

const DESCRIPTION =
	'description: Books a table.\nhow_to_use:\n  inputs:\n    - name: guests\n      type: integer\n      default: 2\n';
const openTool = (tool, name = 't') => openNode(mcpServer(unique('editor'), [tool]), name);

let book;
beforeAll(async () => (book = await n8n.publish(subWorkflow('book', set('Book', { t: 'T-7' })))));

test.each([
	['no workflow', '', 'No workflow is chosen'],
	['a missing workflow', 'gone', 'Choose it again'],
])('%s is red', async (about, id, message) => {
	const page = await openTool(atdfTool2('t', id, { purpose: 'Books.' }));
	await executeStep(page, message);
	expect(await isRed(page)).toBe(true);
	await screenshot(page, about.replaceAll(' ', '-'));
});

test('a mistake in ATDF shows before any run, and then is red with its line', async () => {
	const page = await openTool(atdfTool2('t', book, inAtdf(DESCRIPTION)));
	await page.getByText('The description is fine. Inputs: guests.').waitFor();
	const editor = page.getByTestId('parameter-input-description');
	await editor.locator('.cm-lineNumbers').getByText('6', { exact: true }).waitFor();
	await editor.locator('.cm-content').fill(DESCRIPTION.replace('integer', 'intger'));
	await page.getByText('The description cannot be read. Line 5').waitFor();
	expect(await executeStep(page, 'Did you mean "integer"?')).toContain('type: intger');
	expect(await isRed(page)).toBe(true);
	await screenshot(page, 'broken-description');
});

test('an input that the trigger drops, and a draft, are warnings', async () => {
	const trigger = start({ workflowInputs: { values: [{ name: 'people' }] } });
	const draft = await n8n.create(workflow('draft', chain(trigger, set('Book', { t: 'T-7' }))));
	const page = await openTool(atdfTool2('t', draft.id, inAtdf(DESCRIPTION)));
	const text = await executeStep(page, 'T-7');
	expect(text).toContain('trigger drops "guests"');
	expect(text).toContain('is not published');
	expect(await isRed(page)).toBe(false);
	await screenshot(page, 'warnings');
});

test('a published trigger that differs, and a field that no input fills, are warnings', async () => {
	const id = await n8n.publish(withFields('book', ['people'], set('Book', { t: 'T-7' })));
	const values = [{ name: 'guests' }, { name: 'note' }];
	await n8n.edit(id, ({ nodes }) => (nodes[0].parameters.workflowInputs = { values }));
	const text = await executeStep(await openTool(atdfTool3('t', id, inAtdf(DESCRIPTION))), 'T-7');
	expect(text).toMatch(/published trigger differs.*"people".*real calls fail/);
	expect(text).toContain('No input fills the trigger\'s field "note"');
});

test("a form's mistakes", async () => {
	const guests = { rules: { minimum: 8, maximum: 1 } };
	const form = { purpose: 'Books.', inputs: rows({ guests }, 'name') };
	const page = await openTool(atdfTool2('t', book, form));
	// The rows are drawn after the rest of the panel.
	const row = page.getByTestId('resource-locator-name');
	const mode = row.getByTestId('rlc-mode-selector').locator('input');
	await until('the mode By Name', async () => (await mode.inputValue()) === 'By Name');
	await executeStep(page, 'Its Input Rules have a mistake');
	await page.getByTestId('parameter-input-maximum').locator('input').fill('9');
	await page.getByText('Add input rules').click();
	await executeStep(page, 'A row under Input Rules has no Input');
});

test('version 2 shows its form as ATDF, folded', async () => {
	const page = await openTool(atdfTool2('t', book, { purpose: 'Books.' }));
	expect(await executeStep(page, 'T-7')).not.toContain('how_to_use');
	await page.getByText('This tool as ATDF').click();
	expect(await page.getByTestId('node-hint').locator('pre').innerText()).toMatch(
		/tool_id: t\ndescription: Books/,
	);
});

test('a copied node is red, because its name is taken, also by a tool behind a Toolbox', async () => {
	const copy = (name, id) => atdfTool2(name, id, { options: { toolName: 'book' } });
	const tools = [toolbox([copy('t', 'another')]), copy('t1', book)];
	const page = await openNode(mcpServer(unique('editor'), tools), 't1');
	expect(await executeStep(page, '"t" is also a tool named book')).toContain('neither runs');
	expect(await isRed(page)).toBe(true);
});

test('version 1 shows a description that is an expression, and runs its JSON arguments', async () => {
	const tool = atdfTool('t', `={{ ${JSON.stringify(DESCRIPTION)} }}`, book);
	tool.parameters.testArguments = '{ "guests": "many" }';
	const page = await openTool(tool);
	await page.getByTestId('ndv').getByText('Books a table.').first().waitFor();
	await executeStep(page, 'VALIDATION_ERROR');
	await screenshot(page, 'version-1');
});

/** Version 2 was stored with other labels, which the editor renews when it opens the node. */
function asStoredByVersion2(tool) {
	tool.typeVersion = 2;
	tool.parameters.triggerInputs.schema[0].displayName = 'max_price (number)';
}

test.each([
	['an example', () => {}],
	['a stored node of version 2', asStoredByVersion2],
])('%s runs with the test arguments that it carries', async (_about, change) => {
	const id = await n8n.publish({ ...listRooms, id: undefined });
	const tool = structuredClone(hotel.nodes.find(({ name }) => name === 'List rooms'));
	tool.parameters.workflowId.value = id;
	change(tool);
	const text = await executeStep(await openTool(tool, tool.name), 'double');
	expect(text).not.toContain('suite');
});

test('the Toolbox shows what it offers', async () => {
	const page = await openTool(toolbox([httpTool('ping', 'Pings.', n8n.url)]), 'Toolbox');
	expect(await executeStep(page, 'ping')).toContain('Pings.');
	await screenshot(page, 'toolbox');
});

test('the Toolbox follows a fixed Allowed Tools, and warns of a name that no tool has', async () => {
	const tools = [httpTool('ping', 'Pings.', n8n.url), httpTool('pong', 'Pongs.', n8n.url)];
	const page = await openTool(toolbox(tools, { allowedTools: 'ping, Pong' }), 'Toolbox');
	const text = await executeStep(page, 'Pings.');
	expect(text).toContain('Allowed Tools names Pong');
	expect(text).not.toContain('Pongs.');
});

test('the Toolbox is red while a tool still has its old wire', async () => {
	const path = unique('editor');
	const ping = httpTool('ping', 'Pings.', n8n.url);
	const links = hang([toolbox([ping]), ping], mcpTrigger(path));
	const page = await openNode(workflow(path, links), 'Toolbox');
	await executeStep(page, 'Delete the old wire of "ping"');
	expect(await isRed(page)).toBe(true);
	await screenshot(page, 'toolbox-old-wire');
});

test('the Toolbox warns of tools that cannot run, and of a name that is taken beside it', async () => {
	const draft = await n8n.create(subWorkflow('draft', set('Book', { t: 'T-7' })));
	const behind = [
		atdfTool2('broken', book, inAtdf('inputs: { a: strng }')),
		atdfTool2('none', '', {}),
		atdfTool2('draft', draft.id, {}),
		atdfTool2('fine', book, { purpose: 'Books.' }),
	];
	const twin = atdfTool2('twin', book, { options: { toolName: 'fine' } });
	const page = await openNode(mcpServer(unique('editor'), [toolbox(behind), twin]), 'Toolbox');
	const text = await executeStep(page, 'Books.');
	expect(text).toMatch(/broken: .*strng/);
	expect(text).toContain('none: No workflow is chosen.');
	expect(text).toMatch(/draft: .*publish/);
	expect(text).toContain('"twin" beside the Toolbox is also a tool named fine');
	expect(text).not.toContain('fine: ');
	await screenshot(page, 'toolbox-warnings');
});

test('an empty Toolbox says so', async () => {
	const page = await openTool(toolbox([]), 'Toolbox');
	expect(await executeStep(page, 'No tool is connected')).toContain('Tools connector');
});

test.each([
	['atdfValidate', 1, {}, 'The Invalid output is not connected'],
	['atdfCatalog', 2, { operation: 'audit' }, 'Source'],
	['atdfCatalog', 2, { operation: 'convert' }, 'how_to_use'],
])('the first run of %s %d with %j', async (type, version, parameters, expected) => {
	const links = chain(node('Go', 'manualTrigger', 1), node('t', type, version, parameters));
	const page = await openNode(workflow('first', links), 't');
	expect(await executeStep(page, expected)).toContain(expected);
	await screenshot(page, `first-${parameters.operation ?? type}`);
});
