const { parseDescription, validateArguments } = require('../../../core');

const toolOf = (properties, more) =>
	parseDescription({ inputSchema: { type: 'object', properties, ...more } });

const OBJECT = { type: 'object', minProperties: 1, additionalProperties: true };
const BROKEN = [
	'{"a": 1',
	' {a: 1',
	'"{\\"a\\": 1',
	'"a": 1}',
	"'a': 1",
	'"a"]',
	'[1',
	'```{"a": 1}',
];

describe.each([
	["$fromAI's json", { anyOf: [OBJECT, { type: 'array', minItems: 1 }] }],
	['an object or a list', { type: ['object', 'array'] }],
])('an input that takes %s', (_name, payload) => {
	const check = (value) =>
		validateArguments(toolOf({ payload }, { required: ['payload'] }), { payload: value });

	test.each([...BROKEN, 'hello', 'a=1', 5, true])('refuses %j', (value) => {
		expect(check(value).errors).toMatchObject([{ field: 'payload' }]);
	});

	test.each([[{ a: 1 }], [[1]]])('reads %j from text', (payload) => {
		expect(check(JSON.stringify(payload)).value).toEqual({ payload });
	});
});

test.each(BROKEN)('%j is not one item of a list', (tags) => {
	for (const items of [{}, { type: 'string' }])
		expect(validateArguments(toolOf({ tags: { type: 'array', items } }), { tags }).valid).toBe(
			false,
		);
});

describe.each([
	['Unknown Fields', toolOf({}), { unknownFields: 'reject' }, {}],
	['its schema', toolOf({}, { additionalProperties: false }), {}, {}],
	[
		'Unknown Fields, with only a fixed input',
		toolOf({ id: {} }),
		{ unknownFields: 'reject', fixedInputs: { id: 1 } },
		{ id: 1 },
	],
])('a tool without inputs that refuses other keys by %s', (_name, tool, options, value) => {
	test.each([
		{ input: '' },
		{ query: null },
		{ '': ' ' },
		{ args: [], kwargs: {} },
		{ input: '{}' },
	])('drops the placeholder in %j', (args) => {
		expect(validateArguments(tool, args, options)).toMatchObject({ valid: true });
		expect(validateArguments(tool, args, options).value).toEqual(value);
		expect(validateArguments(tool, args, { ...options, repair: false }).valid).toBe(false);
	});

	test.each([{ input: 'all' }, { limit: 0 }, { dry_run: false }])('refuses %j', (args) => {
		expect(validateArguments(tool, args, options).valid).toBe(false);
	});
});

test('a tool with inputs still refuses an empty key that it does not have', () => {
	const options = { unknownFields: 'reject' };
	expect(validateArguments(toolOf({ id: {} }), { note: '' }, options).valid).toBe(false);
});
