const { ranked } = require('../../../core');
const {
	atdfTool,
	chain,
	LANGCHAIN,
	node,
	start,
	toolWorkflow,
	workflow,
} = require('../../../scripts/host/workflows');
const {
	agent,
	ai,
	findings,
	gmail,
	mcpClient,
	problems,
	review,
	toolbox,
	trigger,
	wired,
} = require('./build');

const atdf = (inputs, description = 'Sends mail.') =>
	`description: ${description}\ninputs: ${inputs}`;
const request = (settings) => node('Request', 'httpRequest', 4.2, {}, settings);
const sub = (last = request(), extra = {}, first = start()) =>
	workflow('Orders', chain(first, last), { id: 'sub', ...extra });
const caller = (description = 'Gets an order.') =>
	toolWorkflow('get_order', description, 'sub', { id: ai("'id'") });
const langchain = (name, type, version, parameters) =>
	node(name, `${LANGCHAIN}.${type}`, version, parameters);

describe('the Toolbox', () => {
	const tools = [gmail('send'), caller(), langchain('sums', 'toolCalculator', 1)];

	test('is the one advice for a server that has no ATDF, and leaves nothing to fix', () => {
		const server = wired(...tools.map((tool) => [tool, trigger]));
		expect(problems(server, sub())).toEqual(['no-toolbox Server']);
		expect(findings(server, sub())[0].message).toMatch(/2 tools: send, get_order\.$/);
		const box = toolbox();
		expect(problems(wired(...tools.map((tool) => [tool, box, trigger])), sub())).toEqual([]);
	});

	test.each([
		['an app node', gmail('send', atdf('{ to: email }'))],
		['Call n8n Workflow Tool', caller(atdf('{ id: str }'))],
	])('enforces the ATDF of %s, which nothing does without it', (_about, tool) => {
		expect(findings(wired([tool, trigger]), sub())).toContainEqual(
			expect.objectContaining({ rule: 'no-validation', fix: expect.stringMatching(/Toolbox/) }),
		);
		expect(problems(wired([tool, toolbox(), trigger]), sub())).toEqual([]);
	});

	test.each([['{ to: str, cc: str }', /has "cc", which the node does not take/]])(
		'refuses the inputs %s on a node that takes "to"',
		(inputs, message) => {
			expect(findings(wired([gmail('send', atdf(inputs)), toolbox(), trigger]))).toMatchObject([
				{ rule: 'mapping-mismatch', severity: 'error', message: expect.stringMatching(message) },
			]);
		},
	);

	test('goes by the keys of Call n8n Workflow Tool, and the trigger by its columns', () => {
		const tool = toolWorkflow('get', atdf('{ id: int }'), 'sub', { order: ai("'id'") });
		const first = start({ workflowInputs: { values: [{ name: 'order' }] } });
		expect(problems(wired([tool, toolbox(), trigger]), sub(undefined, {}, first))).toEqual([]);
	});

	test.each([
		[{ allowedTools: 'sedn' }, ['unknown-tool-name Toolbox']],
		[
			{ definitions: `tools:\n  - { name: sedn, description: d, inputs: [] }` },
			['unknown-tool-name Toolbox'],
		],
		[{ definitions: 'tools: [' }, ['unreadable-definitions Toolbox']],
		[{ allowedTools: 'send, Git_Hub_star' }, []],
	])('with the options %j', (options, expected) => {
		const box = toolbox({ options });
		expect(problems(wired([gmail('send'), box, trigger], [mcpClient(), box]))).toEqual(expected);
	});
});

describe('two tools with one name', () => {
	const [one, two] = [gmail('a b', 'One.'), gmail('a_b', 'Two.')];
	const [box, finder] = [toolbox(), toolbox({ mode: 'search' }, 'Finder')];
	const job = atdfTool('x', atdf('[]'), 'sub', { slowCalls: 'job' });

	test.each([
		[
			'on a server',
			[
				[one, trigger],
				[two, trigger],
			],
			[/serves no tool at all/],
		],
		[
			'in a Toolbox',
			[
				[one, box, trigger],
				[two, box],
			],
			[/the Toolbox then runs neither/],
		],
		[
			'in and beside a Toolbox',
			[
				[one, box, trigger],
				[two, trigger],
			],
			[/serves no tool at all/],
		],
		[
			'behind and beside a review',
			[
				[one, review, agent],
				[two, agent],
			],
			[/serves no tool/],
		],
		[
			'in and beside search mode',
			[
				[one, finder, trigger],
				[two, trigger],
			],
			[],
		],
		[
			'on two hosts',
			[
				[one, trigger],
				[two, agent],
			],
			[],
		],
		[
			'as call_tool',
			[
				[one, finder, trigger],
				[gmail('call_tool'), trigger],
			],
			[/"Finder" is also/],
		],
		[
			"as a job's result",
			[
				[job, trigger],
				[gmail('x_result'), trigger],
			],
			[/"x" is also/],
		],
		[
			'by two wires',
			[
				[one, box, trigger],
				[one, trigger],
			],
			[/reaches "Server" twice/],
		],
		[
			'as the prefix of two remote servers',
			[
				[mcpClient(), agent],
				[{ ...mcpClient(), name: 'Git-Hub' }, agent],
			],
			[],
		],
	])('%s', (_about, rows, messages) => {
		const clashes = findings(wired(...rows)).filter(({ rule }) => rule === 'duplicate-tool');
		expect(clashes.map(({ message }) => message)).toEqual(
			messages.map((each) => expect.stringMatching(each)),
		);
	});
});

const LONG = 'Gets the open orders of the shop with their lines, totals and the date of each for';
test.each([
	['list_room', 'list_rooms', 'One.', 'Two.', true],
	['get_user', 'user_get', 'One.', 'Two.', true],
	['orders', 'sales', LONG, `${LONG} you`, true],
	['x_10_percent', 'x_90_percent', 'Same.', 'Same.', false],
	['choose_plan_a', 'choose_plan_b', 'One.', 'Two.', false],
	['orders_de', 'orders_dk', 'One.', 'Two.', false],
	['usd_to_eur', 'eur_to_usd', 'One.', 'Two.', false],
	['orders_paris', 'orders_rome', `${LONG} Paris`, `${LONG} Rome`, false],
	['send', 'draft', undefined, undefined, false],
])('%s and %s', (a, b, first, second, areSimilar) => {
	const box = toolbox();
	expect(problems(wired([gmail(a, first), box, trigger], [gmail(b, second), box]))).toEqual(
		areSimilar ? [`similar-tools ${b}`] : [],
	);
});

test.each([
	['refused-node', gmail('t', '', { a: ai("'a', '', 'array'") }), /type "array"/],
	['refused-node', gmail('t', '', { a: ai("'first name'") }), /needs a key/],
	['refused-node', gmail('t', '', { a: ai("'a', 'One'"), b: ai("'a', 'Two'") }), /used twice/],
	[
		'refused-node',
		langchain('t', 'toolCode', 1.3, { specifyInputSchema: true, jsonSchemaExample: '{' }),
		/not a JSON object/,
	],
	[
		'refused-node',
		langchain('t', 'toolHttpRequest', 1.1, { placeholderDefinitions: { values: [{ name: 'a' }] } }),
		/"a" is defined/,
	],
	[
		'unused-from-ai',
		gmail('t', '', { a: "{{ $fromAI('a') }}" }),
		/"a", but that \$fromAI stands in fixed text/,
	],
	[
		'ignored-description',
		gmail('t', '', { operation: 'send', toolDescription: 'Sends.' }),
		/no model reads/,
	],
])('%s: %#', (rule, tool, message) => {
	expect(findings(wired([tool, toolbox(), trigger]))[0]).toMatchObject({
		rule,
		node: 't',
		message: expect.stringMatching(message),
	});
});

test('a review works under an agent, and not under a server', () => {
	const box = toolbox();
	expect(problems(wired([gmail('send'), box, review, agent]))).toEqual([]);
	expect(problems(wired([gmail('send'), box, review, trigger]))).toEqual([
		'review-without-agent Approve',
	]);
});

describe('a sub-workflow', () => {
	const server = wired([atdfTool('get', atdf('{ id: str }'), 'sub'), trigger]);
	const strict = start({ workflowInputs: { values: [{ name: 'other' }] } });

	test('with an ID that others have too is ambiguous, and none of them is checked', () => {
		const all = [sub(undefined, { name: 'A' }, strict), sub(undefined, { name: 'B' }, strict)];
		expect(findings({ ...server, id: 'sub' }, ...all)).toMatchObject([
			{
				rule: 'ambiguous-sub-workflow',
				severity: 'warning',
				message: expect.stringMatching(/"Host", "A", "B"/),
			},
		]);
	});

	test('that was exported twice is one', () => {
		expect(problems(server, sub(), sub())).toEqual([]);
	});

	test('whose trigger no longer has a mapped field drops it', () => {
		expect(problems(wired([caller(), toolbox(), trigger]), sub(undefined, {}, strict))).toEqual([
			'trigger-mismatch get_order',
		]);
	});

	test('has to be published only once its caller is', () => {
		const draft = sub(undefined, { active: false });
		expect(problems({ ...server, active: false }, draft)).toEqual([]);
		expect(problems({ ...server, active: true }, draft)).toEqual(['unpublished-sub-workflow get']);
	});

	test('that is archived is not audited, but its caller is told', () => {
		const open = { ...trigger, parameters: {} };
		expect(findings({ ...wired([gmail('Send'), open]), isArchived: true })).toEqual([]);
		expect(findings(server, sub(undefined, { isArchived: true }))).toMatchObject([
			{ severity: 'error', message: '"Orders" is archived.' },
		]);
	});

	test('that hosts its own caller needs no prefix', () => {
		const tool = atdfTool('get', atdf('[]'), '={{ $workflow.id }}');
		expect(
			findings(workflow('Assistant', [[tool, agent, 'ai_tool'], ...chain(start(), request())])),
		).toEqual([]);
	});
});

test('errors come first, then warnings, and hints only on request', () => {
	const all = findings(wired([gmail('Send', '', { a: ai("'a b'") }), trigger]));
	const severities = (withHints) => ranked(all, withHints).map(({ severity }) => severity);
	expect(all[0].severity).toBe('warning');
	expect(severities(false)).toEqual(['error', 'warning']);
	expect(severities(true)).toEqual(['error', 'warning', 'hint']);
});
