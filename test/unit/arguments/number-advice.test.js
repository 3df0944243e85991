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
