// Behind a Toolbox, a description may leave out what its node declares.
const { convert, diff, lint, listTools } = require('../../../core');
const { node } = require('../../../scripts/host/workflows');
const { ai, gmail, mcpClient, problems, toolbox, trigger, wired } = require('./build');

const INPUTS = { q: ai("'q', 'What to find'"), limit: ai("'limit', 'How many', 'number'") };
const limited = (maximum, name = 'limit') =>
	`how_to_use:\n  inputs:\n    - { name: ${name}, maximum: ${maximum} }`;
const entry = (id, text) =>
	toolbox({ options: { definitions: `- tool_id: ${id}\n${text.replace(/^/gm, '  ')}` } });

describe.each([
	[
		'its Description',
		(text) => wired([gmail('find', `Finds mail.\n\n${text}`, INPUTS), toolbox(), trigger]),
	],
	[
		'Definitions',
		(text) => wired([gmail('find', 'Finds mail.', INPUTS), entry('find', text), trigger]),
	],
])('a partial description in %s', (_where, serving) => {
	test("is listed, converted and linted with the node's inputs", () => {
		const source = serving(limited(50));
		expect(convert(source, 'mcp')[0].definition).toMatchObject({
			description: 'Finds mail.',
			inputSchema: {
				properties: {
					q: { type: 'string' },
					limit: { type: 'number', description: 'How many', maximum: 50 },
				},
				required: ['q', 'limit'],
			},
		});
		expect(problems(source)).toEqual([]);
		expect(lint(source)[0].valid).toBe(true);
	});

	test('shows in a diff, and may not name an input that the node lacks', () => {
		const changes = diff(listTools(serving(limited(50))), listTools(serving(limited(5))));
		expect(changes).toMatchObject([{ field: 'limit', breaking: true }]);
		expect(problems(serving(limited(50, 'limit_')))).toHaveLength(1);
	});
});

describe("the Toolbox's rules form", () => {
	const ruled = (rules, { tool = 'find', name = 'limit', effect = 'auto' } = {}) => {
		const form = {
			inputs: { values: [{ tool, name, rules }] },
			effects: { values: [{ tool, effect }] },
		};
		return wired([
			gmail('find', 'Finds mail.', INPUTS),
			node('Toolbox', 'atdfToolbox', 2, form),
			trigger,
		]);
	};

	test('counts in convert and diff', () => {
		const source = ruled({ maximum: 50 }, { effect: 'reads' });
		expect(problems(source)).toEqual([]);
		expect(convert(source, 'mcp')[0].definition).toMatchObject({
			description: 'Finds mail.',
			annotations: { readOnlyHint: true },
			inputSchema: { properties: { limit: { type: 'number', maximum: 50 } } },
		});
		expect(diff(listTools(source), listTools(ruled({ maximum: 5 })))).toMatchObject([
			{ field: 'limit', breaking: true },
			{ change: 'effect', breaking: true },
		]);
	});

	test.each([
		[ruled({ minimum: 9, maximum: 8 }), ['broken-form find']],
		[ruled({ maximum: 5 }, { name: 'limt' }), ['mapping-mismatch find', 'broken-form find']],
		[
			ruled({ maximum: 5 }, { tool: 'fnd' }),
			['unknown-tool-name Toolbox', 'unknown-tool-name Toolbox'],
		],
		[ruled({ maximum: '={{ $vars.most }}' }), []],
	])('is audited (%#)', (source, expected) => expect(problems(source)).toEqual(expected));
});

test('without a Toolbox, nothing enforces a partial description, and a sample in prose is none', () => {
	expect(problems(wired([gmail('find', limited(50), INPUTS), trigger]))).toEqual([
		'no-validation find',
	]);
	const prose =
		'Finds mail. It answers:\n```json\n{ "results": { "name": "x", "description": "y" } }\n```';
	expect(listTools(wired([gmail('find', prose, INPUTS), trigger]))[0].format).toBe('prose');
});

test("a partial entry for a remote server's tool is no fault, and a broken one is", () => {
	const remote = (text) => wired([mcpClient(), entry('Git_Hub_list', text), trigger]);
	expect(problems(remote(limited(50)))).toEqual([]);
	expect(listTools(remote(limited(50)))[0]).toMatchObject({
		name: 'Git_Hub_list',
		skipped: expect.any(String),
	});
	expect(problems(remote(limited('many')))).toEqual(['unreadable-atdf Git Hub']);
});

test.each([
	['Get many messages in Gmail1', 'gmail', { operation: 'getAll' }, 'Get many messages in Gmail'],
	['Create an issue in GitHub', 'github', {}, 'Create an issue in GitHub'],
	['Orders in stock', 'airtable', { operation: 'search' }, 'Search in Airtable'],
	[
		'x',
		'googleDrive',
		{ operation: 'delete', resource: 'folder' },
		'Delete folder in Google Drive',
	],
	['Find a guest', 'airtable', {}, 'Find a guest in Airtable'],
	['Airtable1', 'airtable', {}, 'Use Airtable'],
])(
	"the draft of %j comes as close to n8n's own sentence as an export allows",
	(name, type, parameters, sentence) => {
		expect(convert(node(name, `${type}Tool`, 2, parameters))[0].definition.description).toBe(
			sentence,
		);
	},
);
