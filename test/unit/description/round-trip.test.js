const { parseDescription, toYaml } = require('../../../core');
const { toAtdf, toMcp } = require('../../../core/description/write/convert');
const { fc, schema } = require('../../support/arbitraries');

const throughAtdf = (tool) => parseDescription(toYaml(toAtdf(tool)));
const meaningOf = ({ inputSchema }) => ({
	...inputSchema,
	required: (inputSchema.required ?? []).toSorted(),
});

test('an MCP tool keeps its title and _meta through ATDF', () => {
	const mcp = {
		name: 'show',
		title: 'Show: a map',
		description: 'Shows a map.',
		inputSchema: { type: 'object', properties: {} },
		annotations: { readOnlyHint: true },
		_meta: { 'ui/resourceUri': 'ui://map', nested: { description: 'a: b', outputs: [1] } },
		icons: [{ src: 'https://example.com/map.png' }],
	};
	expect(toMcp(throughAtdf(parseDescription(mcp)))).toEqual(mcp);
});

test('names with spaces at their ends survive beside names that are nearly the same', () => {
	const properties = { ' item_1': { type: 'string' }, item_2: { type: 'string' }, 'item_3 ': {} };
	const inputSchema = { type: 'object', properties, required: Object.keys(properties) };
	expect(meaningOf(throughAtdf(parseDescription({ name: 't', inputSchema })))).toEqual(
		meaningOf({ inputSchema }),
	);
});

const PIECES = [
	...' \t\n\r:-#"\'[]{},&*!|>?%\\`@=~\u00a0\u200b\u2028“”‘é😀a1',
	'\\n',
	': ',
	'- ',
	' #',
	'\n\n',
	'\n  ',
	'---',
	'```',
	'...',
	'null',
	'true',
	'007',
	'<<',
	'// ',
	'string[]',
	'description',
	'name',
	'type',
	'inputs',
	'outputs',
	'tools',
	'rules',
	'solution',
	'when',
	'pattern',
	'optional',
	'__comment',
	'__proto__',
];
const text = fc
	.array(fc.constantFrom(...PIECES), { maxLength: 5 })
	.map((pieces) => pieces.join(''));
const prose = text.filter((words) => words.trim() !== '');
const input = fc.record(
	{
		type: fc.constant('string'),
		description: prose,
		solution: prose,
		default: text,
		enum: fc.array(text, { minLength: 1, maxLength: 2 }),
	},
	{ requiredKeys: ['type'] },
);
const wild = fc
	.tuple(fc.array(fc.tuple(text, input), { maxLength: 3 }), fc.nat(3))
	.map(([entries, required]) => {
		const properties = Object.fromEntries(entries);
		return { type: 'object', properties, required: Object.keys(properties).slice(0, required) };
	});
const failure = fc.record({
	code: fc.constant('GONE'),
	description: prose,
	solution: prose,
	when: fc.record({ message_contains: prose, field: prose, equals: text }),
});
const source = fc.record({
	name: fc.constant('t'),
	description: prose,
	when_to_use: prose,
	title: prose,
	inputSchema: fc.oneof(schema, wild, wild),
	outputs: fc.record({ success: prose, failure: fc.array(failure, { maxLength: 1 }) }),
	_meta: fc.dictionary(text, fc.oneof(text, fc.array(text, { maxLength: 2 })), { maxKeys: 2 }),
});

test('what is written as ATDF reads back the same', () => {
	const essence = (tool) => {
		const { description, whenToUse, solutions, success, failures, forClients } = tool;
		return {
			description,
			whenToUse,
			solutions,
			success,
			failures,
			forClients,
			inputs: meaningOf(tool),
		};
	};
	fc.assert(
		fc.property(source, (written) => {
			const tool = parseDescription(written);
			expect(essence(throughAtdf(tool))).toEqual(essence(tool));
			expect(essence(parseDescription(toAtdf(tool)))).toEqual(essence(tool));
		}),
	);
});
