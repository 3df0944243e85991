const { chain, node } = require('../../scripts/host/workflows');
const server = require('../../examples/plain-nodes/server.json');
const sub = require('../../examples/plain-nodes/book-room.json');
const { BOOK_ROOM } = require('../support/cases');
const { runNode, runWorkflow } = require('../../scripts/host/engine');

const { gmail, mcpClient, trigger, wired } = require('../unit/catalog/build');

async function inVersion(version, parameters, items = [{}]) {
	const step = node('Node', 'atdfCatalog', version, parameters);
	const { runData, error } = await runWorkflow(items, (feed) => chain(feed, step));
	const [{ data, hints = [] }] = runData.Node;
	return {
		error,
		json: data?.main[0].map(({ json }) => json),
		hints: hints.map(({ message }) => message),
	};
}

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

describe('finding nothing', () => {
	const bare = JSON.stringify({ nodes: [trigger] });
	const clean = wired([{ ...gmail('send'), parameters: {} }, trigger]);

	test.each([
		[{ operation: 'parse', definition: bare }, {}, /no tool to parse/],
		[{ operation: 'lint', definition: bare }, {}, /no tool to lint/],
		[{ operation: 'convert', definition: bare }, {}, /no tool to convert/],
		[{ operation: 'list' }, { ...server, isArchived: true }, /no tool to list. Archived/],
		[{ operation: 'search', query: 'zebra' }, server, /No tool matches "zebra"/],
		[{ operation: 'audit' }, clean, /Nothing to fix in 1 tool/],
		[{ operation: 'diff', before: BOOK_ROOM, after: BOOK_ROOM }, {}, /Nothing has changed/],
	])(
		'is an item in version 2, and a note over an empty output in version 1: %#',
		async (parameters, item, words) => {
			const message = expect.stringMatching(words);
			expect(await inVersion(2, parameters, [item])).toMatchObject({
				json: [{ nothing_found: true, message }],
				hints: [],
			});
			expect(await inVersion(1, parameters, [item])).toMatchObject({ json: [], hints: [message] });
		},
	);

	test('is not said of one workflow in a list of others', async () => {
		expect((await inVersion(2, { operation: 'list' }, [sub, clean])).json).toMatchObject([
			{ name: 'send' },
		]);
	});

	test('is said for each query, also after an empty list', async () => {
		const parameters = { operation: 'search', inputField: 'tools', query: '={{ $json.query }}' };
		const {
			json: [empty],
		} = await inVersion(2, { operation: 'list' }, [sub]);
		const items = [
			{ tools: empty, query: 'mail' },
			{ tools: server, query: 'hotel' },
		];
		expect((await inVersion(2, parameters, items)).json).toMatchObject([
			{ message: expect.stringMatching(/no tool to search/) },
			{ name: 'book_room' },
		]);
	});

	test('comes with what was skipped', async () => {
		const skipped = expect.stringMatching(/Git_Hub_\*: Only its MCP server/);
		expect(
			await inVersion(2, { operation: 'audit' }, [wired([mcpClient(), trigger])]),
		).toMatchObject({ json: [{ nothing_found: true, skipped: [skipped] }], hints: [skipped] });
	});
});

test.each([
	[1, {}, ['warning', 'error', 'hint']],
	[2, {}, ['error', 'warning']],
	[2, { showHints: true }, ['error', 'warning', 'hint']],
])('audit in version %d with %j', async (version, options, severities) => {
	const broken = wired([gmail('Send', '', { to: "={{ $fromAI('a b') }}" }), trigger]);
	const { json } = await inVersion(version, { operation: 'audit', options }, [broken]);
	expect(json.map(({ severity }) => severity)).toEqual(severities);
});

describe('version 2 reports a broken file and does the rest', () => {
	const data = Buffer.from(JSON.stringify(server).slice(0, 900)).toString('base64');
	const items = [
		{ json: {}, binary: { data: { data, mimeType: 'application/json', fileName: 'cut.json' } } },
		wired([gmail('send'), trigger]),
	];
	const cause = expect.stringMatching(/not valid JSON/);

	test.each([
		[
			{ operation: 'audit' },
			{
				json: [{ severity: 'error', workflow: 'cut.json', message: cause }, { rule: 'no-toolbox' }],
			},
		],
		[
			{ operation: 'list' },
			{ json: [{ name: 'cut.json', format: 'unreadable', error: cause }, { name: 'send' }] },
		],
		[
			{ operation: 'search', query: 'send' },
			{ json: [{ name: 'send' }], hints: [cause] },
		],
	])('%j', async (parameters, expected) => {
		expect(await inVersion(2, parameters, items)).toMatchObject(expected);
		expect((await inVersion(2, parameters, items.slice(0, 1))).error.message).toEqual(cause);
	});
});

test('parse gives the tool of an app node only in version 2', async () => {
	const definition = JSON.stringify(
		wired([gmail('send', 'Sends.'), trigger], [gmail('book', BOOK_ROOM), trigger]),
	);
	const names = async (version) =>
		(await inVersion(version, { operation: 'parse', definition })).json.map(({ name }) => name);
	expect([await names(1), await names(2)]).toEqual([['book_room'], ['send', 'book_room']]);
});

test.each([1, 2])(
	"version %d answers a Manual Trigger's empty item with the Source to choose",
	async (version) => {
		for (const parameters of [
			{ operation: 'audit' },
			{ operation: 'list' },
			{ operation: 'search', query: 'mail' },
		])
			expect((await inVersion(version, parameters)).error.message).toMatch(
				/^The input item is empty.*set Source to "Published Workflows"/,
			);
	},
);

test.each([1, 2])('convert reads its Definition by default in version %d', async (version) => {
	const definition = JSON.stringify(gmail('send', 'Sends.'));
	expect((await inVersion(version, { operation: 'convert', definition })).json).toMatchObject([
		{ name: 'send', definition: { how_to_use: { inputs: [{ name: 'to' }] } } },
	]);
	expect((await inVersion(version, { operation: 'convert' })).json[0].text).toMatch(/order_id/);
});

test('Hide Minor Warnings leaves out advice, which is there by default', async () => {
	const open = wired([gmail('Send'), { ...trigger, parameters: {} }]);
	const rules = async (options) =>
		(await inVersion(2, { operation: 'audit', source: 'input', options }, [open])).json.map(
			({ rule }) => rule,
		);
	expect(await rules({})).toEqual(['no-authentication', 'no-toolbox', 'open-write']);
	expect(await rules({ hideMinor: true })).toEqual(['no-authentication']);
});
