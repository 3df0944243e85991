// Inputs that would hang a careless implementation. The benchmark times them; here they must end with the right answer.
const {
	formatEnvelope,
	parseDescription,
	validateArguments,
	validationError,
} = require('../../../core');
const { toolWith } = require('../../support/tools');

const nested = (depth, leaf = 1) => (depth === 0 ? leaf : { x: nested(depth - 1, leaf) });
const open = toolWith({ x: { type: ['object', 'string'] } });

test('depth 64 passes and 65 does not, also as a cycle or inside JSON text', () => {
	const cycle = {};
	cycle.x = cycle;
	expect(validateArguments(open, nested(64)).valid).toBe(true);
	for (const args of [nested(65), cycle])
		expect(validateArguments(open, args).code).toBe('INPUT_TOO_LARGE');
	const text = '['.repeat(100_000) + ']'.repeat(100_000);
	expect(validateArguments(toolWith({ x: { type: 'array' } }), { x: text }).code).toBe(
		'INPUT_TOO_LARGE',
	);
});

test('16 MB is counted in bytes of JSON', () => {
	const room = 16 * 1024 * 1024 - '{"x":""}'.length;
	expect(validateArguments(open, { x: 'a'.repeat(room) }).valid).toBe(true);
	expect(validateArguments(open, { x: 'a'.repeat(room + 1) }).code).toBe('INPUT_TOO_LARGE');
	expect(validateArguments(open, { x: 'é'.repeat(room / 2 + 1) }).code).toBe('INPUT_TOO_LARGE');
});

test.each(['^(a+)+$', '^(?=(a|aa)+$).*$', '(a*)*b'])(
	'the pattern %s does not backtrack',
	(pattern) => {
		expect(
			validateArguments(toolWith({ x: { pattern } }), { x: `${'a'.repeat(5000)}!` }).valid,
		).toBe(false);
	},
);

test.each([
	['^(?=.*[A-Z])(?!.*\\s)(?=.*\\d).{8,}$', ['Passw0rd', 'password1', 'Pass w0rd', 'Pa0']],
	['(?<!\\$)\\b\\d+', ['$5', 'a 5']],
	['^\\s.\\S$', ['\u00a0ab', ' \rb', ' a\u2003']],
	['^[\\s.]+$', ['. \u3000', 'a']],
	['^\\p{Script=Greek}\\u00e9$', ['αé', 'aé']],
	['^a$', ['a', 'a\n']],
])('the pattern %s means what it does in JavaScript', (pattern, texts) => {
	const tool = toolWith({ x: { pattern } });
	expect(texts.map((x) => validateArguments(tool, { x }).valid)).toEqual(
		texts.map((x) => new RegExp(pattern, 'u').test(x)),
	);
});

test.each([
	['uri', `data:text/plain;base64,${'a'.repeat(12e6)}`, true],
	['uri', `data:text/plain;base64,${'a'.repeat(12e6)} `, false],
	['byte', `${'a'.repeat(12e6)}aa==`, true],
	['email', `${'a.'.repeat(6e6)}a@example.com`, false],
])('the format %s takes megabytes', (...[format, x, valid]) => {
	expect(validateArguments(toolWith({ x: { format } }), { x }).valid).toBe(valid);
});

test('uniqueItems on 30,000 objects', () => {
	const tool = toolWith({ x: { uniqueItems: true } });
	const x = Array.from({ length: 30_000 }, (_, id) => ({ id, valueOf: id }));
	expect(validateArguments(tool, { x }).valid).toBe(true);
	expect(validateArguments(tool, { x: [...x, { valueOf: 7, id: 7 }] }).valid).toBe(false);
});

test('a recursive union 60 levels deep', () => {
	const branch = (tag) => ({
		type: 'object',
		properties: { x: { $ref: '#/$defs/node' }, tag: { const: tag } },
	});
	const tool = toolWith(
		{ x: { $ref: '#/$defs/node' } },
		{ $defs: { node: { anyOf: [branch('a'), branch('b'), { type: 'integer' }] } } },
	);
	expect(validateArguments(tool, nested(60, '1')).value).toEqual(nested(60, 1));
	expect(validateArguments(tool, nested(60, 'no')).errorCount).toBe(1);
});

test('a tool with 3,000 inputs', () => {
	const tool = toolWith(
		Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`in${i}`, { type: 'integer' }])),
		{ additionalProperties: false },
	);
	expect(validateArguments(tool, { in2999: 'x', in0: '1' }).errors).toMatchObject([
		{ field: 'in2999' },
	]);
});

test.each([
	['many faults', { x: Array(20_000).fill('€'.repeat(20)) }, 20_000],
	[
		'long keys',
		Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`${i}${'\u0001'.repeat(9000)}`, 1])),
		50,
	],
])('an answer with %s counts them and stays under 16 kB', (_name, args, total) => {
	const values = Array.from({ length: 500 }, (_, i) => `値${i}`.repeat(5));
	const tool = toolWith({ x: { type: 'array', items: { enum: values } } });
	const envelope = validationError(validateArguments(tool, args, { unknownFields: 'reject' }));
	const { errors, omitted_errors } = envelope.data.details;
	expect(errors.length).toBeLessThanOrEqual(20);
	expect(errors.length + omitted_errors).toBe(total);
	for (const format of ['standard', 'enriched', 'problem']) {
		expect(Buffer.byteLength(JSON.stringify(formatEnvelope(envelope, format)))).toBeLessThan(
			16_000,
		);
	}
});

test('__proto__ and constructor are ordinary keys', () => {
	const tool = parseDescription(
		'description: d\nhow_to_use:\n  inputs:\n    __proto__: integer\n    constructor: string\n',
	);
	expect(validateArguments(tool, {}).errors.map(({ field }) => field)).toEqual([
		'__proto__',
		'constructor',
	]);
	expect(
		validateArguments(tool, JSON.parse('{"__proto__":{"a":1},"constructor":"c"}')).errors,
	).toMatchObject([{ field: '__proto__' }]);
	expect(
		JSON.stringify(validateArguments(tool, JSON.parse('{"__proto__":"1","constructor":2}')).value),
	).toBe('{"__proto__":1,"constructor":"2"}');
	const kept = validateArguments(open, JSON.parse('{"__proto__":{"polluted":1}}'), {
		unknownFields: 'keep',
	}).value;
	expect([Object.keys(kept), kept.polluted, {}.polluted]).toEqual([
		['__proto__'],
		undefined,
		undefined,
	]);
});

test('two descriptions with one $id do not meet', () => {
	const [a, b] = ['string', 'boolean'].map((type) =>
		toolWith({ x: { $ref: 'urn:same#/$defs/x' } }, { $id: 'urn:same', $defs: { x: { type } } }),
	);
	expect([a, b, a].map((tool) => validateArguments(tool, { x: true }).valid)).toEqual([
		false,
		true,
		false,
	]);
});

test('arguments that were changed between two calls are judged anew', () => {
	const tool = toolWith({ x: { $ref: '#/$defs/x' } }, { $defs: { x: { required: ['a'] } } });
	const args = { x: { a: 1 } };
	expect(validateArguments(tool, args).valid).toBe(true);
	delete args.x.a;
	expect(validateArguments(tool, args).valid).toBe(false);
});
