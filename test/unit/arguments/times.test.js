const { parseDescription, validateArguments } = require('../../../core');

const run = (input, x, { rest, ...options } = {}) =>
	validateArguments(
		parseDescription({ description: 'd', inputs: { x: input }, ...rest }),
		{ x },
		options,
	);
const timeZone = 'America/Chicago';

test.each([
	['time', '19:30', '19:30:00'],
	['time', '7:30 PM', '19:30:00'],
	['time', '12 a.m.', '00:00:00'],
	['time', '07:30', '07:30:00'],
	['time', '19:30:00Z', '19:30:00Z'],
	['time', '7:30', undefined],
	['time', '19', undefined],
	['time', '19:30 pm', undefined],
	['time', '19:61', undefined],
	[{ type: 'string', format: 'time' }, '19:30', undefined],
	[{ type: 'string', format: 'time' }, '7:30 pm UTC', '19:30:00Z'],
	['url', 'https://example.org/wiki/Köln', 'https://example.org/wiki/K%C3%B6ln'],
	[
		'url',
		'https://köln.example:8080/a%20b?q[]=東',
		'https://xn--kln-sna.example:8080/a%20b?q%5B%5D=%E6%9D%B1',
	],
	['url', 'https://example.org/a and more', undefined],
	['url', 'https://example.org/{id}/ö', undefined],
	['url', 'https://e.org\\ö', undefined],
	['url', 'https://a@ö@e.org', undefined],
	['url', 'example.org/Köln', undefined],
	['url', 'https://example.org/\ud800', undefined],
])('%j given %j', (input, sent, value) => {
	expect(run(input, sent).value?.x).toBe(value);
});

describe('a date and time without a zone', () => {
	test("is refused with the workflow's zone, and the same time in it", () => {
		expect(run('datetime', '2031-03-04T15:00:00', { timeZone }).errors).toMatchObject([
			{ solution: expect.stringContaining(timeZone), suggested_value: '2031-03-04T15:00:00-06:00' },
		]);
	});

	test('gets no suggestion where no zone is known', () => {
		const [error] = run('datetime', '2031-03-04T15:00:00').errors;
		expect([error.solution, error.suggested_value]).toEqual([
			expect.stringMatching(/user's time zone/),
			undefined,
		]);
	});

	test.each([
		['workflow', '2031-03-04T15:00:00', '2031-03-04T15:00:00-06:00'],
		['workflow', 'July 4, 2031 at 3 pm', '2031-07-04T15:00:00-05:00'],
		['workflow', '2031-03-09T03:00', '2031-03-09T03:00:00-05:00'],
		['workflow', '2031-03-04T15:00:00+01:00', '2031-03-04T15:00:00+01:00'],
		['Asia/Kolkata', '2031-03-04 15:00', '2031-03-04T15:00:00+05:30'],
		['UTC', '2031-03-04 15:00', '2031-03-04T15:00:00Z'],
		['workflow', '2031-03-04', undefined],
		['workflow', '03/04/2031 15:00', undefined],
	])('with time_zone %s, %s', (time_zone, sent, value) => {
		expect(run('datetime', sent, { timeZone, rest: { time_zone } }).value?.x).toBe(value);
	});

	test.each([
		['2031-03-09T02:30:00', /skip this time in America.Chicago/],
		['2031-03-04', /^The time is missing.*09:30:00-06:00 in America.Chicago/],
		['2031-03-04T15:00:00 EST', /abbreviation.*09:30:00-06:00 in America.Chicago/],
		['tomorrow', /^Send a date and time.*09:30:00-06:00 in America.Chicago/],
		['2031-03-04 7:30', /morning or evening/],
		['2031-11-02T01:30:00', /-05:00 for the first or -06:00 for the second/],
	])('%s is refused even so', (sent, solution) => {
		const [error] = run('datetime', sent, { timeZone, rest: { time_zone: 'workflow' } }).errors;
		expect([error.solution, error.suggested_value]).toEqual([
			expect.stringMatching(solution),
			undefined,
		]);
	});
});
