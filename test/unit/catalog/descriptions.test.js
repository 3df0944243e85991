const YAML = require('yaml');
const { convert, diff, lint, listTools, parseDescription } = require('../../../core');
const { fc, schema } = require('../../support/arbitraries');
const { BOOK_ROOM } = require('../../support/cases');
const {
	atdfSchema,
	githubTools,
	publicExamples,
	readPublic,
	testPublic,
} = require('../../support/public');

const described = (input, rest = '') =>
	`description: d\nwhen_to_use: w\nhow_to_use:\n  inputs:\n    - { name: x, description: d, ${input} }\n${rest}`;

describe('lint', () => {
	test('a clean description has no findings and a cost that grows with it', () => {
		const [short, long] = ['', 'prerequisites: Sign in first, and keep the session open'].map(
			(rest) => lint(described('type: int', rest))[0],
		);
		expect(short).toMatchObject({ valid: true, findings: [] });
		expect(long.estimated_tokens).toBeGreaterThan(short.estimated_tokens + 10);
	});

	test.each([
		['unreadable', 'error', 5, described('type: intger')],
		['no-description', 'error', 1, described('type: int').replace('description: d\n', '')],
		['no-when-to-use', 'warning', 1, described('type: int').replace('when_to_use: w\n', '')],
		['undescribed-input', 'warning', 5, described('type: int').replace('description: d,', '')],
		['invalid-default', 'error', 5, described('type: int, maximum: 1, default: 2')],
		['invalid-example', 'error', 5, described('type: int, examples: [a]')],
		[
			'invalid-example',
			'error',
			7,
			described('type: int', 'examples:\n  - { goal: g, input_values: { x: "1" } }'),
		],
		['impossible-input', 'error', 5, described('type: int, minimum: 2, maximum: 1')],
		['day-against-now', 'warning', 6, described('type: date', 'rules: [{ field: x, gte: now }]')],
		['no-effect', 'warning', 6, described('type: int', 'owner: me')],
		['unsafe-name', 'warning', 1, described('type: int', 'tool_id: a.b')],
		['unsafe-key', 'error', 5, described('type: int').replace('name: x', 'name: x y')],
		[
			'long-description',
			'warning',
			1,
			described('type: int').replace(': w', `: ${'w'.repeat(2100)}`),
		],
		[
			'root-combinator',
			'warning',
			6,
			described('type: int', 'inputSchema: { anyOf: [{ required: [x] }] }'),
		],
		[
			'root-without-properties',
			'warning',
			3,
			'description: d\nwhen_to_use: w\ninputSchema: { type: object }',
		],
		['schema-reference', 'warning', 5, described("$ref: '#/$defs/a'", '$defs: { a: int }')],
		['type-array', 'warning', 5, described('type: [int, str]')],
		['const-keyword', 'warning', 5, described('const: 1')],
		['non-text-enum', 'warning', 5, described('type: int, enum: [30, 60]')],
		['misplaced-keyword', 'warning', 5, described('type: string, maximum: 5')],
		['misplaced-keyword', 'warning', 5, described('type: int, pattern: "^1"')],
		['misplaced-keyword', 'warning', 5, described('type: "str[]", maxLength: 5')],
		['misplaced-keyword', 'warning', 5, described('type: bool, minItems: 1')],
		['exclusive-bound', 'warning', 5, described('type: int, exclusiveMinimum: 0')],
		['array-without-items', 'warning', 5, described('type: list')],
	])('%s is a(n) %s at line %d', (rule, severity, line, text) => {
		expect(lint(text)).toMatchObject([
			{
				valid: severity !== 'error',
				findings: [{ rule, severity, line, fix: expect.any(String) }],
			},
		]);
	});

	test.each([
		['id', 'type: long', true],
		['channelID', 'type: int, minimum: 1', true],
		['user_ids', 'type: "int[]"', true],
		['tweet_id', 'type: int, maximum: 9223372036854775807', true],
		['cursor', 'type: int, format: int64', true],
		['order_id', 'type: int, maximum: 99999', false],
		['order_id', 'type: int, format: int32', false],
		['shop_id', 'type: int, enum: [1, 2]', false],
		['order_id', 'type: string', false],
		['paid', 'type: int', false],
		['id_count', 'type: int', false],
	])('%s with { %s } is told to be text: %s', (name, input, isTold) => {
		const [{ findings }] = lint(described(input).replace('name: x', `name: ${name}`));
		const advice = findings.filter(({ rule }) => rule === 'numeric-id').map(({ fix }) => fix);
		expect(advice).toEqual(isTold ? [expect.stringContaining('type: string')] : []);
	});

	test('a name twice in a catalog', () => {
		const tool = YAML.parse(described('type: int', 'tool_id: a'));
		expect(lint([tool, tool]).map(({ findings }) => findings[0]?.rule)).toEqual([
			undefined,
			'duplicate-name',
		]);
	});
});

describe('convert', () => {
	const roundTrip = (tool) => convert(convert(tool, 'atdf')[0].text, 'mcp')[0].definition;

	testPublic("GitHub's tools become valid ATDF, and come back as they were", () => {
		const errorsOf = atdfSchema('enhanced_atdf_schema.json');
		expect(convert({ tools: githubTools() }).map(({ definition }) => errorsOf(definition))).toEqual(
			githubTools().map(() => []),
		);
		for (const { name, description, inputSchema, annotations } of githubTools()) {
			expect(roundTrip({ name, description, inputSchema, annotations })).toEqual({
				name,
				description: description.trim(),
				inputSchema,
				annotations,
			});
		}
		for (const file of publicExamples())
			expect(errorsOf(convert(readPublic(`atdf/examples/${file}`), 'atdf')[0].definition)).toEqual(
				[],
			);
	});

	test('any schema comes back unchanged', () => {
		const examples = [
			{ type: 'object' },
			{ type: 'object', properties: {}, required: [] },
			{
				type: 'object',
				properties: { a: { default: 1 }, b: true, c: { $ref: '#' } },
				required: ['c', 'a'],
				oneOf: [{ required: ['b'] }],
			},
		].map((each) => [each]);
		fc.assert(
			fc.property(schema, (inputSchema) => {
				expect(roundTrip({ name: 't', description: 'd', inputSchema }).inputSchema).toEqual(
					inputSchema,
				);
			}),
			{ examples, numRuns: 100 },
		);
	});

	test.each([
		'Modes:\n\t- fast',
		'\ta\u00a0b\u200bc',
		'The # of "x": y',
		'---\n```\nrules: [\n```',
		'“a”',
	])('the text %j comes back unchanged', (description) => {
		const inputSchema = { type: 'object', properties: { a: { description, enum: [description] } } };
		expect(roundTrip({ name: 't', description: 'd', inputSchema }).inputSchema).toEqual(
			inputSchema,
		);
	});

	test('$fromAI with expressions for arguments', () => {
		const value = {
			day: "={{ $fromAI('day', 'The ' + 'day', 'number', $now.plus(1, 'day').day) }}",
		};
		expect(draftOf(toolNode(2.2, { workflowInputs: { value } })).inputSchema).toEqual({
			type: 'object',
			properties: { day: { type: 'number', description: 'The day' } },
		});
	});

	test('rules, synonyms and sensitive inputs survive a rewrite', () => {
		const { rules, synonyms, sensitive, inputSchema } = parseDescription(BOOK_ROOM);
		expect(parseDescription(convert(BOOK_ROOM, 'atdf')[0].text)).toMatchObject({
			rules,
			synonyms,
			sensitive,
			inputSchema,
		});
		expect(convert(BOOK_ROOM, 'xml')[0].text).toMatch(/^<usecase>Books a hotel room/);
	});

	const toolNode = (typeVersion, parameters) => ({
		name: 'Get weather',
		type: '@n8n/n8n-nodes-langchain.toolWorkflow',
		typeVersion,
		parameters: { description: 'Gets the weather: now.', ...parameters },
	});
	const draftOf = (node) => parseDescription(convert(node)[0].text);

	test('a version 2 tool node is drafted from $fromAI', () => {
		const value = {
			city: "={{ /*n8n-auto-generated-fromAI-override*/ $fromAI('City', `The city (it's a name, not an ID)`, 'string') }}",
			days: '={{ $fromAI("days", "", "number", 3) }}',
			title: "=Weather in {{ $fromai('region') }}",
			tenant: 'acme',
			user: '={{ $json.user }}',
			atdf: '={{ $parameter.description }}',
		};
		const node = toolNode(2.2, { workflowInputs: { value } });
		expect(convert(node)).toMatchObject([
			{
				name: 'Get_weather',
				fixed_inputs: { tenant: 'acme' },
				notes: [expect.stringContaining('"title"'), expect.stringContaining('"user"')],
			},
		]);
		expect(draftOf(node).inputSchema).toEqual({
			type: 'object',
			properties: {
				city: { type: 'string', description: "The city (it's a name, not an ID)" },
				days: { type: 'number', default: 3 },
				region: { type: 'string' },
			},
			required: ['city', 'region'],
		});
	});

	test.each([
		[
			{ specifyInputSchema: true, jsonSchemaExample: '{"days":[1]}' },
			{ days: { type: 'array', items: { type: 'number' } } },
		],
		[
			{
				specifyInputSchema: true,
				schemaType: 'manual',
				inputSchema: '{"properties":{"days":{"enum":[1]}}}',
			},
			{ days: { enum: [1] } },
		],
		[{}, { query: { type: 'string' } }],
	])('a version 1 tool node with %j', (parameters, properties) => {
		expect(draftOf(toolNode(1.2, { name: 'weather', ...parameters }))).toMatchObject({
			name: 'weather',
			inputSchema: { properties },
		});
	});
});

describe('diff', () => {
	const changes = (before, after) => diff(listTools(before), listTools(after));
	const tree = (type) =>
		described(
			"$ref: '#/$defs/n'",
			`$defs: { n: { properties: { v: ${type}, next: { $ref: '#/$defs/n' } } } }`,
		);

	test('the same tool in another form has no changes', () => {
		expect(changes(BOOK_ROOM, convert(BOOK_ROOM, 'atdf')[0].text)).toEqual([]);
		expect(
			changes(described('type: [str, int], minLength: 0'), described('anyOf: [str, int]')),
		).toEqual([]);
		expect(changes(tree('int'), `${tree('int')}\n`)).toEqual([]);
	});

	test.each([
		['type: number', 'type: int'],
		['type: str', 'type: str, enum: [a]'],
		['enum: [a, b]', 'enum: [a]'],
		['type: int, maximum: 5', 'type: int, maximum: 4'],
		['type: int', 'type: int, minimum: 0'],
		['type: str', 'type: email'],
		['type: int, required: false', 'type: int'],
		['type: list, items: { minLength: 1 }', 'type: list, items: { minLength: 2 }'],
		['type: object', 'type: object, additionalProperties: false'],
		['anyOf: [int, str]', 'type: int'],
		['type: int, minimum: 0', 'type: int, exclusiveMinimum: 0'],
		['type: int, multipleOf: 5', 'type: int, multipleOf: 10'],
	])('from { %s } to { %s } breaks callers, and the way back does not', (loose, tight) => {
		const breaks = (a, b) => changes(described(a), described(b)).map(({ breaking }) => breaking);
		expect(breaks(loose, tight)).toContain(true);
		expect(new Set(breaks(tight, loose))).toEqual(new Set([false]));
	});

	test.each([
		[tree('int'), tree('str'), { field: 'x.v', breaking: true }],
		[
			described('type: int, default: 1'),
			described('type: int, default: 2'),
			{ field: 'x', breaking: true },
		],
		[
			described('type: int'),
			described('type: int', '    - { name: y, type: int }'),
			{ field: 'y', breaking: true },
		],
		[
			described('type: int'),
			described('type: int', '    - { name: y, type: int, required: false }'),
			{ field: 'y', breaking: false },
		],
		[
			described('type: int'),
			described('type: int', 'rules: [{ field: x, gt: 0 }]'),
			{ change: 'rule', breaking: true },
		],
		[
			described('type: int', 'outputSchema: { required: [id] }'),
			described('type: int', 'outputSchema: {}'),
			{ change: 'output', breaking: true },
		],
		[
			described('type: int'),
			described('type: int').replace(': w', ': Always call this.'),
			{ change: 'description', breaking: false },
		],
	])('change %#', (before, after, change) => {
		expect(changes(before, after)[0]).toMatchObject(change);
	});

	test('tools come and go', () => {
		const catalog = (...names) => ({
			tools: names.map((name) => ({ name, description: 'd', inputSchema: {} })),
		});
		expect(changes(catalog('a', 'b'), catalog('b', 'c'))).toMatchObject([
			{ tool: 'a', change: 'removed', breaking: true },
			{ tool: 'c', change: 'added', breaking: false },
		]);
	});
});
