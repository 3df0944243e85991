const {
	descriptionOfForm,
	formMistakes,
	idleRows,
	parseDescription,
	partialDescriptionOfForm,
	toYaml,
} = require('../../../core');
const { BOOK_TABLE_ATDF, BOOK_TABLE_FORM, rows, triggerInputs } = require('../../support/form');

const toolOf = (form) => parseDescription(descriptionOfForm(form));

test('the form makes the same tool as ATDF, and so does its copy', () => {
	const { description, inputSchema } = parseDescription(BOOK_TABLE_ATDF);
	const copy = parseDescription(toYaml(descriptionOfForm(BOOK_TABLE_FORM)));
	for (const tool of [toolOf(BOOK_TABLE_FORM), copy])
		expect([tool.description, tool.inputSchema]).toEqual([description, inputSchema]);
});

test.each([
	['number', { rules: { default: '0' } }, { type: 'number', default: 0 }],
	['string', { rules: { default: '007' } }, { type: 'string', default: '007' }],
	['boolean', { rules: { default: 'false' } }, { type: 'boolean', default: false }],
	['number', { rules: { allowedValues: '1, 2,' } }, { type: 'number', enum: [1, 2] }],
	['string', { rules: { minimum: 2 } }, { type: 'string', minLength: 2 }],
	['array', { rules: { maximum: 2 } }, { type: 'array', maxItems: 2 }],
	[
		'array',
		{ type: 'number[]', rules: { default: '1, 2' } },
		{ type: 'array', items: { type: 'number' }, default: [1, 2] },
	],
	['string', { type: 'date' }, { type: 'string', format: 'date' }],
	['any', {}, {}],
	['string', { rules: { nullable: true } }, { type: 'string', nullable: true }],
])('a %s field with %j', (type, row, schema) => {
	const form = { triggerInputs: triggerInputs({ x: [type] }), inputs: rows({ x: row }) };
	expect(toolOf(form).inputSchema.properties.x).toEqual(schema);
});

test('a new name adds an input, an unnamed row says nothing, and a removed field is not asked for', () => {
	const fields = triggerInputs({ gone: ['string'] });
	fields.schema[0].removed = true;
	const { inputSchema } = toolOf({
		triggerInputs: fields,
		inputs: rows({ added: {}, '': {} }, 'name'),
	});
	expect(inputSchema).toMatchObject({ required: ['added'] });
	expect(Object.keys(inputSchema.properties)).toEqual(['added']);
});

test('the rules of a field that was deleted or renamed add no input, and are reported', () => {
	const fields = triggerInputs({ deleted: ['string'], zone: ['string'] });
	fields.schema[0].removed = true;
	const form = { triggerInputs: fields, inputs: rows({ deleted: {}, area: {}, '': {} }) };
	expect(Object.keys(toolOf(form).inputSchema.properties)).toEqual(['zone']);
	expect(idleRows(form)).toEqual(['deleted', 'area', undefined]);
});

test('two rows for one input add up, and are refused where they disagree', () => {
	const withRows = (...each) => ({
		triggerInputs: triggerInputs({ x: ['number'] }),
		inputs: { values: each.flatMap((x) => rows({ x }).values) },
	});
	const first = { type: 'integer', rules: { minimum: 3 } };
	const second = { type: 'auto', required: true, rules: { maximum: 8 } };
	expect(toolOf(withRows(first, second)).inputSchema.properties.x).toEqual({
		type: 'integer',
		minimum: 3,
		maximum: 8,
	});
	expect(() => toolOf(withRows(first, { rules: { minimum: 4 } }))).toThrow(/"x".*twice/);
});

test('a form that n8n stored with nothing but defaults is a tool without inputs', () => {
	expect(toolOf({}).inputSchema.properties).toEqual({});
});

test.each([
	[undefined, undefined],
	['auto', undefined],
	['adds', 'adds'],
])('What It Changes set to %j is the effect %j', (effect, declared) => {
	expect(toolOf({ effect })).toMatchObject({ warnings: [] });
	expect(toolOf({ effect }).effect).toBe(declared);
});

describe('a partial description', () => {
	const partialOf = (x, form) =>
		partialDescriptionOfForm(form, { type: 'object', properties: { x } });

	test.each([
		[{ type: 'number' }, { rules: { maximum: 50 } }, { maximum: 50 }],
		[{ type: ['integer', 'null'] }, { rules: { default: '5' } }, { default: 5 }],
		[{ anyOf: [{ type: 'number' }, { type: 'null' }] }, { rules: { minimum: 1 } }, { minimum: 1 }],
		[{ type: 'string' }, { required: 'auto', rules: { maximum: 50 } }, { maxLength: 50 }],
		[
			{ type: 'string' },
			{ type: 'integer', rules: { maximum: 5 } },
			{ type: 'integer', maximum: 5 },
		],
		[{ type: 'string' }, { required: 'optional' }, { required: false }],
		[{ type: 'string' }, { required: 'required' }, { required: true }],
		[
			{ type: 'array', items: { type: 'number' } },
			{ rules: { maximum: 2, allowedValues: '1, 2' } },
			{ maxItems: 2, enum: [1, 2] },
		],
	])('of the input %j with the row %j says only %j', (schema, row, keywords) => {
		expect(partialOf(schema, { inputs: rows({ x: row }) })).toEqual({
			how_to_use: { inputs: [{ name: 'x', ...keywords }] },
		});
	});

	test('has the effect, the failures and the sensitive inputs', () => {
		const inputs = rows({ x: { rules: { sensitive: true } } });
		expect(partialOf({}, { effect: 'reads', inputs, failures: { values: [{}] } })).toMatchObject({
			effect: 'reads',
			sensitive: ['x'],
			how_to_use: { outputs: { failure: [{ code: 'NOT_FOUND', when: { http_status: 404 } }] } },
		});
	});
});

describe('mistakes', () => {
	const mistakesOf = (type, rules) =>
		formMistakes(
			toolOf({
				triggerInputs: triggerInputs({ x: ['any'] }),
				inputs: rows({ x: { type, rules } }),
			}),
		);

	test.each([
		['integer', { minimum: 9, maximum: 8 }, 'The Minimum of "x" is above its Maximum.'],
		['string[]', { minimum: 9, maximum: 8 }, 'The Minimum of "x" is above its Maximum.'],
		['number', { allowedValues: '2 4 6', default: '2' }, 'has "2 4 6", but takes only: number.'],
		['integer', { allowedValues: '2, 12', maximum: 8 }, 'has 12, but takes only: integer'],
		['number[]', { allowedValues: '1, two' }, 'has "two", but takes only: number.'],
		[
			'integer',
			{ default: '20', minimum: 1, maximum: 8 },
			'is 20, but has to be: integer from 1 to 8.',
		],
		['string', { default: 'roof', allowedValues: 'a, b' }, 'has to be: one of: a, b.'],
		...['date', 'datetime', 'time', 'boolean', 'object', 'auto'].map((type) => [
			type,
			{ minimum: 2025 },
			'Remove them from "x"',
		]),
	])('%s with %j', (type, rules, words) => {
		expect(mistakesOf(type, rules)[0]).toContain(words);
	});

	test.each([
		['integer', { allowedValues: '2, 4', default: '2', minimum: 2, maximum: 4 }],
		['email', { maximum: 100 }],
		['string', { minimum: 2, maximum: 2 }],
		['date', { default: '2031-01-15' }],
		['string[]', { allowedValues: 'a, b', default: 'a', maximum: 2 }],
		['auto', { allowedValues: 'a, b' }],
	])('%s with %j has none', (type, rules) => {
		expect(mistakesOf(type, rules)).toEqual([]);
	});
});
