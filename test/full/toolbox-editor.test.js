// The Toolbox's rules form and test call, as a person fills them in.
const { httpTool, mcpServer, node, withTools } = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');
const { box, choose, executeStep, isRed, openNode, screenshots } = require('../support/browser');
const { unique } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const api = useApi(({ url }) => [200, { url }]);
const remote = useRemoteServer(
	() => [
		{
			name: 'either',
			inputSchema: {
				type: 'object',
				anyOf: [
					{ type: 'object', required: ['a'], properties: { a: { type: 'string' } } },
					{ type: 'object', required: ['b'], properties: { b: { type: 'string' } } },
				],
			},
		},
		{
			name: 'linked',
			inputSchema: {
				type: 'object',
				properties: { to: { $ref: '#/$defs/to' } },
				$defs: { to: { type: 'string' } },
			},
		},
	],
	() => ({ content: [] }),
);

const find = (url = "{{ $fromAI('limit', 'How many.', 'number') }}") =>
	httpTool('find_orders', 'Finds orders.', `=${api.url}/${url}`);
const openToolbox = (tools, parameters) =>
	openNode(
		mcpServer(unique('editor'), [withTools(node('Toolbox', 'atdfToolbox', 2, parameters), tools)]),
		'Toolbox',
	);
const byName = (value) => ({ __rl: true, mode: 'name', value });

async function pick(page, picker, name) {
	await picker.getByTestId('rlc-input').click();
	await page.getByTestId('rlc-item').filter({ hasText: name, visible: true }).click();
}

test('an input is picked from the lists, limited and tested', async () => {
	const page = await openToolbox([find()]);
	const rules = page.getByTestId('fixed-collection-inputs');
	await rules.getByText('Add input rules').click();
	await executeStep(page, 'A rule has no Tool');
	await pick(page, rules.getByTestId('resource-locator-tool'), 'find_orders');
	await pick(page, rules.getByTestId('resource-locator-name'), 'limit');
	await choose(rules.getByTestId('collection-parameter-add'), 'Maximum');
	await box(page, 'maximum').fill('50');

	expect(await page.getByText('really runs this tool').isVisible()).toBe(false);
	await pick(page, page.getByTestId('resource-locator-testTool'), 'find_orders');
	await page.getByText('really runs this tool').waitFor();
	await page.getByText('Add argument').click();
	await pick(
		page,
		page.getByTestId('fixed-collection-testArguments').getByTestId('resource-locator-name'),
		'limit',
	);
	await box(page, 'value').fill('51');
	await executeStep(page, 'Send at most 50.');
	expect(api.requests).toEqual([]);
	await screenshots(page, 'toolbox-refused');

	await box(page, 'value').fill('5');
	await executeStep(page, 'success');
	expect(api.requests.map(({ url }) => url)).toEqual(['/5']);
	await box(page, 'value').fill('6');
	await executeStep(page, '/6');

	await pick(page, page.getByTestId('resource-locator-testTool'), 'None');
	await executeStep(page, 'Finds orders.');
	await screenshots(page, 'toolbox-no-test');
	await pick(page, page.getByTestId('resource-locator-testTool'), 'find_orders');
	expect(await box(page, 'value').inputValue()).toBe('6');
});

test.each([
	[
		{ inputs: { values: [{ tool: byName('find_order'), name: byName('limit') }] } },
		'no connected tool has that name',
	],
	[
		{ options: { fixedInputRows: { values: [{ name: 'tenant', value: 'a' }] } } },
		'no tool has an input of that name',
	],
	[{ testTool: byName('gone') }, 'offers no such tool'],
])('%j is red', async (parameters, message) => {
	const page = await openToolbox([find()], parameters);
	await executeStep(page, message);
	expect(await isRed(page)).toBe(true);
});

test('it warns of a value that breaks its URL, and of schemas that n8n loses', async () => {
	const page = await openToolbox([
		find("topics/{{ $fromAI('topic') }}/posts"),
		mcpClientTool('r', remote.url),
	]);
	const text = await executeStep(page, 'Finds orders.');
	expect(text).toContain("encodeURIComponent($fromAI('topic'))");
	expect(text).toContain('r_either has one input, "value"');
	expect(text).toContain('no type for "to" of r_linked');
	await screenshots(page, 'toolbox-pasted');
});
