// Takes the README's pictures in n8n's editor, and writes them to docs/. It needs Chromium.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { chromium, selectors } = require('playwright-core');
const { startN8n } = require('./host');
const { progress, ROOT } = require('./host/run');
const {
	chain,
	mcpServer,
	mcpTrigger,
	node,
	set,
	start,
	withTools,
	workflow,
} = require('./host/workflows');

/** The editor redraws a moment after the last click or keystroke. */
const SETTLE_MS = 2000;

const FIELDS = [
	{ name: 'guests', type: 'number', means: 'How many people come.' },
	{ name: 'area', type: 'string', means: 'Where they sit, such as the terrace.' },
];

const fromList = (value, name = value) => ({
	__rl: true,
	mode: 'list',
	value,
	cachedResultName: name,
});

function subWorkflow() {
	const values = FIELDS.map(({ name, type }) => ({ name, type }));
	const book = set('Book', { table: 4 });
	return workflow('Book table', chain(start({ workflowInputs: { values } }), book));
}

/** ATDF Workflow Tool after step 5 of the README. */
function bookTable(workflowId) {
	const parameters = {
		workflowId: fromList(workflowId, 'Book table'),
		toolName: 'book_table',
		purpose: 'Books a table for tonight.',
		whenToUse: 'A guest wants to eat here today.',
		effect: 'adds',
		triggerInputs: {
			mappingMode: 'defineBelow',
			value: Object.fromEntries(FIELDS.map(({ name, means }) => [name, means])),
			schema: FIELDS.map(({ name, type }) => ({
				id: name,
				displayName: name,
				triggerType: type,
				type: 'string',
				display: true,
			})),
		},
		inputs: {
			values: [{ name: fromList('guests'), type: 'integer', rules: { minimum: 1, maximum: 8 } }],
		},
	};
	return node('ATDF Workflow Tool', 'atdfTool', 4, parameters, { position: [-32, 224] });
}

/** The two app nodes never run. They have credentials because the editor marks a node without one. */
async function toolboxWithApps(client) {
	const oauth = { clientId: 'sample', clientSecret: 'sample' };
	const events = node(
		'Get events',
		'googleCalendarTool',
		1.3,
		{ operation: 'getAll', calendar: fromList('tables@example.com', 'Tables') },
		{
			position: [304, 416],
			credentials: await client.credential('googleCalendarOAuth2Api', oauth),
		},
	);
	const mail = node(
		'Send mail',
		'gmailTool',
		2.1,
		{ sendTo: "={{ $fromAI('to') }}", subject: 'Your table', message: "={{ $fromAI('text') }}" },
		{ position: [496, 416], credentials: await client.credential('gmailOAuth2', oauth) },
	);
	const toolbox = node('ATDF Toolbox', 'atdfToolbox', 3, {}, { position: [256, 224] });
	return withTools(toolbox, [events, mail]);
}

async function createServer(client) {
	const tools = [bookTable(await client.publish(subWorkflow())), await toolboxWithApps(client)];
	const server = mcpServer('restaurant', tools, { authentication: 'bearerAuth' });
	Object.assign(
		server.nodes.find(({ type }) => type === mcpTrigger().type),
		{
			position: [16, 0],
			credentials: await client.credential('httpBearerAuth', { token: 'sample' }),
		},
	);
	return await client.create({ ...server, name: 'Restaurant' });
}

async function openEditor(browser, { client, owner }, workflowId) {
	const context = await browser.newContext({
		viewport: { width: 1500, height: 1700 },
		deviceScaleFactor: 1.5,
	});
	context.setDefaultTimeout(90_000);
	await context.route(
		(url) => url.origin !== client.url,
		(route) => route.abort(),
	);
	await context.request.post(`${client.url}/rest/login`, {
		data: { emailOrLdapLoginId: owner.email, password: owner.password },
	});
	const page = await context.newPage();
	await page.goto(`${client.url}/workflow/${workflowId}`);
	await page.getByTestId('canvas-node').first().waitFor();
	return page;
}

/** The smallest rectangle around all that the locators find, with a margin at the sides and one above and below. */
async function around(locators, [marginX, marginY]) {
	const elements = (await Promise.all(locators.map((locator) => locator.all()))).flat();
	const boxes = await Promise.all(elements.map((element) => element.boundingBox()));
	const x = Math.min(...boxes.map((box) => box.x)) - marginX;
	const y = Math.min(...boxes.map((box) => box.y)) - marginY;
	const right = Math.max(...boxes.map((box) => box.x + box.width)) + marginX;
	const bottom = Math.max(...boxes.map((box) => box.y + box.height)) + marginY;
	return { x, y, width: right - x, height: bottom - y };
}

async function takePicture(page, name, locators, margins) {
	await page.mouse.move(0, 0);
	await page.waitForTimeout(SETTLE_MS);
	await page.screenshot({
		path: path.join(ROOT, 'docs', `${name}.png`),
		clip: await around(locators, margins),
		animations: 'disabled',
	});
	progress(`Wrote docs/${name}.png`);
}

async function pictureCanvas(page) {
	await page.waitForTimeout(SETTLE_MS);
	// This key sets the zoom to 100%.
	await page.keyboard.press('0');
	const nodes = page.getByTestId('canvas-node');
	await takePicture(
		page,
		'canvas',
		[nodes, nodes.getByText(/ATDF Workflow Tool|send: message/)],
		[240, 32],
	);
}

async function pictureForm(page) {
	await page
		.locator('[data-test-id="canvas-node"][data-node-name="ATDF Workflow Tool"]')
		.dblclick();
	await page.getByText('guests (number) means:').waitFor();
	const parts = [
		page.getByTestId('node-parameters').getByText('Workflow', { exact: true }),
		page.getByTestId('fixed-collection-inputs'),
	];
	await takePicture(page, 'form', parts, [14, 12]);
}

async function pictureRefusal(page) {
	for (const [name, value] of Object.entries({ guests: '12', area: 'terrace' }))
		await page.getByTestId(`parameter-input-${name}`).locator('input, textarea').nth(1).fill(value);
	await page.waitForTimeout(SETTLE_MS);
	await page.getByTestId('ndv').getByTestId('node-execute-button').first().click();
	const output = page.getByTestId('output-panel');
	await output.getByText('The most that this tool takes is 8.').first().waitFor();
	await output.getByText('JSON', { exact: true }).click();
	const parts = [
		output.getByText('1 item'),
		output.getByText('JSON', { exact: true }),
		output.locator('.vjs-tree-brackets'),
	];
	await takePicture(page, 'refused', parts, [5, 6]);
}

async function main() {
	selectors.setTestIdAttribute('data-test-id');
	const executablePath =
		process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
	const n8n = await startN8n();
	let browser;
	try {
		const { id } = await createServer(n8n.client);
		browser = await chromium.launch({
			executablePath,
			args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
		});
		const page = await openEditor(browser, n8n, id);
		await pictureCanvas(page);
		await pictureForm(page);
		await pictureRefusal(page);
	} finally {
		await browser?.close();
		await n8n.stop();
	}
}

main().catch((error) => {
	console.error(error);
	process.exitCode = 1;
});
