const Ajv = require('ajv');

const {
	bothFields,
	callRecord,
	checkResponse,
	descriptionInNode,
	envelopeOfResult,
	envelopeSchema,
	ERROR_FORMATS,
	errorEnvelope,
	flatRecord,
	formatEnvelope,
	parseDescription,
	pathsOfData,
	readContent,
	readText,
	recordedValues,
	Secrets,
	successEnvelope,
	toAtdf,
	toEnvelope,
	unmatchedPaths,
	writeEnvelope,
} = require('../../../core');
const { fc } = require('../../support/arbitraries');

const toolWith = (result_fields, more) =>
	parseDescription({ description: 'Finds customers.', inputs: [], result_fields, ...more });
const dataOf = (fields, ...items) => toEnvelope(items, { tool: toolWith(fields) }).data;

const ANN = {
	id: 1,
	name: 'Ann',
	address: { city: 'Graz', zip: '8010' },
	cards: [{ pan: '4111', brand: 'visa' }],
};

describe('choosing', () => {
	test.each([
		[{ keep: ['id', 'address.city'] }, ANN, { id: 1, address: { city: 'Graz' } }],
		[{ hide: ['cards.pan', 'address'] }, ANN, { id: 1, name: 'Ann', cards: [{ brand: 'visa' }] }],
		[{ keep: ['cards'], hide: ['cards.pan'] }, ANN, { cards: [{ brand: 'visa' }] }],
		[{ keep: ['cards.pan'], hide: ['cards'] }, ANN, {}],
		[{ keep: 'id, cards[0].brand' }, ANN, { id: 1, cards: [{ brand: 'visa' }] }],
		[{ hide: ['id'] }, { id: 1, owner: { id: 2 } }, { owner: { id: 2 } }],
		[{ hide: ['bank.iban'] }, { 'bank.iban': 'x', 'bank.name': 'y' }, { 'bank.name': 'y' }],
		[{ hide: ['bank.iban'] }, { bank: '{"iban":"x","name":"y"}' }, { bank: '{"name":"y"}' }],
		[{ hide: ['bank.iban'] }, { bank: '{"iban":"x","na' }, { bank: '[hidden]' }],
		[{ hide: ['bank.iban'] }, { bank: 'none' }, { bank: 'none' }],
		[{ keep: ['a.b', 'c.d'] }, { a: 'text', c: null }, { c: null }],
		[{ keep: ['rows.id', 'next'] }, { rows: [ANN], next: 2 }, { rows: [{ id: 1 }], next: 2 }],
		[{ keep: ['items.id'] }, { items: [ANN], count: 1 }, { items: [{ id: 1 }], count: 1 }],
		[{ keep: ['id'] }, successEnvelope([ANN]), { items: [{ id: 1 }], count: 1 }],
		[{ hide: ['iban'] }, { data: '[{"iban":"x","id":1}]' }, { data: '[{"id":1}]' }],
		[
			{ keep: ['data'] },
			{ data: 'A text that is asked for.' },
			{ data: 'A text that is asked for.' },
		],
		[{ hide: ['iban'] }, ['iban x', { id: 1 }], { items: ['[hidden]', { id: 1 }], count: 2 }],
	])('%j of %j', (fields, item, left) => expect(dataOf(fields, item)).toEqual(left));

	test("a row's own items come before those of the list, and no row is lost", () => {
		const order = { price: 9, items: [{ price: 4, sku: 'a' }] };
		expect(dataOf({ hide: ['items.price'] }, order, {}).items).toEqual([
			{ price: 9, items: [{ sku: 'a' }] },
			{},
		]);
		expect(dataOf({ keep: ['nothing'] }, ANN, ANN)).toEqual({ items: [{}, {}], count: 2 });
	});

	test.each([['id,iban\n1,x'], [{ data: '<iban>x</iban>' }], [{ data: '{"iban":"x"' }]])(
		'%j is not JSON, and is not passed on',
		(item) => {
			for (const fields of [{ hide: ['iban'] }, { keep: ['id'] }])
				expect(dataOf(fields, item).code).toBe('INVALID_TOOL_RESPONSE_STRUCTURE');
		},
	);

	test('a failure is found in a field that is not kept, and keeps its reason and advice', () => {
		const failure = [{ code: 'CLOSED', when: { field: 'state', equals: 'closed' } }];
		const tool = toolWith({ keep: ['id'], hide: ['iban'] }, { outputs: { failure } });
		expect(toEnvelope([{ id: 1, state: 'closed' }], { tool }).data).toMatchObject({
			code: 'CLOSED',
			details: { row: { id: 1 } },
		});
		const body = { message: 'Account AT61 is blocked.', account: { iban: 'AT61' } };
		expect(toEnvelope([{ statusCode: 409, headers: {}, body }], { tool }).data).toMatchObject({
			message: 'The request failed with HTTP 409: Account [hidden] is blocked.',
			details: { http_status: 409 },
		});
	});

	test('fields are chosen before a result is cut', () => {
		const rows = Array.from({ length: 25 }, (_, id) => ({ id, notes: 'x'.repeat(2000) }));
		const envelope = toEnvelope(rows, { tool: toolWith({ keep: ['id'] }) });
		expect(writeEnvelope(envelope, { maxBytes: 1000 }).data.count).toBe(25);
	});

	test('two choices leave only what both leave', () => {
		const both = bothFields({ keep: ['id', 'address'] }, { keep: ['name', 'address.zip'] });
		expect(dataOf(both, ANN)).toEqual({ address: { zip: '8010' } });
		expect(dataOf(bothFields({ keep: ['id'] }, { keep: ['name'] }), ANN)).toEqual({});
	});
});

test('a test call can name the fields, and the paths that match none of them', () => {
	const { data } = successEnvelope([{ id: 0 }, ANN]);
	expect(pathsOfData(data).join()).toBe('id,name,address.city,address.zip,cards.pan,cards.brand');
	const fields = { keep: ['address', 'items.id', 'Name'], hide: ['cards.pan', 'pan'] };
	expect(unmatchedPaths(data, [fields])).toEqual(['Name', 'pan']);
});

describe('in a description', () => {
	test.each([
		['result_field:\n  hide: [iban]', /Did you mean "result_fields"/],
		['resultFields:\n  hide: [iban]', /Did you mean "result_fields"/],
		['result_fields:\n  hidden: [iban]', /Unknown key "hidden"/],
		['result_fields: [iban]', /must be a set of/],
		['result_fields:\nhide: [iban]', /Indent it/],
		['result_fields:\n  hide: ["cards.*.pan"]', /not the path of a field/],
	])('%j is an error', (text, message) => {
		expect(() => parseDescription(`description: Finds.\ninputs: []\n${text}`)).toThrow(message);
	});

	test.each([
		'result_fields:\n  hide: [iban]',
		'Finds customers.\n\nresult_fields:\n  hide:\n    - iban',
		'Finds customers.\nresult_fields: { hide: iban }',
	])("%j in a node's Description is no prose", (text) => {
		const own = { description: 'Finds.', inputSchema: { type: 'object', properties: {} } };
		expect(descriptionInNode(text).readOver(own).resultFields).toEqual({ hide: ['iban'] });
	});

	test('they survive being written as ATDF', () => {
		const fields = { keep: ['id'], hide: ['bank.iban'] };
		expect(parseDescription(toAtdf(toolWith(fields))).resultFields).toEqual(fields);
	});
});

describe('with an outputSchema', () => {
	const row = {
		type: 'object',
		properties: { id: { type: 'integer' }, iban: { type: 'string' } },
		required: ['id', 'iban'],
		additionalProperties: false,
	};
	const list = { type: 'array', items: row };
	const wrapped = { type: 'object', properties: { items: list, count: { type: 'integer' } } };
	const call = (tool, ...items) =>
		envelopeOfResult({ results: items.map((value) => ({ value })) }, tool, new Secrets(tool), {});

	test.each([
		[row, 1],
		[list, 2],
		[wrapped, 2],
	])(
		'the whole result is checked, and the listed schema fits what is left',
		(outputSchema, rows) => {
			for (const fields of [{ hide: ['iban'] }, { keep: ['id'] }]) {
				const tool = toolWith(fields, { outputSchema });
				expect(call(tool, ...Array(rows).fill({ id: 1 })).status).toBe('error');
				const envelope = call(tool, ...Array(rows).fill({ id: 1, iban: 'AT61' }));
				const listed = envelopeSchema(outputSchema, tool.resultFields);
				expect(JSON.stringify(listed)).toMatch(/"id"/);
				expect(JSON.stringify([listed, envelope])).not.toMatch(/iban/);
				expect(new Ajv({ strict: false }).validate(listed, envelope)).toBe(true);
				expect(checkResponse(envelope, { tool }).valid).toBe(true);
			}
		},
	);
});

describe('a marked value at a hidden path', () => {
	const MARK = 'MARKED';
	const now = () => ({ timestamp: new Date().toISOString() });
	const thrown = (more) => Object.assign(new Error('Request failed'), more);
	const block = (value) => ({ type: 'text', text: JSON.stringify(value) });
	const item = (value) => ({ results: [{ value }] });
	const threw = (error) => ({ results: [{ error }] });

	/** Each makes a result of a row and a sentence. With `hide`, the sentence quotes the marked value. */
	const SHAPES = {
		row: (row) => item(row),
		list: (row) => item([row, [row]]),
		rows: (row) => ({ results: [{ value: row }, { value: row, isRow: true }] }),
		envelope: (row) => item(successEnvelope([row], row)),
		handMade: (row) => item({ status: 'success', data: row, meta: row }),
		jsonText: (row) => item({ data: JSON.stringify(row) }),
		brokenText: (row) => readText(JSON.stringify(row).slice(0, -1)),
		blocks: (row) => readContent([block(row), { type: 'text', text: `It has ${MARK}.` }]),
		errorKey: (row, said) => item({ ...row, error: said }),
		errorObject: (row, said) => item({ error: { message: said, record: row } }),
		errorWithoutReason: (row) => item({ error: row }),
		statusObject: (row, said) => item({ status: 'error', message: said, details: row }),
		handMadeError: (row) => item({ status: 'error', data: row }),
		falseFlag: (row) => item({ ...row, success: false, message: 'Refused.' }),
		declared: (row) => item({ ...row, state: 'closed' }),
		response: (row, said) => item({ statusCode: 422, headers: {}, body: { message: said, row } }),
		failedBody: (row, said) =>
			item({ statusCode: 200, headers: {}, body: { ...row, error: said } }),
		graphQl: (row, said) => item({ data: row, errors: [{ message: said }] }),
		remote: (row, said) => item({ isError: true, content: [block({ ...row, message: said })] }),
		aside: (row, said) => ({ ...item(row), others: [{ value: { ...row, error: said } }] }),
		thrownBody: (row, message) =>
			threw(thrown({ httpCode: '400', message: `400 - ${JSON.stringify({ message, row })}` })),
		thrownCycle(row, message) {
			const error = thrown({ message, errorResponse: { row } });
			return threw(Object.assign(error, { request: { error } }));
		},
		stopAndError: (row, message) =>
			threw(thrown({ context: { metadata: { code: 'NO', message, details: row } } })),
		wrongShape: (row) => item(checkResponse(row).error),
		...Object.fromEntries(
			ERROR_FORMATS.map((format) => [
				format,
				(row, message) =>
					item(formatEnvelope(errorEnvelope({ code: 'NO', message, details: { row } }), format)),
			]),
		),
		partial: (row, said) => item({ ...toEnvelope([row, { ...row, error: said }]), meta: now() }),
	};

	const nested = (steps, value) =>
		steps.reduceRight((inner, [key, how]) => ({ [key]: how(inner), shown: 'plain' }), value);
	const step = fc.tuple(
		fc.constantFrom('bank', 'iban', 'Card No', 'a.b', 'owner'),
		fc.constantFrom(
			(value) => value,
			(value) => [value, value],
			(value) => [[value]],
		),
	);
	const cases = fc.record({
		steps: fc.array(step, { minLength: 1, maxLength: 3 }),
		shapes: fc.array(fc.constantFrom(...Object.keys(SHAPES)), { minLength: 1, maxLength: 3 }),
		marked: fc.constantFrom(MARK, `${MARK} "1"  2`, `${MARK}-${'9'.repeat(400)}`),
		isHidden: fc.boolean(),
		outputSchema: fc.constantFrom(undefined, { type: 'object', additionalProperties: false }),
		options: fc.record({
			plainResults: fc.constantFrom('wrap', 'wrap', 'reject'),
			resultShape: fc.constantFrom('auto', 'list'),
			errorFormat: fc.constantFrom(...ERROR_FORMATS),
			maxBytes: fc.constantFrom(0, 600),
		}),
	});

	function allThatLeaves({ steps, shapes, marked, isHidden, outputSchema, options }, hasFields) {
		const row = { id: 7, ...nested(steps, marked) };
		const path = steps.map(([key]) => key).join('.');
		const fields = isHidden ? { hide: [path] } : { keep: ['id', 'shown'] };
		const failure = [{ code: 'CLOSED', when: { field: 'state', equals: 'closed' } }];
		const tool = toolWith(hasFields ? fields : undefined, { outputSchema, outputs: { failure } });
		const isQuoted = isHidden && marked === MARK;
		const said = isQuoted ? `The account ${marked} is blocked.` : 'It is blocked.';
		const parts = shapes.map((name) => SHAPES[name](row, said));
		const [results, others] = ['results', 'others'].map((key) =>
			parts.flatMap((part) => part[key] ?? []),
		);
		const secrets = new Secrets(tool);
		const envelope = envelopeOfResult({ results, others }, tool, secrets, options);
		const json = writeEnvelope(envelope, options);
		const record = flatRecord(callRecord(envelope, 1), envelope, recordedValues({}, json, secrets));
		return JSON.stringify([envelope, json, record]);
	}

	test('is in no envelope and no record', () => {
		fc.assert(
			fc.property(cases, (given) => void expect(allThatLeaves(given, true)).not.toContain(MARK)),
			{ numRuns: Number(process.env.ATDF_RUNS ?? 600) },
		);
	});

	test.each(Object.keys(SHAPES))('would be there without result fields: %s', (name) => {
		const given = { steps: [['iban', (value) => value]], marked: MARK, isHidden: true };
		expect(allThatLeaves({ ...given, shapes: [name], options: {} }, false)).toContain(MARK);
	});

	test('is not left in part where a message is cut, or where it stands after its name', () => {
		const iban = `${MARK}${'9'.repeat(400)}`;
		const fields = { hide: ['bank.iban'] };
		const items = [
			{ error: `No account ${iban}`, bank: { iban } },
			{ error: `Key (iban)=(${MARK}) already exists.` },
			{ error: `Bad row {"id":1,"iban":"${MARK}"}` },
			{ error: `A check failed. Failing row contains (1, ${MARK}).` },
		];
		for (const each of items) expect(JSON.stringify(dataOf(fields, each))).not.toContain(MARK);
	});
});
