// The plain pattern, built in the editor as its page says.
const { until } = require('../../scripts/host/processes');
const { chain, mcpTrigger, node, workflow } = require('../../scripts/host/workflows');
const {
	box,
	choose,
	executeStep,
	open,
	openNode,
	screenshot,
	settle,
} = require('../support/browser');
const { connect, n8n, unique } = require('../support/n8n');

const definition = `tool_id: book_table
description: Books a table.
inputs:
  - { name: guests, type: integer, maximum: 8 }
  - { name: area, type: string, default: inside }
  - { name: budget, type: number, required: false }
`;

/** Pastes nodes onto the canvas, and waits until the editor has saved `name`. */
async function paste(page, text, name) {
	await page.bringToFront();
	await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
	await page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
	await page.mouse.click(700, 950);
	await page.keyboard.press('Control+V');
	await until(`"${name}" to be saved`, async () =>
		(await saved(page)).nodes.some((each) => each.name === name),
	);
}
const saved = (page) => n8n.rest('GET', `/workflows/${page.workflowId}`);

test("the Catalog's nodes are pasted, opened, published and called", async () => {
	const sub = await open(workflow('SWF_book_table', chain(node('Old', 'noOp', 1))));
	const catalog = node('Catalog', 'atdfCatalog', 2, { operation: 'convert', definition });
	const page = await openNode(
		workflow('Catalog', chain(node('Go', 'manualTrigger', 1), catalog)),
		'Catalog',
	);
	await choose(box(page, 'target'), 'Nodes to Paste');
	await box(page, 'subWorkflowId').fill(sub.workflowId);
	await executeStep(page, 'sub_workflow');
	await page.getByTestId('output-panel').getByTestId('radio-button-table').click();
	await screenshot(page, 'plain-pattern-catalog');
	const cell = (text) =>
		page.getByTestId('output-panel').locator('td', { hasText: text }).innerText();
	const [tool, steps] = [await cell('toolWorkflow'), await cell('executeWorkflowTrigger')];

	await paste(sub, steps, 'Answer');
	await n8n.activate(await saved(sub));
	const path = unique('plain');
	const trigger = mcpTrigger(path);
	const server = await open(workflow(path, chain(trigger)));
	await paste(server, tool, 'book_table');
	// Opening the node loads the trigger's fields again, which must keep the mapping.
	await server.locator('[data-test-id="canvas-node"][data-node-name="book_table"]').dblclick();
	await server.getByTestId('ndv').getByText('budget', { exact: true }).first().waitFor();
	await settle(server);
	await screenshot(server, 'plain-pattern-tool');
	await server.keyboard.press('Escape');
	await settle(server);
	await settle(server);
	const connections = {
		book_table: { ai_tool: [[{ node: trigger.name, type: 'ai_tool', index: 0 }]] },
	};
	await server.close();
	await n8n.activate(
		await n8n.edit(server.workflowId, (draft) => Object.assign(draft, { connections })),
	);

	const mcp = await connect(path);
	const data = async (args) => (await mcp.call('book_table', args)).answer.data;
	expect(await data({ guests: 2 })).toEqual({ guests: 2, area: 'inside' });
	expect(await data({ guests: 2, budget: 0 })).toEqual({ guests: 2, area: 'inside', budget: 0 });
	expect((await data({ guests: 9 })).code).toBe('VALIDATION_ERROR');
});
