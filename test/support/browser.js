// n8n's editor in Chromium. Screenshots go to test-output/.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { chromium, selectors } = require('playwright-core');
const { ROOT } = require('../../scripts/host/run');
const { n8n, owner } = require('./n8n');

/** The editor redraws a list, and stores a parameter, a moment after the last keystroke. */
const SETTLE_MS = 1500;
// On a busy machine a click could still fall into such a redraw.
jest.retryTimes(2, { logErrorsBeforeRetry: true });

/** The editor can reach only n8n. A route of Playwright would do the same, but turns off the browser's cache. */
const ONLY_LOOPBACK = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

// The tests of a file share one context, so that the editor's scripts are loaded and compiled once.
let browser, context;
beforeAll(async () => {
	selectors.setTestIdAttribute('data-test-id');
	const executablePath =
		process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
	browser = await chromium.launch({
		executablePath,
		args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', ONLY_LOOPBACK],
	});
	context = await browser.newContext({ viewport: { width: 1500, height: 1300 } });
	context.setDefaultTimeout(40_000);
	await context.request.post(`${n8n.url}/rest/login`, {
		data: { emailOrLdapLoginId: owner.email, password: owner.password },
	});
});
afterEach(async () => {
	const name = expect.getState().currentTestName.slice(0, 20).replace(/\W/g, '-');
	for (const page of context.pages().toReversed()) {
		await screenshot(page, `last-${name}`);
		await page.evaluate('localStorage.clear()');
		await page.close();
	}
});
afterAll(() => browser?.close());

async function open(workflow, colorScheme = 'light') {
	const { id } = await n8n.create(workflow);
	const page = await context.newPage();
	await page.emulateMedia({ colorScheme });
	await page.goto(`${n8n.url}/workflow/${id}`);
	await page.getByTestId('canvas-node').first().waitFor();
	return Object.assign(page, { workflowId: id });
}

/** Opens a workflow with its nodes side by side, and then this node's panel. */
async function openNode(workflow, name) {
	const nodes = workflow.nodes.map((node, index) => ({ ...node, position: [index * 320, 0] }));
	const page = await open({ ...workflow, id: undefined, nodes });
	await settle(page);
	await page.locator(`[data-test-id="canvas-node"][data-node-name="${name}"]`).dblclick();
	await page.getByTestId('ndv').getByTestId('node-execute-button').first().waitFor();
	return page;
}

const settle = (page) => page.waitForTimeout(SETTLE_MS);

/** Presses Execute step, and gives the output panel's text once it has `expected`. */
async function executeStep(page, expected) {
	await settle(page);
	await page.getByTestId('ndv').getByTestId('node-execute-button').first().click();
	const output = page.getByTestId('output-panel');
	await output.getByText(expected).first().waitFor();
	return await output.innerText();
}

const screenshot = (page, name) =>
	page.screenshot({ path: path.join(ROOT, 'test-output', `${name}.png`), animations: 'disabled' });

/** Takes one screenshot in the light theme and one in the dark. */
async function screenshots(page, name) {
	for (const colorScheme of ['dark', 'light']) {
		await page.emulateMedia({ colorScheme });
		await screenshot(page, `${name}-${colorScheme}`);
	}
}

/** The text box of a parameter. A name may be in the form and in Test Arguments, so `index` picks one. */
const box = (page, name, index = 0) =>
	page.getByTestId(`parameter-input-${name}`).locator('input, textarea').nth(index);

/** Picks an entry from the list that `opener` opens. */
async function choose(opener, label) {
	await opener.click();
	await opener
		.page()
		.getByRole('option', { name: label })
		.filter({ visible: true })
		.first()
		.click();
	await settle(opener.page());
}

const isRed = (page) => page.getByTestId('node-error-message').first().isVisible();

module.exports = {
	box,
	choose,
	executeStep,
	isRed,
	open,
	openNode,
	screenshot,
	screenshots,
	settle,
};
