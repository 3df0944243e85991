const { compilePattern, patternProblem } = require('../../../core/schema/pattern');
const { fc } = require('../../support/arbitraries');

function javaScript(source) {
	try {
		return new RegExp(source, 'u');
	} catch {
		return new RegExp(source);
	}
}

test.each([
	['^[\\S]+$', ['a', '\u00a0', '\ufeff', '\x85']],
	['^[^\\S\\n]$', ['\u2003', '\n', 'a']],
	['^(?=a)?b$', ['b', 'ab']],
	['^(?!a)*a$', ['a', 'b']],
	['a(?=b)', ['ab', 'ac']],
	['^(?=.*\\d)(?:a|1)+(?<!a)$', ['a1', '1a', 'aa']],
	['^[A-Z]{2}(?!00|01)\\d{2}$', ['DE00', 'DE89']],
	['^\\p{Letter}\\P{Lu}[^\\p{Nd}]$', ['éaa', 'éAa', 'éa٣']],
	['^[^]$|^a[]', ['\n', 'ab']],
	['^\\-.$', ['-a', '-😀']],
	['^\\-..$', ['-😀']],
	['^a{,2}$', ['a', 'a{,2}']],
	['^\\cJ\\0[\\b]$', ['\n\0\b', 'cJ']],
])("%s has JavaScript's verdict", (source, texts) => {
	const pattern = compilePattern(source);
	expect(texts.map((text) => pattern.test(text))).toEqual(
		texts.map((text) => javaScript(source).test(text)),
	);
});

test('needless escapes beside a property do not turn it into letters', () => {
	const pattern = compilePattern("^[\\p{L}\\'\\s-.]+$");
	expect(["d'É-a.", '{}'].map((text) => pattern.test(text))).toEqual([true, false]);
});

test.each([
	['\\Aa\\z', /letter A/],
	['^[[:alpha:]]+$', /POSIX/],
	['\\p{Leter}', /not a regular expression/],
	['(?<a>.)\\k<a>', /backreference/],
	['(?<=a)b(?=c)', /mixes/],
	['a{1001}', /1000 times/],
])('%s is an error', (source, message) => {
	expect(patternProblem(source).message).toMatch(message);
});

test('a lookahead in the middle does not backtrack', () => {
	expect(compilePattern('^x(?=(a+)+$)').test(`x${'a'.repeat(5000)}!`)).toBe(false);
});

const ATOMS =
	String.raw`a a b b 1 - é 😀 . \d \D \w \W \s \S \n \- \u00a0 [ab] [^a] [\S] [^\S] [\s\d] [^\W1] [\D-] [] [^] [a-é] [😀b]`.split(
		' ',
	);
const QUANTIFIERS = ['', '', '', '', '?', '*', '+', '*?', '{2}', '{0,2}', '{1,}'];
const { alternatives } = fc.letrec((tie) => ({
	group: fc
		.tuple(fc.constantFrom('(', '(?:', '(?=', '(?!', '(?<=', '(?<!'), tie('alternatives'))
		.map(([open, inner]) => `${open}${inner})`),
	term: fc.oneof(
		{ maxDepth: 3 },
		{ weight: 5, arbitrary: fc.tuple(fc.constantFrom(...ATOMS), fc.constantFrom(...QUANTIFIERS)) },
		{ weight: 1, arbitrary: fc.tuple(fc.constantFrom('^', '$', '\\b', '\\B')) },
		{ weight: 2, arbitrary: fc.tuple(tie('group'), fc.constantFrom('', '', '', '?', '*')) },
	),
	sequence: fc.array(tie('term'), { maxLength: 3 }).map((terms) => terms.flat().join('')),
	alternatives: fc
		.array(tie('sequence'), { minLength: 1, maxLength: 2 })
		.map((options) => options.join('|')),
}));
const sources = fc
	.tuple(fc.constantFrom('', '^'), alternatives, fc.constantFrom('', '$'))
	.map((parts) => parts.join(''));
const text = fc.string({ unit: fc.constantFrom(...'aabb1- \n\r\u00a0\u2028é😀'), maxLength: 4 });

/** V8 also tries between the halves of a surrogate pair, which the standard forbids with the `u` flag. */
function standardVerdict(regex, sample) {
	if (!regex.unicode) return regex.test(sample);
	return new RegExp(`^[^]*?(?:${regex.source})`, 'u').test(sample);
}

test("any pattern has JavaScript's verdict, or is an error", () => {
	const { numRuns } = fc.readConfigureGlobal();
	let compared = 0;
	fc.assert(
		fc.property(sources, fc.array(text, { minLength: 10 }), (source, samples) => {
			if (patternProblem(source)) return;
			compared++;
			const [ours, theirs] = [compilePattern(source), javaScript(source)];
			expect(samples.map((sample) => ours.test(sample))).toEqual(
				samples.map((sample) => standardVerdict(theirs, sample)),
			);
		}),
		{ numRuns: 3 * numRuns },
	);
	expect(compared).toBeGreaterThan(numRuns);
});
