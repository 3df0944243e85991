const {
	convert,
	describeListed,
	diff,
	lint,
	listTools,
	parseDescription,
	search,
	toolCalling,
} = require('../../../core');
const { atdfTool, LANGCHAIN, node } = require('../../../scripts/host/workflows');
const KINDS = require('../../fixtures/exports/tool-kinds');
const { inputTypes } = require('../../support/inputs');
const { agent, ai, gmail, mcpClient, review, toolbox, trigger, wired } = require('./build');

const namesIn = (source) => listTools(source).map(({ name }) => name);
const ATDF =
	'description: Sends mail.\nwhen_to_use: w\ninputs: { to: { type: email, description: d } }';

describe.each(KINDS.map(([tool, ...rest]) => [tool.name, tool, ...rest]))(
	'%s',
	(_name, tool, name, inputs) => {
		test('is listed with its name and inputs, alone and behind a Toolbox and a review', () => {
			for (const source of [
				tool,
				wired([tool, trigger]),
				wired([tool, toolbox(), review, agent]),
			]) {
				const listed = listTools(source).map(describeListed);
				expect(listed.map((each) => [each.name, inputTypes(each.inputSchema)])).toEqual([
					[name, inputs],
				]);
			}
		});

		test('has a draft with the inputs that it takes, and no error in lint', () => {
			const server = wired([tool, toolbox(), trigger]);
			expect(inputTypes(parseDescription(convert(server)[0].text).inputSchema)).toEqual(inputs);
			expect(lint(server)).toMatchObject([{ tool: name, valid: true }]);
		});

		test('breaks callers when it is removed', () => {
			expect(diff(listTools(wired([tool, trigger])), [])).toMatchObject([
				{ tool: name, change: 'removed', breaking: true },
			]);
		});
	},
);

test("search finds an app node by its operation and inputs, and never a remote server's placeholder", () => {
	const send = gmail('Tool', undefined, { operation: 'reply', message: ai("'m', 'The greeting'") });
	const tools = listTools(wired([send, trigger], [mcpClient(), trigger]));
	for (const each of [tools, tools.map(describeListed).flatMap(listTools)]) {
		const found = (query) => search(each, query).map(({ listed }) => listed.name);
		expect(['reply in gmail', 'greeting', 'git hub'].map(found)).toEqual([['Tool'], ['Tool'], []]);
	}
});

describe('what an export does not tell is named as skipped', () => {
	const custom = node('Custom', `${LANGCHAIN}.code`, 1);
	const late = atdfTool('late', '={{ $vars.atdf }}', 'x');
	const server = wired(
		[mcpClient(), agent],
		[custom, agent],
		[late, agent],
		[gmail('send'), agent],
	);
	const skipped = [/MCP server/, /"code"/, /expression/].map((reason) => ({
		skipped: expect.stringMatching(reason),
	}));

	test.each([
		['list', (source) => listTools(source).map(describeListed)],
		['lint', lint],
		['convert', convert],
	])('by %s', (_name, run) => {
		const results = run(server);
		expect(results.slice(0, 3)).toMatchObject(skipped);
		expect(results[3]).not.toHaveProperty('skipped');
	});

	test("a remote server's chosen tools have names, so diff sees one go", () => {
		const choosing = (...includeTools) =>
			listTools(wired([mcpClient({ include: 'selected', includeTools }), agent]));
		expect(diff(choosing('a', 'b'), choosing('a'))).toMatchObject([
			{ tool: 'Git_Hub_b', breaking: true },
		]);
	});

	test('a schema that is an expression, unless the node has ATDF', () => {
		const parameters = {
			specifyInputSchema: true,
			schemaType: 'manual',
			inputSchema: '={{ $vars.s }}',
		};
		const [without, described] = ['Prose.', ATDF].map(
			(description) =>
				convert(node('code', `${LANGCHAIN}.toolCode`, 1.3, { ...parameters, description }))[0],
		);
		expect(without).toEqual({ name: 'code', skipped: 'Its input schema is an expression.' });
		expect(described.definition.description).toBe('Sends mail.');
	});

	test('a community node of the same short name is an app node', () => {
		const community = node('Call', 'n8n-nodes-mcp.mcpClientTool', 1, { toolName: ai("'tool'") });
		expect(listTools(community)).toMatchObject([
			{ name: 'Call', inputSchema: { required: ['tool'] } },
		]);
	});
});

describe('behind a Toolbox', () => {
	test("ATDF rules, from the node's Description or from Definitions, under n8n's name", () => {
		const definitions = JSON.stringify(
			['other', 'Git_Hub_star'].map((name) => ({ name, description: 'Defined.', inputs: [] })),
		);
		const box = toolbox({ options: { definitions } });
		const tools = [
			gmail('Send mail', `tool_id: x\n${ATDF}`),
			gmail('other', 'Prose.'),
			mcpClient(),
		];
		const listed = listTools(wired(...tools.map((tool) => [tool, box, trigger]))).map(
			describeListed,
		);
		expect(listed).toMatchObject([
			{ name: 'Send_mail', format: 'atdf', description: 'Sends mail.', toolbox: 'Toolbox' },
			{ name: 'other', format: 'atdf', description: 'Defined.' },
			{ name: 'Git_Hub_star', format: 'atdf' },
			{ name: 'Git_Hub_*', format: 'skipped' },
		]);
	});

	test.each([
		['search mode', toolbox({ mode: 'search' }), ['a', 'search_tools', 'call_tool', 'b']],
		['fixed Allowed Tools', toolbox({ options: { allowedTools: ' b, c' } }), ['b']],
		['Allowed Tools on two lines', toolbox({ options: { allowedTools: 'c\nb' } }), ['b']],
		['Allowed Tools as JSON', toolbox({ options: { allowedTools: '["b", "c"]' } }), ['b']],
		[
			'Allowed Tools as an expression',
			toolbox({ options: { allowedTools: '={{ $json.x }}' } }),
			['a', 'b'],
		],
		['a disabled Toolbox', { ...toolbox(), disabled: true }, []],
	])('%s', (_about, box, names) => {
		expect(namesIn(wired([gmail('a'), box, trigger], [gmail('b'), box]))).toEqual(names);
	});

	test('Toolboxes that hang on each other offer nothing', () => {
		const [one, two] = [toolbox({}, 'One'), toolbox({}, 'Two')];
		expect(namesIn(wired([gmail('a'), one, two, one], [gmail('b'), trigger]))).toEqual(['b']);
	});
});

test('a job adds a tool for its result, which is no second caller', () => {
	const server = wired([atdfTool('slow', ATDF, 'sub', { slowCalls: 'job' }), trigger]);
	expect(namesIn(server)).toEqual(['slow', 'slow_result']);
	expect(toolCalling(listTools(server), 'sub').name).toBe('slow');
	expect([lint(server).length, convert(server).length]).toEqual([1, 1]);
});

test('an archived workflow has no tools', () => {
	expect(namesIn({ ...wired([gmail('a'), trigger]), isArchived: true })).toEqual([]);
});

describe('diff', () => {
	const changes = (before, after) => diff(listTools(before), listTools(after));
	const send = gmail('send');

	test('removing an app node breaks callers', () => {
		const [before, after] = ['before', 'after'].map((name) =>
			require(`../../fixtures/exports/native-${name}.json`),
		);
		expect(changes(before, after)).toMatchObject([
			{ tool: 'send', change: 'removed', breaking: true },
		]);
	});

	test.each([
		['a new input', [gmail('send', '', { sendTo: ai("'to'"), cc: ai("'cc'") })], /"cc"/, true],
		[
			'another type',
			[gmail('send', '', { sendTo: ai("'to', '', 'number'") })],
			/"to": types/,
			true,
		],
		['a Toolbox', [send, toolbox()], /now behind a Toolbox/, false],
		['a review', [send, review], /has to approve/, false],
	])('%s', (_about, after, message, breaking) => {
		const [change] = changes(wired([send, agent]), wired([...after, agent]));
		expect(change).toMatchObject({ message: expect.stringMatching(message), breaking });
	});

	test.each([
		[{ mode: 'search' }, /only through call_tool/],
		[{ options: { repair: false } }, /repair is now false/],
	])('a Toolbox with %j breaks callers', (parameters, message) => {
		const [change] = changes(
			...[{}, parameters].map((each) => wired([send, toolbox(each), agent])),
		);
		expect(change).toMatchObject({ message: expect.stringMatching(message), breaking: true });
	});

	test.each([
		['get', 'delete', 'the node\'s operation is now "delete"', true],
		[undefined, 'delete', 'the node\'s operation is now "delete"', false],
		['send', undefined, "the node's operation is now its default", false],
	])('the operation %s becomes %s under the same description', (old, now, message, breaking) => {
		const doing = (operation) => gmail('mail', 'Handles mail.', { operation, id: ai("'id'") });
		expect(changes(doing(old), doing(now)).filter(({ change }) => change !== 'effect')).toEqual([
			{ tool: 'mail', change: 'option', breaking, message },
		]);
	});

	test('a tool that leaves one of two hosts is removed there, and a renamed host is no change', () => {
		const keep = gmail('keep');
		const both = wired([send, agent], [send, trigger], [keep, trigger]);
		const one = wired([send, agent], [keep, trigger]);
		expect([...changes(both, one), ...changes(one, both)]).toEqual([
			{
				tool: 'send',
				change: 'removed',
				breaking: true,
				message: 'the tool was removed from "Server"',
			},
			{ tool: 'send', change: 'added', breaking: false, message: 'the tool was added to "Server"' },
		]);
		expect(changes(wired([send, agent]), wired([send, { ...agent, name: 'New' }]))).toEqual([]);
	});

	describe("of a remote server's tools", () => {
		const all = wired([mcpClient(), agent]);
		const only = (...includeTools) =>
			wired([mcpClient({ include: 'selected', includeTools }), agent]);
		const but = (...excludeTools) => wired([mcpClient({ include: 'except', excludeTools }), agent]);
		const boxed = (options) => wired([mcpClient(), toolbox({ options }), agent]);
		const allowing = (allowedTools) => boxed({ allowedTools });

		test.each([
			['some, then all', only('a'), all, ['added *']],
			['all, then some', all, only('a'), ['removed *']],
			['one is left out', all, but('a'), ['removed a']],
			['another is left out', but('a'), but('b'), ['removed b', 'added a']],
			['a chosen one is left out', only('a', 'b'), but('a'), ['removed a', 'added *']],
			['fewer are allowed', allowing('Git_Hub_a, Git_Hub_b'), allowing('Git_Hub_a'), ['removed b']],
			['all, then some are allowed', allowing(''), allowing('Git_Hub_a'), ['removed *']],
			['the same are left out', but('a'), but('a'), []],
		])('%s', (_about, before, after, expected) => {
			const found = changes(before, after);
			expect(found.map(({ change, tool }) => `${change} ${tool.slice('Git_Hub_'.length)}`)).toEqual(
				expected,
			);
		});

		test('one that is left out is not listed for its definition', () => {
			const definitions = JSON.stringify(
				['a', 'b'].map((name) => ({ tool_id: `Git_Hub_${name}`, inputs: [] })),
			);
			const client = mcpClient({ include: 'except', excludeTools: ['a'] });
			expect(namesIn(wired([client, toolbox({ options: { definitions } }), agent]))).toEqual([
				'Git_Hub_b',
				'Git_Hub_*',
			]);
		});
	});

	test('a name that several workflows use is followed in each', () => {
		const other = { ...wired([gmail('send', 'Other.'), agent]), name: 'Other' };
		expect(changes([wired([send, agent]), other], [other])).toMatchObject([{ change: 'removed' }]);
	});
});
