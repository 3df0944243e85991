// Each schema goes the way that n8n takes it: through zod and its converter.
const { zodToJsonSchema } = require('zod-to-json-schema');
const { advertise, DIALECTS, parseDescription } = require('../../../core');
const { toZod } = require('../../../nodes/shared/call/zod');
const { anthropicFaults, geminiFaults, openAiFaults } = require('../../support/vendors');

function sent(vendor, value, target) {
	const inputSchema = { type: 'object', properties: { value }, required: ['value'] };
	const { schema } = advertise(parseDescription({ description: 'd', inputSchema }));
	const json = zodToJsonSchema(toZod(DIALECTS[vendor](schema)), { target });
	// The Gemini node takes the keyword off the root, and Google's chat models take it off everywhere.
	const root = {
		...json,
		$schema: undefined,
		...(vendor === 'geminiNode' && { additionalProperties: undefined }),
	};
	const isStripped = (key) =>
		key === 'additionalProperties' && ['gemini', 'vertex'].includes(vendor);
	return JSON.parse(JSON.stringify(root, (key, each) => (isStripped(key) ? undefined : each)));
}

const string = { type: 'string' };
const SCHEMAS = [
	[{ type: ['string', 'null'], description: 'A note.' }, 'A note. May be null.'],
	[
		{ anyOf: [{ type: 'number', exclusiveMinimum: 0 }, { type: 'null' }] },
		'May be null. More than 0.',
	],
	[{ type: 'integer', exclusiveMaximum: 9, multipleOf: 3 }, 'Less than 9. A multiple of 3.'],
	[{ enum: [1, 2.5] }, 'One of: 1, 2.5.'],
	[{ enum: ['a', null] }, 'May be null.'],
	[{ enum: ['a', 1, true] }, 'One of: "a", 1, true.'],
	[{ const: true }, 'One of: true.'],
	[{ type: 'string', format: 'uri' }, 'Format: uri.'],
	[{ type: 'array', prefixItems: [string, { type: 'number' }] }, 'In this order: string, number.'],
	[{ type: 'object', additionalProperties: string }, 'Takes any key, with a value of type string.'],
	[{ type: 'null' }, 'May be null.'],
	[{ type: ['string', 'number'] }],
	[{ type: ['object', 'array'] }],
	[{ type: 'array' }],
	[{ type: 'object' }],
	[{ type: 'object', properties: { a: string, b: string }, required: ['a'] }],
	[{}],
].map(([schema, words]) => ({ schema, words }));

describe.each(SCHEMAS)('$schema', ({ schema, words }) => {
	test.each([
		['by itself', schema],
		[
			'in a list of objects',
			{ type: 'array', items: { type: 'object', properties: { schema }, required: ['schema'] } },
		],
	])('fits each vendor %s', (_title, value) => {
		expect(geminiFaults(sent('gemini', value))).toEqual([]);
		expect(geminiFaults(sent('geminiNode', value, 'openApi3'))).toEqual([]);
		expect(geminiFaults(sent('vertex', value))).toEqual([]);
		expect(JSON.stringify(sent('vertex', value))).not.toContain('anyOf');
		expect(anthropicFaults(sent('anthropic', value))).toEqual([]);
		const openAi = sent('openAiNode', value);
		expect(openAiFaults(openAi, 'required' in openAi)).toEqual([]);
	});

	test('is said to Gemini in words', () => {
		expect(sent('gemini', schema).properties.value.description).toBe(words);
	});
});

test("OpenAI's strict mode is left only for an input that it does not take", () => {
	expect(sent('openAiNode', { type: 'array', items: string }).required).toEqual(['value']);
	expect(sent('openAiNode', { type: 'array' }).properties.value.description).toBe('Required.');
});

test("the Gemini node gets an inner object's keys in words", () => {
	const properties = {
		id: { type: 'integer', minimum: 1 },
		tags: { type: 'array', items: string },
	};
	const value = { type: 'object', properties, required: ['id'] };
	expect(sent('geminiNode', value, 'openApi3').properties.value).toEqual({
		type: 'object',
		description: 'Its keys: { id: integer (minimum 1), tags?: [string] }',
	});
});
