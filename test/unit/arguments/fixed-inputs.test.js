const { parseDescription, validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const inner = { tenant: 'X', n: 2 };
const CALLS = [
	inner,
	{ params: inner },
	{ tenant: 'X', params: inner },
	{ params: { n: null, params: inner } },
	{ params: JSON.stringify({ params: { Tenant: 'X', n: 2 } }) },
];

test.each([['A'], [''], [null], ['null']])('no wrapper replaces the fixed value %j', (tenant) => {
	const tool = toolWith({ tenant: { type: ['string', 'null'] }, n: { type: 'integer' } });
	const values = CALLS.map((args) => validateArguments(tool, args, { fixedInputs: { tenant } }))
		.filter(({ valid }) => valid)
		.map(({ value }) => value.tenant);
	expect(new Set(values)).toEqual(new Set([tenant]));
});

test("an optional input that is fixed to null gets its default, not the caller's value", () => {
	const tool = toolWith({ tenant: { type: 'string', default: 'none' }, n: { type: 'integer' } });
	expect(validateArguments(tool, inner, { fixedInputs: { tenant: null } }).value).toEqual({
		tenant: 'none',
		n: 2,
	});
});

test.each([{ required: false }, { default: 'main' }])(
	'minLength stops an empty fixed value of an input with %j',
	(optional) => {
		const tool = parseDescription({
			description: 'd',
			inputs: [{ name: 'tenant', type: 'string', minLength: 1, ...optional }],
		});
		const check = (tenant) => validateArguments(tool, {}, { fixedInputs: { tenant } });
		expect(check('')).toMatchObject({ valid: false, errors: [{ field: 'tenant' }] });
		expect(check('a').value).toEqual({ tenant: 'a' });
	},
);

test.each([
	[{ field: 'budget', gte: 'amount' }, 100, { amount: 101 }, { amount: 100 }],
	[{ field: 'budget', lt: 'amount' }, 100, { amount: 100 }, { amount: 101 }],
	[{ at_least_one_of: ['budget', 'amount'] }, null, {}, { amount: 1 }],
])(
	'a call that breaks %j is told of its own input, not the fixed one',
	(rule, budget, bad, good) => {
		const number = { type: ['number', 'null'] };
		const tool = toolWith({ budget: number, amount: number }, {}, { rules: [rule] });
		const check = (args) => validateArguments(tool, args, { fixedInputs: { budget } });
		expect(check(bad).errors).toMatchObject([{ field: 'amount' }]);
		expect(check(good).valid).toBe(true);
	},
);
