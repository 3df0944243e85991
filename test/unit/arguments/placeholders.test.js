const { validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const id = { type: 'integer', minimum: 1 };
const address = {
	type: 'object',
	properties: { zip: { type: 'string' }, city: { type: 'string' }, country: { default: 'US' } },
	required: ['zip'],
};

test.each([
	[id, 0],
	[id, '0'],
	[id, -1],
	[{ anyOf: [id, { type: 'null' }] }, 0],
	[{ type: 'array', minItems: 1 }, []],
	[{ type: 'array', items: id }, [0]],
	[{ type: 'array', items: id }, 0],
	[
		{ type: 'object', properties: { id, name: { type: 'string' } } },
		{ id: 0, name: '' },
	],
	[{ type: 'string' }, {}],
	[{ type: 'string', format: 'email' }, 'N/A'],
	[{ enum: ['standard', 'express'], default: 'standard' }, 'None'],
	[address, {}],
	[address, '{}'],
	[address, { zip: null, city: null }],
])('an optional %j given %j may be left out, and gets no suggestion', (schema, x) => {
	expect(validateArguments(toolWith({ x: schema }), { x }).errors).toEqual([
		{
			field: 'x',
			expected: expect.any(String),
			received: expect.anything(),
			solution: 'x is optional: leave it out if you have no value for it. Do not make one up.',
		},
	]);
});

test('a zero beside a real value is an ordinary fault', () => {
	const tool = toolWith({ x: { type: 'array', items: id } });
	expect(validateArguments(tool, { x: [7, 0] }).errors).toMatchObject([{ field: 'x[1]' }]);
});

test('a required input is never said to be optional, also under a condition', () => {
	const condition = { if: true, then: { properties: { x: id } } };
	for (const tool of [
		toolWith({ x: id }, { required: ['x'] }),
		toolWith({ x: {} }, { required: ['x'], ...condition }),
	])
		expect(validateArguments(tool, { x: 0 }).errors).toMatchObject([
			{ solution: 'Send at least 1.' },
		]);
});

test("Python's None leaves an optional input out", () => {
	const tool = toolWith({ a: id, b: { type: ['integer', 'null'] }, c: { type: 'string' } });
	expect(validateArguments(tool, { a: 'None', b: 'None', c: 'None' }).value).toEqual({
		b: null,
		c: 'None',
	});
});
