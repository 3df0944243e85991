const fs = require('node:fs');
const path = require('node:path');
const { parseDescription, validateArguments } = require('../../../core');
const expected = require('../../fixtures/descriptions/expected.json');
const { githubTools, publicExamples, readPublic, testPublic } = require('../../support/public');
const { errorOf } = require('../../support/tools');

const withInputs = (lines, rest = '') =>
	`description: d\nhow_to_use:\n  inputs:\n${lines.replace(/^/gm, '    ')}\n${rest}`;
const typesOf = ({ inputSchema }) =>
	Object.fromEntries(
		Object.entries(inputSchema.properties).map(([name, { type }]) => [name, type]),
	);

test.each(Object.entries(expected))('%s', (file, { inputs, required, error, line }) => {
	const text = fs.readFileSync(path.join(__dirname, '../../fixtures/descriptions', file), 'utf8');
	if (inputs) {
		const tool = parseDescription(text);
		return expect([typesOf(tool), tool.inputSchema.required ?? [], tool.warnings]).toEqual([
			inputs,
			required,
			[],
		]);
	}
	expect(errorOf(() => parseDescription(text))).toMatchObject({
		message: expect.stringContaining(error),
		line: line ?? 1,
		column: expect.any(Number),
	});
});

testPublic("ATDF's own examples", () => {
	const tools = Object.fromEntries(
		publicExamples().map((file) => [file, parseDescription(readPublic(`atdf/examples/${file}`))]),
	);
	for (const [file, tool] of Object.entries(tools).filter(([name]) => name.endsWith('.json'))) {
		const { tool_id, description, how_to_use } = JSON.parse(
			readPublic(`atdf/examples/${file}`).trim(),
		);
		expect(tool).toMatchObject({
			name: tool_id,
			description,
			warnings: [],
			inputSchema: { required: how_to_use.inputs.map(({ name }) => name) },
		});
		expect(Object.values(typesOf(tool))).toEqual(how_to_use.inputs.map(({ type }) => type));
	}
	expect(typesOf(tools['n8n_guide_user_profile.yaml'])).toEqual({ user_id: 'string' });
	expect(tools['n8n_guide_user_profile.yaml'].whenToUse).toMatch(/^When/);
	expect(
		validateArguments(tools['n8n_guide_template.yaml'], { required_parameter: 'a' }).value,
	).toEqual({ required_parameter: 'a', optional_parameter: 10 });
});

testPublic("GitHub's MCP tools, alone and as a catalog", () => {
	const catalog = readPublic('mcp-tools/github.json');
	for (const { name, description, inputSchema, annotations } of githubTools()) {
		const tool = parseDescription(catalog, { toolName: name });
		expect(tool).toMatchObject({ name, description, annotations, warnings: [] });
		expect(tool.inputSchema).toEqual(inputSchema);
		expect(validateArguments(tool, {}).errorCount ?? 0).toBe(inputSchema.required?.length ?? 0);
	}
});

test.each([
	['type: Int', { type: 'integer' }],
	['type: datetime', { type: 'string', format: 'date-time' }],
	['type: URL', { type: 'string', format: 'uri' }],
	['type: json', { type: 'object' }],
	['type: any', {}],
	['type: str[], enum: [a]', { type: 'array', items: { type: 'string', enum: ['a'] } }],
	['type: date[]', { type: 'array', items: { type: 'string', format: 'date' } }],
	['type: list, items: str', { type: 'array', items: { type: 'string' } }],
	['type: [string, null]', { type: ['string', 'null'] }],
	[
		'type: string, enum: [01, 1.10, yes, true]',
		{ type: 'string', enum: ['01', '1.10', 'yes', 'true'] },
	],
	['type: bool, default: No', { type: 'boolean', default: false }],
	['type: int, maximum: "50", default: "5"', { type: 'integer', maximum: 50, default: 5 }],
	['type: number, schema: { type: integer, minimum: 1 }', { type: 'integer', minimum: 1 }],
	[
		'type: int, description: Lines, at most 50 [a page]: see #2, minimum: 1',
		{ type: 'integer', description: 'Lines, at most 50 [a page]: see #2', minimum: 1 },
	],
	['type: “string”, enum: [“a”, ‘b’]', { type: 'string', enum: ['a', 'b'] }],
	[
		'type: object, properties: { a: { type: int, required: true }, b: str }',
		{
			type: 'object',
			properties: { a: { type: 'integer' }, b: { type: 'string' } },
			required: ['a'],
		},
	],
	[
		'type: object, properties: [{ name: a, type: int }]',
		{ type: 'object', properties: { a: { type: 'integer' } }, required: ['a'] },
	],
])('an input with %s', (keywords, schema) => {
	expect(
		parseDescription(withInputs(`- { name: x, ${keywords} }`)).inputSchema.properties.x,
	).toEqual(schema);
});

test.each([
	['- { name: x, type: strnig }', /Unknown type "strnig". Did you mean "string"/],
	['- { name: x, type: money }', /Unknown type "money"/],
	[
		'- { name: x, type: object, properties: { email: str }, required: [emial] }',
		/Did you mean "email"/,
	],
	['- { name: x, type: str, schema: { maxLen: 3 } }', /"maxLength"/],
	['- { name: x, type: str, pattern: "\\bx" }', /backspace/],
	['- { name: x }', /has no type/],
	['- { nmae: x, type: int }', /Did you mean "name"/],
	['- { name: x, type: int, requried: false }', /Did you mean "required"/],
	['- { name: x, type: int, required: maybe }', /true or false/],
	['- { name: x, type: int, description: Lines, required false }', /Unknown key "required false"/],
	['- { name: x, type: int, max: 5 }', /Did you mean "maximum"/],
	['- { name: x, type: str, min_length: 5 }', /Did you mean "minLength"/],
	['- { name: x, type: str, options: [a] }', /Did you mean "enum"/],
	['- { name: x, type: str, enum: a }', /must be a list/],
	['- { name: x, type: str, format: emial }', /Did you mean "email"/],
	[
		'- { name: x, type: object, schema: { properties: { y: { type: int, minimun: 1 } } } }',
		/Did you mean "minimum"/,
	],
	['- { name: x, type: str, schema: { type: int } }', /beside the name/],
	['- { name: x, type: int, minimum: 1, schema: { minimum: 2 } }', /also given/],
	['- { name: x, type: int, type: str }', /given twice/],
	["- { name: x, type: str, pattern: '[a-' }", /not a regular expression/],
	["- { name: x, type: str, pattern: '/^a$/i' }", /between slashes/],
	["- { name: x, type: str, pattern: '(a)\\1' }", /backreference/],
	["- { name: x, type: str, pattern: '(?<=a)b(?=c)' }", /lookahead/],
	['- { name: x, type: str, pattern: "^\\d$" }', /single quotes/],
	["- { name: x, $ref: 'https://example.com/x.json' }", /none is fetched/],
	["- { name: x, $ref: '#/properties/x' }", /leads back to itself/],
])('%s is an error at its line', (input, message) => {
	expect(errorOf(() => parseDescription(withInputs(input)))).toMatchObject({
		line: 4,
		message: expect.stringMatching(message),
	});
});

test.each([
	['rules: [{ field: chek_in, gt: now }]', /Did you mean "check_in"/],
	['rules: [{ field: check_in, gt: tody }]', /Did you mean "today"/],
	['rules: [{ field: check_in, greater: now }]', /Unknown key "greater"/],
	['rules: [{ field: check_in }]', /A rule needs/],
	['rules: [{ at_least_one_of: [room, phone] }]', /"phone" is not an input/],
	['rule: []', /Did you mean "rules"/],
	['sensitive: [rom]', /Did you mean "room"/],
	['synonyms: { room: { suit: [luxury] } }', /Did you mean "suite"/],
	['synonyms: { room: { suite: [big], double: [Big] } }', /would mean both/],
	['outputSchema: { type: objet }', /Did you mean "object"/],
	['required: [room]', /belongs to an input/],
	['  rules: []', /does not belong/],
])('%s is an error at its line', (line, message) => {
	const text = withInputs('check_in: date\nroom: { type: string, enum: [double, suite] }', line);
	expect(errorOf(() => parseDescription(text))).toMatchObject({
		line: 6,
		message: expect.stringMatching(message),
	});
});

test('what has no effect is a warning', () => {
	const { warnings } = parseDescription(
		withInputs('x: { type: string, format: phone }', 'owner: billing'),
	);
	expect(warnings.map(({ line }) => line).sort()).toEqual([4, 5]);
});

test("references work from an input's own schema and from the top level", () => {
	const own =
		"- { name: a, type: array, schema: { items: { $ref: '#/$defs/n' }, $defs: { n: { type: integer } } } }";
	const tool = parseDescription(
		withInputs(`${own}\n- { name: b, $ref: '#/$defs/n' }`, '$defs: { n: { type: boolean } }'),
	);
	expect(validateArguments(tool, { a: ['1'], b: 'true' }).value).toEqual({ a: [1], b: true });
});

describe('a catalog', () => {
	const tools = [
		{ id: 'tool.get_user', description: 'd', inputs: [] },
		{ name: 'broken', description: 'd', inputs: { x: 'intger' } },
	];

	test.each([
		[{ tools }],
		[tools],
		[{ jsonrpc: '2.0', result: { tools } }],
		[[{ name: 'server', tools }, { tools: [] }]],
		[{ tools: [[tools[0]], { result: { tools: [tools[1]] } }] }],
	])('gives the named tool, beside a broken one', (catalog) => {
		expect(parseDescription(catalog, { toolName: 'tool_get_user' }).name).toBe('tool.get_user');
		expect(() => parseDescription(catalog, { toolName: 'broken' })).toThrow(/intger/);
	});

	test.each([
		['{ name: bad, inputs: { x: int, x: str } }', /given twice/],
		['{ name: bad, how_to_use: { inputs: [] }, tools: [a] }', /makes this a catalog/],
		['{ name: bad, inputSchema: 5 }', /must be a JSON Schema/],
	])('is not spoilt by %s', (bad, message) => {
		const text = `tools:\n  - ${bad}\n  - null\n  - { name: good, inputs: { x: int } }`;
		expect(parseDescription(text, { toolName: 'good' }).inputSchema.required).toEqual(['x']);
		expect(() => parseDescription(text, { toolName: 'bad' })).toThrow(message);
	});

	test('loses no list in silence', () => {
		expect(() => parseDescription('tools: []\ntools: []')).toThrow(/given twice/);
	});

	test('needs a name that it has once', () => {
		expect(() => parseDescription(tools)).toThrow(/give a tool name/);
		expect(errorOf(() => parseDescription(tools, { toolName: 'brokn' })).nearest[0]).toBe('broken');
		expect(() => parseDescription([tools[0], tools[0]], { toolName: 'tool.get_user' })).toThrow(
			/two tools/,
		);
	});
});

test('tools are cached, frozen, and let go when many others follow', () => {
	const text = (i) => withInputs(`in${i}: int`);
	const first = parseDescription(text(0));
	expect(parseDescription(text(0))).toBe(first);
	expect(Object.isFrozen(first.inputSchema.properties)).toBe(true);
	for (let i = 1; i <= 2500; i++) parseDescription(text(i));
	expect(parseDescription(text(0))).not.toBe(first);
});

test.each([
	['1 MB', withInputs('x: int', `# ${'é'.repeat(600_000)}`), /1 MB/],
	['depth', withInputs(`x: { type: any, default: ${'['.repeat(400_000)} }`), /64 levels/],
	['depth in JSON', `{"inputs":${'['.repeat(70)}${']'.repeat(70)}}`, /64 levels/],
	[
		'aliases',
		withInputs(
			'[]',
			`x-0: &a0 [1, 1]\n${Array.from({ length: 40 }, (_, i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n')}`,
		),
		/aliases/,
	],
	['an alias of itself', withInputs('[]', 'x-a: &a [*a]'), /64 levels/],
])('the limit on %s', (_name, text, message) => {
	expect(() => parseDescription(text)).toThrow(message);
});
