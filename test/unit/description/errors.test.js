const { parseDescription } = require('../../../core');
const { fc } = require('../../support/arbitraries');
const { errorOf } = require('../../support/tools');

/** The first of `lines` is line 4. */
const errorIn = (lines, rest = '') =>
	errorOf(() =>
		parseDescription(
			`description: d\nhow_to_use:\n  inputs:\n${lines.replace(/^/gm, '    ')}\n${rest}`,
		),
	);

test('the message quotes the line, and the reason does not', () => {
	expect(errorIn('- name: a\n  type: intger')).toMatchObject({
		message:
			'Line 5, column 7: Unknown type "intger". Did you mean "integer"? The line reads: type: intger',
		reason: 'Unknown type "intger". Did you mean "integer"?',
		line: 5,
		column: 7,
	});
});

test('a long line is quoted from the place on, and clipped', () => {
	const text = 'word '.repeat(100);
	const json = JSON.stringify({
		description: text,
		inputs: { a: { type: 'intger', description: text } },
	});
	const { quote } = errorOf(() => parseDescription(json));
	expect(quote).toMatch(/^… "type":"intger".*…$/);
	expect(quote.length).toBeLessThanOrEqual(120);
});

test('a fault of the whole text quotes nothing', () => {
	expect(errorOf(() => parseDescription('Finds a thing.')).message).not.toContain('Finds');
});

test.each([
	['- { name: password, type: strng, default: hunter2 }'],
	['- { name: pin, type: strng, examples: [a, hunter2] }', 'sensitive: [pin]'],
	['- name: api_key\n  type: string\n  defualt: hunter2'],
	['- name: api_key\n  type: string\n  default hunter2\n  x: 1'],
	['pin: string', 'sensitive: [pin]\nexamples:\n  - input_values:\n      a: 1\n     pin: hunter2'],
	['- { name: a, type: strng, default: "Bearer hunter2-hunter2" }'],
	['- { name: a, type: strng, default: "postgres://me:hunter2@db" }'],
	['- { name: a, type: strng, default: hunter2aB3dE6gH9jK2mN5pQ8sT }'],
])('a secret in %j is not quoted', (...text) => {
	const { message } = errorIn(...text);
	expect(message).toMatch(/The line reads: .*\[hidden\]/);
	expect(message).not.toContain('hunter2');
});

test('beside a secret, the slip is still quoted', () => {
	expect(
		errorIn('- { name: pin, type: strng, maxLenght: 4, default: 1234 }', 'sensitive: [pin]').quote,
	).toBe('- { name: pin, type: strng, maxLenght: 4, default: [hidden] }');
});

test.each([
	['- name: a\n type: int', /line it up|indentation/],
	['- { name: a, type: "int }', /quote is opened/],
	['- { name: a, type: int', /bracket is opened/],
	['- { name: a,, type: int }', /comma too many/],
	['- { name: "a" type: int }', /commas/],
	['- name: @a', /needs quotes/],
	['- name: "a" b', /after a closing quote/],
])('%j is explained plainly', (lines, reason) => {
	expect(errorIn(lines).reason).toMatch(reason);
});

test("no message has the YAML library's own words", () => {
	const text =
		'description: d\ninputs:\n  - name: a\n    type: int\n  - { name: b, enum: [x, "y"] }\n';
	const noise = fc.constantFrom(...' \t\n:-#"\'[]{},&*!|>?%@', '? ', '\n%', '!!map ');
	const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(2), noise), {
		minLength: 1,
		maxLength: 3,
	});
	const reasons = fc.sample(edits).flatMap((list) => {
		try {
			parseDescription(
				list.reduce((rest, [at, cut, add]) => rest.slice(0, at) + add + rest.slice(at + cut), text),
			);
			return [];
		} catch (error) {
			return error.reason;
		}
	});
	expect(reasons.length).toBeGreaterThan(100);
	expect(
		reasons.filter((reason) =>
			/scalar|indicator|token|implicit|flow|sequence|anchor|node/i.test(reason),
		),
	).toEqual([]);
});

test.each([
	[{ type: 'function', function: { name: 'f', parameters: {} } }, /OpenAI's format/],
	[{ foo: 1 }, /not an ATDF description/],
])('%j is not told that it lacks inputs', (object, message) => {
	for (const given of [object, JSON.stringify(object)])
		expect(() => parseDescription(given)).toThrow(message);
});
