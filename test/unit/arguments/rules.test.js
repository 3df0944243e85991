const { validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const any = {};
const check = (rules, args, options, properties = { a: any, b: any, c: { type: 'integer' } }) =>
	validateArguments(toolWith(properties, {}, { rules }), args, options);

beforeAll(() => jest.useFakeTimers({ now: new Date('2031-01-15T23:30:00Z') }));
afterAll(() => jest.useRealTimers());

test.each([
	[10, 'gt', 9, true],
	['10', 'gt', '9', true],
	[1, 'gt', 1, false],
	[1, 'gte', 1, true],
	[1, 'lt', 1, false],
	[1, 'lte', 1, true],
	['x', 'eq', 'x', true],
	['007', 'eq', '7', false],
	[true, 'ne', false, true],
	['2031-01-15T12:00:00+02:00', 'eq', '2031-01-15T10:00:00Z', true],
	['2031-01-15 12:00:00+02', 'lt', '2031-01-15t11:00:00z', true],
	['2031-01-16', 'gt', '2031-01-15T23:00:00Z', true],
	['10:00', 'gt', '09:30', true],
	['soon', 'gt', '2031-01-15', false],
	['2031-02-30', 'gt', '2031-01-15', false],
	[5, 'gt', '2031-01-15', false],
])('%j %s %j is %s', (a, operator, b, holds) => {
	expect(check([{ field: 'a', [operator]: 'b' }], { a, b }).valid).toBe(holds);
});

test.each([
	['UTC', '2031-01-15', true],
	['Asia/Tokyo', '2031-01-15', false],
	['Asia/Tokyo', '2031-01-15T15:00:00Z', true],
	['Asia/Tokyo', '2031-01-15T14:59:00Z', false],
	['America/St_Johns', '2031-01-15T03:30:00Z', true],
	['America/St_Johns', '2031-01-15T03:29:00Z', false],
])('in %s, %s is today or later: %s', (timeZone, a, holds) => {
	expect(check([{ field: 'a', gte: 'today' }], { a }, { timeZone }).valid).toBe(holds);
});

test('any time of today is today', () => {
	expect(
		['lte', 'eq', 'gt'].map(
			(operator) =>
				check([{ field: 'a', [operator]: 'today' }], { a: '2031-01-15T12:00:00Z' }).valid,
		),
	).toEqual([true, true, false]);
});

test('a rule on the clock tells the time', () => {
	expect(
		check([{ field: 'a', gte: 'now' }], { a: '2031-01-15T23:29:00Z' }).errors[0].expected,
	).toBe('not before now (2031-01-15T23:30:00Z)');
});

test('absent and faulty inputs are skipped', () => {
	const rules = [{ field: 'a', gt: 'c' }];
	expect(check(rules, { a: 1 }).valid).toBe(true);
	expect(check(rules, { a: 1, c: 2.5 }).errors).toMatchObject([{ field: 'c' }]);
});

test("a rule's code and message lead only when nothing else is wrong", () => {
	const rules = [{ field: 'a', gt: 'b', code: 'bad range', message: 'Too small.' }];
	expect(check(rules, { a: 1, b: 2 })).toMatchObject({ code: 'BAD_RANGE', message: 'Too small.' });
	expect(check(rules, { a: 1, b: 2, c: 'x' })).toMatchObject({
		code: 'VALIDATION_ERROR',
		errors: [{ field: 'a' }, { field: 'c' }],
	});
});

test('two broken rules on one field make one entry', () => {
	expect(check([{ field: 'a', gt: 'b', lt: 0 }], { a: 1, b: 2 })).toMatchObject({
		errorCount: 1,
		errors: [{ expected: 'greater than b' }],
	});
});

test('at_least_one_of takes false and 0, but not blank', () => {
	const rules = [{ at_least_one_of: ['a', 'b'] }];
	expect(
		[{ b: false }, { a: 0 }, { a: ' ', b: [] }, {}].map((args) => check(rules, args).valid),
	).toEqual([true, true, false, false]);
});

test('rules reach nested inputs', () => {
	const properties = { stay: { properties: { from: any, to: any } } };
	expect(
		check([{ field: 'stay.to', gt: 'stay.from' }], { stay: { from: 2, to: 1 } }, {}, properties)
			.errors,
	).toMatchObject([{ field: 'stay.to' }]);
});
