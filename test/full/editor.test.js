// A new user's first steps in n8n's editor. Screenshots go to test-output/.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { chromium, selectors } = require('playwright-core');
const { ROOT } = require('../../scripts/host/run');
const { mcpTrigger, set, subWorkflow, workflow } = require('../../scripts/host/workflows');
const { n8n, owner, unique } = require('../support/n8n');

const DESCRIPTION =
	'description: Books a table.\nhow_to_use:\n  inputs:\n    - name: guests\n      type: integer\n      maximum: 4\n';

/** The editor redraws a list, and stores a parameter, a moment after the last keystroke. */
const SETTLE_MS = 1500;
// On a busy machine a click could still fall into such a redraw.
jest.retryTimes(2, { logErrorsBeforeRetry: true });

let browser;
beforeAll(async () => {
	selectors.setTestIdAttribute('data-test-id');
	const executablePath =
		process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
	browser = await chromium.launch({
		executablePath,
		args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
	});
});
afterEach(async () => {
	for (const context of browser.contexts()) {
		await screenshot(context.pages()[0], 'last');
		await context.close();
	}
});
afterAll(() => browser?.close());

async function openServer(colorScheme) {
	const context = await browser.newContext({ viewport: { width: 1500, height: 900 }, colorScheme });
	context.setDefaultTimeout(40_000);
	await context.route(
		(url) => url.origin !== n8n.url,
		(route) => route.abort(),
	);
	await context.request.post(`${n8n.url}/rest/login`, {
		data: { emailOrLdapLoginId: owner.email, password: owner.password },
	});
	const trigger = mcpTrigger(unique('editor'));
	const { id } = await n8n.create(workflow('My server', [[trigger]]));
	const page = await context.newPage();
	await page.goto(`${n8n.url}/workflow/${id}`);
	await page.getByTestId('canvas-node').waitFor();
	return page;
}

const screenshot = (page, name) =>
	page.screenshot({ path: path.join(ROOT, 'test-output', `${name}.png`), animations: 'disabled' });

test.each(['light', 'dark'])(
	'searching for ATDF finds each node with its %s icon',
	async (scheme) => {
		const page = await openServer(scheme);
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

test('add a tool, paste a description, read its errors, run it and open the sub-execution', async () => {
	const name = unique('SWF_book');
	const subId = await n8n.publish(subWorkflow(name, set('Book', { table: 'T-7' })));
	const page = await openServer('light');
	const output = page.getByTestId('output-panel');
	const description = page.getByTestId('parameter-input-description').locator('textarea');
	async function run(expected) {
		await page.waitForTimeout(SETTLE_MS);
		await page.getByTestId('ndv').getByTestId('node-execute-button').first().click();
		await output.getByText(expected).first().waitFor();
		return await output.innerText();
	}

	await page.getByTestId('canvas-handle-plus').click();
	await page.getByTestId('node-creator-search-bar').fill('ATDF');
	await page.waitForTimeout(SETTLE_MS);
	await page.getByText('ATDF Workflow Tool', { exact: true }).click();
	// The editor may show a community node's details before it adds the node.
	const add = page.getByText('Add to workflow');
	await add.or(page.getByTestId('rlc-input')).waitFor();
	if (await add.isVisible()) await add.click();
	await page.getByTestId('rlc-input').click();
	await page.getByTestId('rlc-search').fill(name);
	await page.getByTestId('rlc-item').filter({ hasText: name }).last().click();
	expect(await run('order_id is required')).not.toContain('Description, line');

	await description.fill(DESCRIPTION.replace('integer', 'intger'));
	expect(await run('Did you mean "integer"?')).toContain('Line 5');
	await screenshot(page, 'broken-description');

	await description.fill(DESCRIPTION);
	await page
		.getByTestId('parameter-input-testArguments')
		.locator('.cm-content')
		.fill('{ "guests": 2 }');
	const text = await run('T-7');
	expect(text).toContain('The input "guests" has no description');
	expect(text).not.toContain('No parameters are set up');
	await screenshot(page, 'result');

	const [execution] = await Promise.all([
		page.context().waitForEvent('page'),
		output.getByTestId('related-execution-link').click(),
	]);
	await execution.waitForURL(new RegExp(`/workflow/${subId}/executions/\\d+`));
	await execution.getByText('Succeeded').first().waitFor();
	await screenshot(execution, 'sub-execution');
});
