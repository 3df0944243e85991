const { chain, node } = require('../../scripts/host/workflows');
const server = require('../../examples/plain-nodes/server.json');
const sub = require('../../examples/plain-nodes/book-room.json');
const { BOOK_ROOM } = require('../support/cases');
const { runNode, runWorkflow } = require('../../scripts/host/engine');

const catalog = async (parameters, items = [{}], options = {}) =>
	(await runNode('atdfCatalog', parameters, items, options)).json[0];

test.each([
	[
		{ operation: 'parse', definition: BOOK_ROOM },
		{ name: 'book_room', inputSchema: { type: 'object' }, warnings: [] },
	],
	[{ operation: 'lint' }, { valid: true, findings: [], estimated_tokens: expect.any(Number) }],
	[
		{ operation: 'lint', definition: 'Prose.' },
		{ valid: false, findings: [{ rule: 'unreadable' }] },
	],
	[
		{ operation: 'convert', definition: BOOK_ROOM, target: 'mcp' },
		{ definition: { name: 'book_room' } },
	],
	[
		{ operation: 'diff', before: BOOK_ROOM, after: BOOK_ROOM.replace('maximum: 4', 'maximum: 3') },
		{ field: 'guests', breaking: true },
	],
])('operation %#', async (parameters, result) => {
	expect(await catalog(parameters)).toMatchObject([result]);
});

test('list reads an item, a field or a UTF-16 file', async () => {
	const file = {
		data: Buffer.from(`\ufeff${JSON.stringify(server)}`, 'utf16le').toString('base64'),
		mimeType: 'application/json',
	};
	for (const [inputField, item] of [
		['', server],
		['text', { text: JSON.stringify(server) }],
		['', { json: {}, binary: { file } }],
	]) {
		const tools = await catalog({ operation: 'list', inputField }, [item]);
		expect(tools.map(({ name }) => name)).toEqual(['check_date_range', 'book_room', 'get_user']);
	}
});

test("search takes list's items", async () => {
	const steps = [
		node('List', 'atdfCatalog', 1, { operation: 'list' }),
		node('Search', 'atdfCatalog', 1, { operation: 'search', query: 'hotel', maxResults: 2 }),
	];
	const { runData } = await runWorkflow([server], (feed) => chain(feed, ...steps));
	expect(runData.Search[0].data.main[0]).toMatchObject([
		{ json: { name: 'book_room', inputSchema: { type: 'object' } } },
	]);
});

test('audit takes sub-workflows from the other items', async () => {
	const findings = await catalog({ operation: 'audit' }, [server, sub]);
	expect(findings.map(({ rule, node: name }) => `${rule} ${name}`)).toEqual([
		'missing-sub-workflow check_date_range',
		'missing-sub-workflow get_user',
	]);
});

test('an item that is no workflow is an error', async () => {
	expect(
		(await runNode('atdfCatalog', { operation: 'audit' }, [server, { a: 1 }])).error.message,
	).toBe('Item 1 is not an n8n workflow');
	const settings = { onError: 'continueRegularOutput' };
	expect(await catalog({ operation: 'list' }, [{ a: 1 }], { settings })).toMatchObject([
		{ data: { code: 'TOOL_MISCONFIGURED' } },
	]);
});
