const { validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const errorsOf = (schema, x, root) =>
	validateArguments(toolWith({ x: schema }, root), { x }).errors;

test.each([
	[{ type: 'integer', exclusiveMinimum: 2 }, 2, 'integer above 2', 'Send more than 2.', 3],
	[
		{ type: 'integer', maximum: 10, multipleOf: 4 },
		12,
		'integer of at most 10 in steps of 4',
		'Send at most 10.',
		undefined,
	],
	[{ type: 'integer' }, 2.5, 'integer', 'Send a whole number.', undefined],
	[{ type: 'boolean' }, 'yes', 'true or false', 'Send true or false, without quotes.', true],
	[
		{ type: 'string', maxLength: 2 },
		'abc',
		'string with at most 2 characters',
		'Send at most 2 characters.',
		undefined,
	],
	[
		{ type: 'string', format: 'email' },
		'a',
		'email address (such as name@example.com)',
		'Send an email address, such as name@example.com.',
		undefined,
	],
	[
		{ enum: ['in_progress', 'done'] },
		'in progress',
		'one of: in_progress, done',
		'Send "in_progress".',
		'in_progress',
	],
	[
		{ enum: ['cart', 'card'] },
		'carx',
		'one of: cart, card',
		'Send one of the allowed values.',
		undefined,
	],
	[
		{ type: 'array', uniqueItems: true },
		[
			{ a: 1, b: 2 },
			{ b: 2, a: 1 },
		],
		'list without repeats',
		'Remove the repeated items.',
		undefined,
	],
	[
		{ anyOf: [{ type: 'integer' }, { type: 'null' }] },
		'x',
		'integer or null',
		'Send an integer or null.',
		undefined,
	],
	[
		{ allOf: [{ pattern: '^a' }, { pattern: 'z$' }] },
		'ab',
		'string matching ^a',
		'Send text that matches z$.',
		undefined,
	],
	[
		{ enum: ['activate', 'pause'] },
		'deactivate',
		'one of: activate, pause',
		'Send one of the allowed values.',
		undefined,
	],
	[{ enum: ['asc', 'desc'] }, 'descending', 'one of: asc, desc', 'Send "desc".', 'desc'],
])('%j given %j', (schema, value, expected, solution, suggested_value) => {
	expect(errorsOf(schema, value)).toEqual([
		{ field: 'x', expected, received: expect.anything(), solution, suggested_value },
	]);
});

test('paths read like code, in the order of declaration', () => {
	const line = {
		type: 'object',
		properties: { sku: { type: 'string' }, qty: { type: 'integer', minimum: 1 } },
		required: ['sku'],
	};
	const errors = errorsOf({ type: 'array', items: line, maxItems: 1 }, [{ sku: 'a' }, { qty: 0 }]);
	expect(errors.map(({ field }) => field)).toEqual(['x', 'x[1].sku', 'x[1].qty']);
});

describe('a union', () => {
	const branch = (kind, name) => ({
		type: 'object',
		properties: { kind: { const: kind }, [name]: { type: 'integer' } },
		required: ['kind', name],
	});
	const union = { oneOf: [branch('card', 'last4'), branch('bank', 'account'), { type: 'string' }] };

	test('reports only its closest branch', () => {
		expect(errorsOf(union, { kind: 'bank' })).toMatchObject([{ field: 'x.account' }]);
		expect(errorsOf(union, { account: 1 })).toMatchObject([
			{ field: 'x.kind', expected: 'exactly "bank"' },
		]);
	});

	test('offers every tag when none fits', () => {
		expect(errorsOf(union, { kind: 'cash' })).toMatchObject([
			{ field: 'x.kind', expected: 'one of: card, bank' },
		]);
	});
});

test('conditions at the root are enforced, and name the input', () => {
	const tool = toolWith(
		{ a: { type: 'string' }, b: { type: 'integer' }, c: {} },
		{ if: { required: ['a'] }, then: { required: ['b'] }, dependentRequired: { c: ['a'] } },
	);
	expect(validateArguments(tool, { a: 'x' }).errors).toMatchObject([
		{ field: 'b', expected: 'integer' },
	]);
	expect(validateArguments(tool, { c: 1 }).errors[0].solution).toBe(
		'a is required when c is sent. Send a string.',
	);
});

test('unevaluatedProperties sees through a reference', () => {
	const root = { $defs: { base: { properties: { a: { type: 'integer' } } } } };
	const schema = { $ref: '#/$defs/base', unevaluatedProperties: false };
	expect(errorsOf(schema, { a: 1 }, root)).toBeUndefined();
	expect(errorsOf(schema, { a: 1, stranger: 2 }, root)).toMatchObject([{ field: 'x.stranger' }]);
});

describe('a sensitive value never shows', () => {
	const SECRET = 'hunter2-hunter2';
	const short = { type: 'string', maxLength: 3 };
	const tool = toolWith(
		{
			pin: short,
			userPassword: short,
			code: { ...short, format: 'password' },
			answer: { enum: [`${SECRET}!`.toUpperCase().slice(0, 3), 'other'] },
			note: short,
			login: { type: 'object', properties: { api_key: short } },
			count: { type: 'integer' },
		},
		{},
		{ sensitive: ['pin', 'answer'] },
	);

	test.each([
		[{ pin: SECRET }],
		[{ userPassword: SECRET }],
		[{ code: SECRET }],
		[{ answer: SECRET }],
		[{ user_pasword: SECRET }],
		[{ pin: 'abc', PIN: SECRET }],
		[{ pin: SECRET, note: `my pin is ${SECRET}` }],
		[{ login: { api_key: SECRET } }],
		[{ login: `{"api_key": "${SECRET}"` }],
		[{ count: { token: SECRET } }],
		[{ count: `postgres://me:${SECRET}@db/x` }],
		[{ count: `Bearer ${SECRET}` }],
		[{ count: [{ token: SECRET }] }],
		[`{"pin": "${SECRET}"`],
	])('%j', (args) => {
		const result = validateArguments(tool, args);
		expect(result.valid).toBe(false);
		expect(JSON.stringify(result)).not.toContain('hunter2');
	});

	test('and gets no suggestion, which would tell how near it was', () => {
		expect(validateArguments(tool, { answer: 'othre' }).errors).toEqual([
			{
				field: 'answer',
				expected: 'one of: HUN, other',
				received: '[hidden]',
				solution: 'Send one of: HUN, other.',
			},
		]);
	});

	test('while max_tokens is an ordinary input', () => {
		expect(
			validateArguments(toolWith({ max_tokens: { maximum: 5 } }), { max_tokens: 9 }).errors[0]
				.received,
		).toBe(9);
	});
});

test.each([
	[{ type: 'integer' }, 'such as [1, 2]'],
	[{ type: 'string' }, 'such as ["a", "b"]'],
	[{ enum: ['red', 'blue', 'green'] }, 'such as ["red", "blue"]'],
	[{ type: 'string', format: 'date' }, 'such as ["2031-01-15"]'],
	[{ type: 'object' }, 'not text'],
])('the example for a list of %j fits its items', (items, ending) => {
	const tool = toolWith({ x: { type: 'array', items } });
	const [{ solution }] = validateArguments(tool, { x: '100,200' }, { repair: false }).errors;
	expect(solution).toBe(`Send a JSON list, ${ending}.`);
});
