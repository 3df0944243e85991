// Who May Call, as the Catalog reads it.
const { choiceOf, describeListed, diff, listTools } = require('../../../core');
const { httpTool, node } = require('../../../scripts/host/workflows');
const { agent, findings, gmail, mcpClient, toolbox, wired } = require('./build');

const [find, send, remote] = [
	httpTool('find', 'Finds.', 'https://example.com'),
	gmail('send', 'Sends.'),
	mcpClient(),
];
const server = (values, parameters) =>
	node('Server', 'atdfServer', 2, { authentication: 'keys', access: { values }, ...parameters });
const serving = (values, tools = [find, send], parameters = {}) => {
	const host = server(values, parameters);
	return wired(...tools.map((tool) => [tool, host]));
};
const chosen = (tools) => [{ role: 'a', may: 'chosen', tools }];
const rolesIn = (source) =>
	Object.fromEntries(
		listTools(source)
			.map(describeListed)
			.map(({ name, roles }) => [name, roles]),
	);
const toolsOfA = (source) =>
	Object.entries(rolesIn(source)).flatMap(([name, roles]) => (roles?.includes('a') ? name : []));

test('List gives the roles of each tool, unless every caller has it', () => {
	expect(rolesIn(serving([]))).toEqual({ find: undefined, send: undefined });
	expect(rolesIn(serving([{}]))).toEqual({ find: [], send: [] });
	expect(rolesIn(serving([{ role: 'a' }, { role: 'b', may: 'all' }]))).toEqual({
		find: ['a', 'b'],
		send: ['b'],
	});
});

test.each([
	['a name', chosen(['send']), ['send']],
	['names in a text', chosen('=send, Git_Hub_push'), ['send', 'Git_Hub_push']],
	['an expression', chosen('={{ "send" }}'), []],
	['a node that was renamed', chosen([`find@${send.id}`]), ['send']],
	['a node that was imported', chosen(['send@gone']), ['send']],
	['a whole remote server', chosen([choiceOf(remote, 'Git_Hub_*')]), ['Git_Hub_*']],
	['a tool of a renamed remote server', chosen([`Old_find@${remote.id}@find`]), ['Git_Hub_find']],
	['a tool of a deleted remote server', chosen(['Old_find@gone@find']), []],
	['tools that are hidden in the form', [{ role: 'a', tools: ['send'] }], ['find']],
	['an unknown May Call', [{ role: 'a', may: 'some', tools: ['send'] }], []],
])('a row with %s', (_, values, expected) =>
	expect(toolsOfA(serving(values, [find, send, remote]))).toEqual(expected),
);

test('What the Tools Change and Allowed Tools count', () => {
	const effects = {
		values: [
			{ tool: 'find', effect: 'adds' },
			{ tool: 'send', effect: 'reads' },
		],
	};
	expect(toolsOfA(serving([{ role: 'a' }], undefined, { effects }))).toEqual(['send']);
	expect(
		toolsOfA(
			serving([{ role: 'a', may: 'all' }], undefined, { options: { allowedTools: 'find' } }),
		),
	).toEqual(['find']);
});

test('the tools behind a Toolbox in Search and Call mode are given together', () => {
	const box = toolbox({ mode: 'search' });
	const behind = (values) => toolsOfA(wired([find, box, server(values)]));
	expect([behind([{ role: 'a' }]), behind(chosen(['find']))]).toEqual([[], []]);
	expect(behind(chosen([choiceOf(box, 'call_tool')]))).toEqual([
		'find',
		'search_tools',
		'call_tool',
	]);
});

test.each([
	[serving([{ role: 'a' }, ...chosen(['send', 'Git_Hub_push'])], [send, remote]), undefined],
	[serving([{ role: 'a' }], undefined, { authentication: 'token' }), /gives no one a tool/],
	[serving([{ may: 'all' }]), /no Role/],
	[serving(chosen([])), /gives "a" no tool/],
	[serving(chosen(['sned'])), /gives "a" sned, but no/],
])('the audit reports a row that gives less than it seems to: %#', (source, message) => {
	const found = findings(source).filter(({ rule }) => rule === 'who-may-call');
	expect(found.map((each) => each.message)).toEqual(
		message ? [expect.stringMatching(message)] : [],
	);
});

describe('diff shows', () => {
	const changes = (before, after) =>
		diff(listTools(before), listTools(after))
			.filter(({ change }) => change === 'access')
			.map(({ tool, message, breaking }) => `${breaking ? '!' : ''}${tool}: ${message}`);
	const [reads, all] = [[{ role: 'a' }], [{ role: 'a', may: 'all' }]];
	const GAINED = ['send: the role "a" may now call it'];

	test('a role that gains or loses a tool, whatever the cause', () => {
		expect(changes(serving(reads), serving(all))).toEqual(GAINED);
		expect(changes(serving(all, [find]), serving(all))).toEqual(GAINED);
		expect(
			changes(
				serving(reads),
				serving(reads, undefined, { effects: { values: [{ tool: 'send', effect: 'reads' }] } }),
			),
		).toEqual(GAINED);
		expect(changes(serving(all), serving(reads))).toEqual([
			'!send: the role "a" may no longer call it',
		]);
		expect(
			changes(serving(chosen([]), [remote]), serving(chosen(['Git_Hub_push']), [remote])),
		).toEqual(['Git_Hub_push: the role "a" may now call it']);
	});

	test('a server that opens to every caller, and nothing for one without rows', () => {
		expect(changes(serving(reads, [send]), serving([], [send]))).toEqual([
			'send: every caller may now call it',
		]);
		expect(changes(wired([find, agent]), serving([]))).toEqual([]);
	});
});
