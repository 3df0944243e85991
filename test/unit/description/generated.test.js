// Schemas as generators write them. zod is the real one, in each of its three forms.
const { z: zod3 } = require('zod');
const { zodToJsonSchema } = require('zod-to-json-schema');
const { z: early4 } = require('zod/v4');
const { z: zod4 } = require('zod4');
const { parseDescription, validateArguments } = require('../../../core');
const { errorOf, toolWith } = require('../../support/tools');

const toolOf = (inputSchema) => parseDescription({ name: 't', description: 'd', inputSchema });
const accepts = (tool, x) => validateArguments(tool, { x }, { repair: false }).valid;
const UUID = '3f2b8c1e-7a4d-4e6b-9c0f-5d1a2b3c4d5e';

/** For each of zod's string formats and checks, a text that has it, and its argument. */
const TEXTS = {
	email: ['ann@example.com'],
	url: ['https://example.com/a'],
	httpUrl: ['https://example.com/a'],
	guid: [UUID],
	uuid: [UUID],
	uuidv4: [UUID],
	uuidv6: [UUID.replace('-4e', '-6e')],
	uuidv7: [UUID.replace('-4e', '-7e')],
	emoji: ['😀'],
	nanoid: ['V1StGXR8_Z5jdHi6B-myT'],
	cuid: ['cjld2cjxh0000qzrmn831i7rn'],
	cuid2: ['tz4a98xxat96iws9zmbrgj3a'],
	ulid: ['01ARZ3NDEKTSV4RRFFQ69G5FAV'],
	xid: ['9m4e2mr0ui3e8a215n4g'],
	ksuid: ['0ujtsYcgvSTl8PAuAdqWYSMnLOv'],
	ip: ['192.0.2.1'],
	ipv4: ['192.0.2.1'],
	ipv6: ['2001:db8:0:0:0:0:0:1'],
	cidr: ['192.0.2.0/24'],
	cidrv4: ['192.0.2.0/24'],
	cidrv6: ['2001:db8:0:0:0:0:0:0/32'],
	mac: ['00:1A:2B:3C:4D:5E'],
	base64: ['aGVsbG8='],
	base64url: ['aGVsbG8'],
	e164: ['+14155550100'],
	hostname: ['example.com'],
	hex: ['c0ffee'],
	jwt: ['eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.e30.c2ln'],
	hash: ['0'.repeat(32), 'md5'],
	creditCard: ['4242424242424242'],
	iban: ['DE89370400440532013000'],
	currencyCode: ['EUR'],
	date: ['2031-01-15'],
	time: ['09:30:00'],
	datetime: ['2031-01-15T09:30:00Z'],
	duration: ['P1DT2H'],
	includes: ['a.b- c', '.b- '],
	startsWith: ['a-b', 'a-'],
	endsWith: ['a$', '$'],
	lowercase: ['ab'],
	uppercase: ['AB'],
	regex: ['ab', /^(?=a)\w+$/],
	min: ['abc', 3],
	max: ['a', 1],
	length: ['ab', 2],
};
const WRONG = 'A b';

/** zod 3 writes these as a keyword that checks nothing, or as JSON Schema's `time`, which needs a zone. */
const ONLY_READ = {
	'zod 3': ['base64', 'cidr', 'time'],
	'zod 3 for OpenAPI': ['base64', 'cidr', 'time'],
	'zod/v4': ['jwt'],
	'zod 4': ['jwt'],
};

describe.each([
	['zod 3', zod3, (schema) => zodToJsonSchema(schema)],
	['zod 3 for OpenAPI', zod3, (schema) => zodToJsonSchema(schema, { target: 'openApi3' })],
	['zod/v4', early4, (schema) => early4.toJSONSchema(schema)],
	['zod 4', zod4, (schema) => zod4.toJSONSchema(schema)],
])('%s', (version, z, generate) => {
	const holderOf = (name) =>
		[z.iso, z.string(), z].find((each) => typeof each?.[name] === 'function');
	const offered = Object.entries(TEXTS).filter(([name]) => holderOf(name));

	test.each(offered)('%s', (name, [text, argument]) => {
		const schema = holderOf(name)[name](argument);
		const tool = toolOf(generate(z.object({ x: schema })));
		expect(schema.safeParse(text).success).toBe(true);
		expect(tool.inputSchema.required).toEqual(['x']);
		if (ONLY_READ[version].includes(name)) return;
		expect([text, WRONG].map((x) => accepts(tool, x))).toEqual([
			true,
			schema.safeParse(WRONG).success,
		]);
	});

	const tree = z.object({ children: z.array(z.lazy(() => tree)) });
	const tagged = (kind) => z.object({ kind: z.literal(kind), n: z.number() });

	test.each([
		['positive', z.number().positive(), 0.5, 0],
		['lt', z.number().int().lt(5), 4, 5],
		['multipleOf', z.number().multipleOf(0.5), 1.5, 1.2],
		['nullable', z.string().nullable(), null, 1],
		['enum', z.enum(['a', 'b']).describe('Which').default('a'), 'b', 'c'],
		['tuple', z.tuple([z.string(), z.number()]), ['a', 1], [1, 1]],
		['record', z.record(z.string().min(2), z.number()), { ab: 1 }, { ab: 'a' }],
		[
			'union',
			z.discriminatedUnion('kind', [tagged('a'), tagged('b')]),
			{ kind: 'b', n: 1 },
			{ kind: 'c', n: 1 },
		],
		['intersection', z.intersection(z.number().min(1), z.number().max(3)), 2, 4],
		['recursion', tree, { children: [{ children: [] }] }, { children: [{}] }],
		['list', z.array(z.boolean()).min(1).readonly(), [true], []],
	])('%s', (_name, schema, right, wrong) => {
		const tool = toolOf(generate(z.object({ x: schema })));
		expect([accepts(tool, right), accepts(tool, wrong), tool.warnings]).toEqual([true, false, []]);
	});
});

test("pydantic's condecimal(max_digits=5, decimal_places=2)", () => {
	const pattern = '^(?!^[-+.]*$)[+-]?0*(?:\\d{0,3}|(?=[\\d.]{1,6}0*$)\\d{0,3}\\.\\d{0,2}0*$)';
	const tool = toolWith({
		x: { anyOf: [{ type: 'number' }, { pattern, type: 'string' }], title: 'X' },
	});
	const texts = ['123.45', '.', '', '-1', '1234.5'];
	expect(texts.map((x) => accepts(tool, x))).toEqual(
		texts.map((x) => new RegExp(pattern, 'u').test(x)),
	);
});

test("OpenAPI's components, flags and documentation", () => {
	const tool = toolOf({
		type: 'object',
		required: null,
		properties: { x: { $ref: '#/components/schemas/Price' }, __comment: 'Only one so far' },
		components: {
			schemas: {
				Price: {
					type: 'number',
					nullable: true,
					minimum: 0,
					exclusiveMinimum: true,
					maximum: 9,
					exclusiveMaximum: false,
					xml: { name: 'p' },
					__comment: 'Net',
				},
			},
		},
	});
	expect([0, 0.5, 9, 10, null].map((x) => accepts(tool, x))).toEqual([
		false,
		true,
		true,
		false,
		true,
	]);
	expect(tool.warnings).toEqual([]);
});

describe.each([
	['zod 3', zod3, (schema) => zodToJsonSchema(schema, { target: 'openApi3' })],
	['zod 4', zod4, (schema) => zod4.toJSONSchema(schema, { target: 'openapi-3.0' })],
])('what %s writes for OpenAPI takes null', (_about, z, generate) => {
	test.each([
		['an enum', z.enum(['a', 'b']).nullable()],
		['an enum with a default', z.enum(['a', 'b']).nullable().default('b')],
		['a union', z.union([z.literal('a'), z.number().min(1)]).nullable()],
	])('in %s', (_kind, x) => {
		const tool = toolOf(generate(z.object({ x })));
		expect(validateArguments(tool, { x: null }).value).toEqual({ x: null });
		expect(['a', 'c'].map((value) => accepts(tool, value))).toEqual([true, false]);
	});
});

test('nullable beside one reference takes null, and beside a list leaves its items alone', () => {
	const nullable = { nullable: true, allOf: [{ $ref: '#/$defs/Name' }] };
	const tool = toolWith({ x: nullable }, { $defs: { Name: { type: 'string' } } });
	expect([null, 'a', 1].map((x) => accepts(tool, x))).toEqual([true, true, false]);
	const list = parseDescription('inputs: { x: { type: array, enum: [a], nullable: true } }');
	expect([null, ['a'], [null]].map((x) => accepts(list, x))).toEqual([true, true, false]);
});

test('a pattern that is too hard gives way to a format that is checked, and to no other', () => {
	const pattern = '^(.)\\1';
	const tool = toolWith({ x: { type: 'string', format: 'email', pattern } });
	expect([accepts(tool, 'ab@example.com'), accepts(tool, 'aa')]).toEqual([true, false]);
	expect(tool.warnings).toMatchObject([
		{ message: expect.stringMatching(/only the format "email"/) },
	]);
	for (const schema of [
		{ pattern },
		{ pattern, format: 'ulid' },
		{ pattern, format: 'password' },
		{ pattern: '[', format: 'email' },
	])
		expect(() => toolWith({ x: schema })).toThrow(/The pattern/);
});

test('optional is the opposite of required', () => {
	const inputs = { a: { type: 'int', optional: true }, b: { type: 'int', optional: false } };
	expect(parseDescription({ inputs }).inputSchema).toEqual({
		type: 'object',
		properties: { a: { type: 'integer' }, b: { type: 'integer' } },
		required: ['b'],
	});
	expect(toolWith(inputs).inputSchema.required).toEqual(['b']);
});

test('a schema may be JSON text', () => {
	const schema = { type: 'object', properties: { x: { type: 'integer' } } };
	expect(toolOf(JSON.stringify(schema)).inputSchema).toEqual(schema);
	expect(errorOf(() => toolOf('{"type":"objet"}'))).toMatchObject({
		line: 4,
		reason: expect.stringMatching(/objet/),
	});
});

describe('a bare JSON Schema is the input schema', () => {
	const schema = {
		type: 'object',
		properties: { x: { $ref: '#/$defs/n' } },
		required: ['x'],
		$defs: { n: { type: 'integer' } },
	};

	test.each([
		[{ ...schema, description: 'd', sensitive: ['x'] }],
		[`\`\`\`json\n${JSON.stringify({ description: 'd', ...schema })}\n\`\`\``],
		[
			"type: object\ndescription: d\nproperties:\n  x: { $ref: '#/$defs/n' }\nrequired: [x]\n$defs: { n: int }",
		],
	])('%j', (source) => {
		const { inputSchema, description, warnings } = parseDescription(source);
		expect([inputSchema, description, warnings]).toEqual([schema, 'd', []]);
	});

	test('also without a type or a description', () => {
		expect(parseDescription('properties:\n  x: int').inputSchema).toEqual({
			properties: { x: { type: 'integer' } },
		});
	});
});

const withLine = (line) => parseDescription(`inputs:\n  x:\n    type: string\n${line}`);

test.each([
	'annotations: { destructivHint: true }',
	'annotations: { readOnlyHint: perhaps }',
	'annotations: none',
	'localization: [es]',
	'tags: [{ a: 1 }]',
	'when_to_us: Always.',
	'    descripton: The name.',
	'    readOnly: perhaps',
	'    format: ulid',
])('%j changes no verdict, so it is a warning', (line) => {
	expect(withLine(line).warnings).toMatchObject([{ line: 4 }]);
});

test('a null annotation is none', () => {
	expect(withLine('annotations: { destructiveHint: null, readOnlyHint: true }')).toMatchObject({
		annotations: { readOnlyHint: true },
		warnings: [],
	});
});

test.each([
	'sensitiv: [x]',
	'    maxLenght: 3',
	'    maxLength: NaN',
	'    exclusiveMinimum: true',
	'    required:',
	'    optional: perhaps',
	'    optional: true\n    required: true',
	'    writeOnly: perhaps',
])('%j may change a verdict, so it is an error', (line) => {
	expect(errorOf(() => withLine(line)).line).toBe(4);
});

test('NaN in JSON is reported at its own line', () => {
	const json = JSON.stringify(
		{ inputSchema: { properties: { x: { maximum: 7 } } }, name: 't' },
		null,
		2,
	);
	expect(errorOf(() => parseDescription(json.replace('7', 'NaN')))).toMatchObject({
		line: 5,
		reason: expect.stringMatching(/NaN/),
	});
});

test.each([
	['zod/v4', early4],
	['zod 4', zod4],
])('what %s takes and its format refuses has a warning', (_version, z) => {
	for (const [schema, text] of [
		[z.iso.duration(), 'PT1.5S'],
		[z.iso.datetime({ local: true }), '2031-01-15T09:30:00'],
	]) {
		const tool = toolOf(z.toJSONSchema(z.object({ x: schema })));
		expect([text, accepts(tool, text) || tool.warnings.length > 0]).toEqual([text, true]);
	}
});
