const { validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const [string, integer, number, boolean] = ['string', 'integer', 'number', 'boolean'].map(
	(type) => ({ type }),
);
const date = { type: 'string', format: 'date' };
const dateTime = { type: 'string', format: 'date-time' };
const base64 = { type: 'string', contentEncoding: 'base64' };
const listOf = (items) => ({ type: 'array', items });
const objectOf = (properties, required) => ({ type: 'object', properties, required });
const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] });
const REFUSED = Symbol('refused');

/** The same value at the top, and in a list behind a reference. */
const PLACES = {
	top: (schema, value) => [
		toolWith({ x: schema }, { required: ['x'] }),
		{ x: value },
		(args) => args.x,
	],
	deep: (schema, value) => [
		toolWith(
			{ rows: listOf({ $ref: '#/$defs/row' }) },
			{ $defs: { row: { allOf: [objectOf({ x: schema }, ['x'])] } } },
		),
		{ rows: [{ x: value }] },
		(args) => args.rows[0].x,
	],
};

describe.each(Object.keys(PLACES))('a value (%s)', (place) => {
	test.each([
		[integer, '-7', -7],
		[integer, '2.0', 2],
		[integer, '1.000', REFUSED],
		[integer, '2.5', REFUSED],
		[integer, '007', REFUSED],
		[integer, '0x10', REFUSED],
		[integer, '9007199254740993', REFUSED],
		[number, '1e3', 1000],
		[number, '.5', 0.5],
		[number, '1e999', REFUSED],
		[number, '0.12345678901234567890123', REFUSED],
		[number, 'Infinity', REFUSED],
		[{ ...number, multipleOf: 0.01 }, 19.99, 19.99],
		[boolean, ' FALSE ', false],
		[boolean, 'yes', REFUSED],
		[boolean, 1, true],
		[boolean, '0', false],
		[boolean, 2, REFUSED],
		[{ type: ['boolean', 'integer'], minimum: 2 }, 1, REFUSED],
		[dateTime, '2031-03-04 15:00:00+01:00', '2031-03-04T15:00:00+01:00'],
		[orNull(dateTime), '2031-03-04 15:00:00Z', '2031-03-04T15:00:00Z'],
		[listOf(dateTime), ['2031-03-04 15:00:00Z'], ['2031-03-04T15:00:00Z']],
		[string, '2031-03-04 15:00:00Z', '2031-03-04 15:00:00Z'],
		[{}, '{"a":[1]}', { a: [1] }],
		[{}, '[draft] Hello', '[draft] Hello'],
		[{}, '12', '12'],
		[string, '{"a":1}', '{"a":1}'],
		[string, { a: 1 }, REFUSED],
		[{ ...string, contentMediaType: 'application/json' }, { a: 1 }, '{"a":1}'],
		[base64, 'aGk=', 'aGk='],
		[base64, '/9j/4AAQ', '/9j/4AAQ'],
		[base64, 'data:text/plain;base64,aGk=', 'aGk='],
		[base64, 'data:text/plain,hi', REFUSED],
		[base64, 'https://example.com/a.png', REFUSED],
		[base64, '/home/ada/report', REFUSED],
		[base64, 'report.pdf', REFUSED],
		[string, 12, '12'],
		[string, 1.5, REFUSED],
		[string, 2 ** 60, REFUSED],
		[string, true, REFUSED],
		[string, ' 2 ', ' 2 '],
		[string, 'null', 'null'],
		[{ enum: [1, 2] }, '2', 2],
		[{ enum: ['a', 'A'] }, ' a ', REFUSED],
		[{ const: 'on' }, 'ON', 'on'],
		[{ oneOf: [{ const: 'a' }, { const: 'b' }] }, 'B', 'b'],
		[listOf(integer), '3', [3]],
		[listOf(integer), '[1, "2"]', [1, 2]],
		[listOf(integer), '[12345678901234567890]', REFUSED],
		[listOf(string), 'a, b', REFUSED],
		[listOf(string), '["a", ', REFUSED],
		[listOf(string), '', REFUSED],
		[listOf(listOf(integer)), [1, 2], REFUSED],
		[listOf({ enum: ['spa'] }), 'SPA', ['spa']],
		[listOf(objectOf({ a: integer, b: integer })), '{"a":"1","b":2}', [{ a: 1, b: 2 }]],
		[{ type: 'array', items: [string, integer] }, [1, '2'], ['1', 2]],
		[{ type: 'array', prefixItems: [boolean], items: integer }, ['true', '2'], [true, 2]],
		[objectOf({ a: integer }), '{"a":1,"a":2}', REFUSED],
		[objectOf({ dry_run: boolean }), { 'Dry-Run': 'true' }, { dry_run: true }],
		[objectOf({ dry_run: boolean }), { dry_run: true, dryRun: 'true' }, { dry_run: true }],
		[objectOf({ dry_run: boolean }), { dry_rnu: true }, REFUSED],
		[objectOf({ user_id: string, userId: string }), { UserID: 'a' }, REFUSED],
		[objectOf({ a: integer, b: { default: 0 } }), { a: null, other: 1 }, { b: 0 }],
		[objectOf({ a: orNull(integer) }), { a: 'null' }, { a: null }],
		[objectOf({ a: orNull(integer) }), { a: '' }, {}],
		[
			{ type: 'object' },
			{ n: '2', sessionId: '', Key: null },
			{ n: '2', sessionId: '', Key: null },
		],
		[{ type: 'object', additionalProperties: integer }, { any: '2' }, { any: 2 }],
		[orNull(integer), '2', 2],
		[{ type: ['integer', 'string'] }, '2', '2'],
		[{ maximum: 5 }, 9, REFUSED],
		[{ type: ['integer', 'string'], maximum: 5 }, 9, REFUSED],
		[{ anyOf: [{ ...integer, maximum: 5 }, string] }, 9, REFUSED],
		[{ type: ['integer', 'boolean'] }, 'true', true],
		[{ anyOf: [integer, listOf(integer)] }, '2', 2],
		[
			{
				anyOf: [
					objectOf({ a: integer }),
					objectOf({ a: boolean }),
					objectOf({ a: { enum: ['TRUE'] } }),
				],
			},
			{ a: 'true' },
			REFUSED,
		],
		[listOf(objectOf({ a: integer })), { items: [{ a: 1 }] }, [{ a: 1 }]],
		[listOf(objectOf({ a: integer })), { item: { a: 1 } }, [{ a: 1 }]],
		[listOf(objectOf({ item: listOf(integer) })), { item: [1] }, [{ item: [1] }]],
		[listOf(string), { item: ['a', 'b'] }, ['a', 'b']],
		[listOf(string), '{"item":"a"}', ['a']],
		[{ type: 'array' }, { item: [1] }, [1]],
		[listOf(string), { except: ['a'] }, REFUSED],
		[listOf(string), 'None', REFUSED],
		[listOf(string), 'n/a', REFUSED],
		[listOf(string), '{}', REFUSED],
		[listOf(string), "('red')", REFUSED],
		[listOf(string), '<item>a</item><item>b</item>', REFUSED],
		[listOf(string), '```["a"]```', REFUSED],
		[listOf(string), 'tags=["a"]', REFUSED],
		[listOf(string), '<ana@example.com>', ['<ana@example.com>']],
		[listOf(string), "{'red'}", REFUSED],
		[listOf(string), "'red'", REFUSED],
		[listOf(string), '(555) 0100', ['(555) 0100']],
		[listOf({ type: 'object' }), {}, REFUSED],
		[listOf({ enum: ['none', 'all'] }), 'None', ['none']],
		[listOf(string), "['red', 'blue']", ['red', 'blue']],
		[listOf(string), "('red',)", ['red']],
		[
			listOf(string),
			`["it's", 'a \\'b\\' \\xe9\\U0001f600\\n', 'True']`,
			["it's", "a 'b' é😀\n", 'True'],
		],
		[listOf(string), "['C:\\dir']", REFUSED],
		[listOf(string), "['a' 'b']", REFUSED],
		[listOf(string), "['a', 'b')", REFUSED],
		[listOf(string), '[str(1)]', REFUSED],
		[listOf(string), "[b'a']", REFUSED],
		[listOf(integer), '(1, 2)', [1, 2]],
		[listOf(integer), '(1,500)', REFUSED],
		[listOf(integer), '[1 + 2]', REFUSED],
		[
			{ type: 'object' },
			"{'wide': True, 'a': None, 'b': (1.5, -2)}",
			{ wide: true, a: null, b: [1.5, -2] },
		],
		[{ type: 'object' }, "{'a': 1, 'a': 2}", REFUSED],
		[{ type: 'object' }, "{'a': 12345678901234567890}", REFUSED],
		[{ type: 'object' }, "{1: 'a'}", REFUSED],
		[listOf(integer), '1,2', [1, 2]],
		[listOf(integer), '1, 500', [1, 500]],
		[listOf(integer), '1,500', REFUSED],
		[listOf(integer), '1,,2', REFUSED],
		[listOf(number), '1,2', REFUSED],
		[listOf(number), '1.5,2.5', [1.5, 2.5]],
		[listOf({ enum: ['red', 'blue'] }), 'Red, blue', ['red', 'blue']],
		[listOf({ enum: ['red', 'blue'] }), 'red, pink', REFUSED],
		[listOf({ enum: ['a', 'b', 'a,b'] }), 'a,b', REFUSED],
		[listOf(date), '2031-01-15, 2031-01-16', ['2031-01-15', '2031-01-16']],
		[listOf(date), 'March 4, 1990', REFUSED],
		[objectOf({ url: string }), { uri: 'a' }, REFUSED],
		[
			objectOf({ id: string, options: objectOf({ dry_run: boolean }) }),
			{ id: 'a', dry_run: true },
			REFUSED,
		],
		[objectOf({ name: string }), { value: { name: 'a' } }, { name: 'a' }],
		[objectOf({ name: string }), { manager: { name: 'a' } }, {}],
		[
			objectOf({ due: orNull(date), id: string }),
			{ due: null, params: { id: 'a' } },
			{ due: null, id: 'a' },
		],
		[objectOf({ max_n: integer }, ['max_n']), { max_n: null, maxN: 3 }, { max_n: 3 }],
		[objectOf({ a: { enum: ['NULL'] } }), { a: 'null' }, { a: 'NULL' }],
		[{ ...objectOf({ a: { default: 1 }, b: integer }), dependentRequired: { a: ['b'] } }, {}, {}],
		[{ ...number, multipleOf: 0.01 }, 19999999.99, 19999999.99],
		[{ ...number, multipleOf: 0.01 }, 19999999.995, REFUSED],
		[
			{
				oneOf: [
					objectOf({ kind: { const: 'a' }, n: integer }),
					objectOf({ kind: { const: 'b' }, n: boolean }),
				],
			},
			{ kind: 'A', n: '1' },
			{ kind: 'a', n: 1 },
		],
		[
			{ ...objectOf({ kind: string }), if: { required: ['kind'] }, then: objectOf({ n: integer }) },
			{ kind: 'a', n: '1' },
			{ kind: 'a', n: 1 },
		],
		[date, '1990-3-4', '1990-03-04'],
		[date, 'March 4th, 1990', '1990-03-04'],
		[date, 'Sunday, 4 Mar 1990', '1990-03-04'],
		[date, 'Monday, 4 Mar 1990', REFUSED],
		[date, '25/03/1990', '1990-03-25'],
		[date, '04.04.1990', '1990-04-04'],
		[date, '04.03.1990', REFUSED],
		[date, '25/03/90', REFUSED],
		[date, '1900/02/29', REFUSED],
		[date, '1990-03-04T23:00:00-05:00', REFUSED],
		[date, 'tomorrow', REFUSED],
		[dateTime, '2031-01-15T09:30Z', '2031-01-15T09:30:00Z'],
		[dateTime, '15 Jan 2031 9:30 pm UTC', '2031-01-15T21:30:00Z'],
		[dateTime, '2031/01/15 09:30:00.123456 +0200', '2031-01-15T09:30:00.123456+02:00'],
		[dateTime, new Date(0), '1970-01-01T00:00:00.000Z'],
		[dateTime, '2031-01-15', REFUSED],
		[dateTime, '2031-01-15 09:30 CST', REFUSED],
	])('%j given %j', (schema, sent, expected) => {
		const [tool, args, pick] = PLACES[place](schema, sent);
		const result = validateArguments(tool, args);
		expect(result.valid ? pick(result.value) : REFUSED).toEqual(expected);
	});
});

describe('the arguments as a whole', () => {
	const tool = toolWith(
		{ limit: integer, action: string, tags: listOf({ enum: ['suite'] }) },
		{},
		{ synonyms: { tags: { suite: ['luxury'] } } },
	);

	test.each([
		['{"limit":"2"}', { limit: 2 }],
		[undefined, {}],
		[{ params: '{"limit":2}', sessionId: 's' }, { limit: 2 }],
		[{ query: { limit: 2 }, limit: null }, { limit: 2 }],
		[{ query: { limit: 2 }, limit: 2 }, { limit: 2 }],
		[{ action: 'declared', chatInput: 'hi' }, { action: 'declared' }],
		[{ tags: ['Luxury'] }, { tags: ['suite'] }],
	])('%j', (args, value) => {
		expect(validateArguments(tool, args, { unknownFields: 'reject' })).toMatchObject({
			valid: true,
			value,
		});
		expect(validateArguments(tool, args, { unknownFields: 'keep' }).value).toEqual(value);
	});

	test.each([[[1]], ['text'], [5]])('%j is no object', (args) => {
		expect(validateArguments(tool, args).errors).toMatchObject([
			{ field: 'arguments', expected: 'an object' },
		]);
	});

	test('unknown fields are kept, dropped or refused', () => {
		const run = (unknownFields) =>
			validateArguments(tool, { limit: 1, colour: 'red' }, { unknownFields });
		expect(run('keep').value).toEqual({ limit: 1, colour: 'red' });
		expect(run('drop')).toEqual({ valid: true, value: { limit: 1 }, repairs: ['colour: ignored'] });
		expect(run('reject').errors).toMatchObject([{ field: 'colour', solution: 'Remove it.' }]);
	});

	test('repairs are listed briefly, and repair: false makes none', () => {
		expect(validateArguments(tool, { Limit: '2' }).repairs).toEqual([
			'limit: text read as a number',
			'Limit: read as limit',
		]);
		expect(validateArguments(tool, { tags: Array(25).fill('SUITE') }).repairs.slice(10)).toEqual([
			'and 15 more',
		]);
		expect(validateArguments(tool, { limit: '2' }, { repair: false }).valid).toBe(false);
	});

	test('fixed inputs win in any spelling and inside a wrapper', () => {
		const options = { fixedInputs: { limit: 1, tenant_id: 'acme' }, unknownFields: 'keep' };
		const sent = { limit: 9, LIMIT: 8, tenantId: 'other', tenant_id: 'other' };
		for (const args of [sent, { params: sent }]) {
			expect(validateArguments(tool, args, options).value).toEqual({ limit: 1, tenant_id: 'acme' });
		}
	});

	test('each call gets its own copy of a default, and one that fails its schema is not applied', () => {
		const defaults = toolWith({ tags: { default: [] }, size: { type: 'integer', default: null } });
		validateArguments(defaults, {}).value.tags.push('x');
		expect(validateArguments(defaults, {}).value).toEqual({ tags: [] });
	});
});
