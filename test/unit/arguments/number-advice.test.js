const { parseDescription, validateArguments } = require('../../../core');

test.each([
	['{ type: number }', 'Send a JSON number such as 1500.5, without quotes, units or separators.'],
	[
		'{ type: number, maximum: 50 }',
		'Send a JSON number of at most 50, without quotes, units or separators.',
	],
	[
		'{ type: int, minimum: 1, maximum: 8 }',
		'Send a JSON integer from 1 to 8, without quotes, units or separators.',
	],
])('the advice for a word in place of %s fits its bounds', (input, solution) => {
	const tool = parseDescription(`description: d\ninputs: { n: ${input} }`);
	expect(validateArguments(tool, { n: 'many' }).errors).toMatchObject([{ solution }]);
});

describe('a tool that may write asks the user', () => {
	const ASK = /Do not send another value on your own: tell the user, and ask what to do\.$/;
	const faultOf = (description, args, asksUser = true) =>
		validateArguments(parseDescription(`description: d\n${description}`), args, { asksUser })
			.errors[0];

	test.each([
		['{ type: number, maximum: 500 }', 900, /^The most .* 500\./],
		['{ type: number, maximum: 500 }', '900', /500/],
		['{ type: number, minimum: 10 }', 5, /^The least .* 10\./],
		['{ type: number, exclusiveMaximum: 5 }', 5, /below 5/],
		['{ type: number, multipleOf: 5 }', 7, /5/],
		['{ type: integer }', 2.5, /integer/],
		['{ type: integer, enum: [10, 20] }', 15, /10.*20/],
		['{ type: array, items: { type: string }, maxItems: 1 }', ['a', 'b'], /1/],
	])('%s with %j', (input, n, bound) => {
		const fault = faultOf(`inputs: { n: ${input} }`, { n });
		expect(fault.solution).toMatch(bound);
		expect(fault.solution).toMatch(ASK);
		expect(fault).not.toHaveProperty('suggested_value');
	});

	test('a date that breaks a rule', () => {
		const description = `inputs: { day: date }\nrules: [{ field: day, gt: today }]`;
		expect(faultOf(description, { day: '2020-01-01' }).solution).toMatch(ASK);
	});

	test("an author's advice replaces ours", () => {
		const description = 'inputs: { n: { type: number, maximum: 5, solution: Call a manager. } }';
		expect(faultOf(description, { n: 9 }).solution).toBe(
			'The most that this tool takes is 5. Call a manager.',
		);
	});

	test.each([
		['a tool that reads', 'effect: reads\ninputs: { n: { type: number, maximum: 5 } }', 9, true, 5],
		['a released version', 'inputs: { n: { type: number, maximum: 5 } }', 9, false, 5],
		['a misspelt choice', 'inputs: { n: { enum: [terrace, inside] } }', 'terace', true, 'terrace'],
		['an object for a text', 'inputs: { n: string }', { text: 'Hi' }, true, 'Hi'],
	])('%s still gets a suggestion', (_, description, n, asksUser, suggested) => {
		expect(faultOf(description, { n }, asksUser).suggested_value).toBe(suggested);
	});
});
