// Our reader of `$fromAI` against n8n's own.
const {
	getSchema,
} = require('n8n-core/dist/execution-engine/node-execution-context/utils/create-node-as-tool');
const { traverseNodeParameters } = require('n8n-workflow');
const { listTools } = require('../../../core');
const { fromAiCalls } = require('../../../core/workflow/inputs/from-ai');
const { node } = require('../../../scripts/host/workflows');
const { fc } = require('../../support/arbitraries');

const quoted = (text) =>
	fc
		.tuple(text, fc.constantFrom("'", '"', '`'))
		.map(([content, quote]) => quote + content.replaceAll(quote, `\\${quote}`) + quote);
const prose = fc.string({ unit: fc.constantFrom(...'ab ,()[]{}\'"`\né$+'), maxLength: 12 });
const TYPED = [
	['string', fc.oneof(quoted(prose), fc.constantFrom('5', 'true'))],
	['Number', fc.constantFrom('5', '-0.5', "'7'", "''", "'many'")],
	['boolean', fc.constantFrom('true', 'false', "'True'", "''")],
	['json', fc.constantFrom('[]', '{}', `'{"a":[1,2]}'`, "'x'")],
];

const callWith = (key, types) =>
	fc
		.record({
			name: fc.constantFrom(
				'$fromAI(',
				'$fromai (',
				'/*n8n-auto-generated-fromAI-override*/ $fromAi( ',
			),
			args: fc
				.constantFrom(...types)
				.chain(([type, fallback]) =>
					fc.tuple(quoted(key), quoted(prose), quoted(fc.constant(type)), fallback),
				),
			amount: fc.integer({ min: 1, max: 4 }),
			comma: fc.constantFrom(',', ', ', ',\n  '),
		})
		.map(({ name, args, amount, comma }) => `${name}${args.slice(0, amount).join(comma)})`);

const parametersWith = (call) => {
	const text = fc
		.array(call, { maxLength: 2 })
		.map((calls) => `=To ${calls.map((each) => `{{ ${each}.trim() }}`).join(' (')}`);
	return fc.record({ url: text, options: fc.record({ list: fc.array(text, { maxLength: 2 }) }) });
};

test('it finds the same keys, descriptions, types and defaults', () => {
	const key = fc.stringMatching(/^[\w-]{1,6}$/);
	fc.assert(
		fc.property(parametersWith(callWith(key, TYPED)), (parameters) => {
			const theirs = [];
			traverseNodeParameters(parameters, theirs);
			expect(fromAiCalls(parameters)).toMatchObject(
				theirs.map(({ key: name, description, type, defaultValue }) => ({
					key: name,
					description: description?.trim() || undefined,
					type,
					default: defaultValue,
					isOptional: defaultValue !== undefined,
				})),
			);
		}),
	);
});

test('it refuses the nodes that n8n refuses, and no others', () => {
	const key = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'first name', '');
	const types = [...TYPED, ['array', fc.constant('[]')]];
	const call = fc.oneof(
		{ arbitrary: callWith(key, types), weight: 20 },
		fc.constantFrom("$fromAI('a', 'it's')", "$fromAI('a'"),
	);
	const verdicts = new Set();
	fc.assert(
		fc.property(parametersWith(call), (parameters) => {
			const tool = node('Tool', 'httpRequestTool', 4.2, parameters);
			let isRefused = false;
			try {
				getSchema(tool);
			} catch {
				isRefused = true;
			}
			verdicts.add(isRefused);
			expect(listTools(tool)[0].fault !== undefined).toBe(isRefused);
		}),
	);
	expect(verdicts.size).toBe(2);
});
