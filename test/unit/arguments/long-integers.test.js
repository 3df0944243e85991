const { validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const DIGITS = '1234567890123456789';
const ROUNDED = Number(DIGITS);
const integer = { type: 'integer' };
const run = (schema, x, options) =>
	validateArguments(toolWith({ x: schema }, { required: ['x'] }), { x }, options);

test.each([
	[integer, DIGITS, 'x'],
	[integer, '1,234,567,890,123,456,789', 'x'],
	[integer, ROUNDED, 'x'],
	[integer, -(2 ** 53), 'x'],
	[integer, '1e30', 'x'],
	[{ ...integer, maximum: 5 }, ROUNDED, 'x'],
	[{ type: 'number' }, DIGITS, 'x'],
	[{ type: 'number' }, ROUNDED, 'x'],
	[{ anyOf: [integer, { type: 'null' }] }, DIGITS, 'x'],
	[
		{ type: 'array', items: { properties: { id: integer } } },
		[{ id: 1 }, { id: ROUNDED }],
		'x[1].id',
	],
])('%j refuses %j, and leads to no other number', (schema, x, field) => {
	const { errors } = run(schema, x);
	expect(errors).toMatchObject([{ field, solution: expect.stringMatching(/Do not round/) }]);
	expect(errors[0]).not.toHaveProperty('suggested_value');
	expect(JSON.stringify(errors)).not.toContain(String(ROUNDED));
});

test.each([
	[{ type: 'string' }, ROUNDED],
	[{ type: ['integer', 'string'] }, ROUNDED],
	[{ type: 'object' }, { deep: [ROUNDED] }],
])('%j asks for the digits as text', (schema, x) => {
	expect(run(schema, x).errors).toMatchObject([
		{ solution: 'Send the original digits as text, in quotes.' },
	]);
});

test('a rounded integer is refused with repair off, too', () => {
	expect(run(integer, ROUNDED, { repair: false }).valid).toBe(false);
});

test.each([
	[integer, Number.MAX_SAFE_INTEGER],
	[{ type: ['integer', 'string'] }, DIGITS],
	[{ type: 'number' }, 6.02214076e23],
	[{ type: 'number' }, 9.46e17],
])('%j takes %j', (schema, x) => {
	expect(run(schema, x).value).toEqual({ x });
});

test("the author's own long default does not fail a call", () => {
	expect(validateArguments(toolWith({ x: { ...integer, default: 2 ** 63 } }), {}).valid).toBe(true);
});
