const core = require('../../../core');
const { fc } = require('../../support/arbitraries');
const { atdfSchema, testPublic } = require('../../support/public');
const { toolWith } = require('../../support/tools');

const {
	checkResponse,
	errorEnvelope,
	formatEnvelope,
	readEnvelope,
	successEnvelope,
	toEnvelope,
	truncateEnvelope,
} = core;
const FORMATS = ['standard', 'enriched', 'problem'];
const bytes = (value) => Buffer.byteLength(JSON.stringify(value));
const meta = { timestamp: '2031-01-15T09:30:00.000Z' };
const success = successEnvelope({ id: 1 }, meta);
const notFound = errorEnvelope(
	{
		code: 'HTTP_404',
		message: 'No such user.',
		details: { field: 'id', solution: 'Search first.' },
	},
	meta,
);

test('data is always an object', () => {
	expect([[1], 0, null, { a: 1 }].map((value) => successEnvelope(value).data)).toEqual([
		{ items: [1], count: 1 },
		{ value: 0 },
		{ value: null },
		{ a: 1 },
	]);
});

describe('items', () => {
	test.each([
		[{ status: 'confirmed' }],
		[{ id: 1, error: null }],
		[{ error: '' }],
		[{ error: false }],
		[{ error: 0.02 }],
		[{ errors: [] }],
		[{ errors: [{ title: 'Row 1', detail: 'Skipped.' }], imported: 99 }],
		[{ content: [{ type: 'text', text: 'Done.' }], isError: false }],
		[{ status: 'success', id: 1 }],
	])('%j is data', (item) => {
		expect(toEnvelope([item])).toMatchObject({ status: 'success', data: item });
	});

	const stack = 'Error: x\n    at run (/usr/lib/node_modules/n8n/dist/a.js:1:1)';
	test.each([
		[{ error: 'Timed out' }, 'Timed out', undefined],
		[{ id: 1, error: 'Timed out' }, 'Timed out', undefined],
		[{ error: true, message: 'Quota used up' }, 'Quota used up', undefined],
		[{ error: stack }, 'Error: x', undefined],
		[{ error: "ENOENT: open '/home/node/.n8n/key'" }, "ENOENT: open '[path]'", undefined],
		[
			{ error: 'GET https://me:pw@example.com/v1/users?key=abc failed' },
			'GET https://[hidden]@example.com/v1/users failed',
			undefined,
		],
		[{ error: 'Refused: api_key=abc123 is old' }, 'Refused: api_key=[hidden] is old', undefined],
		[
			{ error: { message: '502 - "<html><body>Bad</body></html>"', stack, status: 502 } },
			'The request failed with HTTP 502.',
			502,
		],
		[
			{ error: { message: '404 - "{\\"message\\":\\"No user\\"}"', stack } },
			'The request failed with HTTP 404: No user',
			404,
		],
		[{ error: { message: 'Forbidden', httpCode: '403', description: '<html>' } }, 'Forbidden', 403],
		[{ status: 'error', message: 'Nope' }, 'Nope', undefined],
		[{ status: 'ERROR' }, 'The tool reported an error without a message.', undefined],
		[{ isError: true, content: [{ type: 'text', text: 'Boom' }] }, 'Boom', undefined],
		[{ error: 'Invalid API key: abcdefgh1234' }, 'Invalid API key: [hidden]', undefined],
		[
			{ error: 'Sent basic dXNlcjpwdw== to C:/Users/a/x.txt' },
			'Sent basic [hidden] to [path]',
			undefined,
		],
		[{ error: 'Failed at next (node:internal/a:1:1)' }, 'Failed', undefined],
		[
			{ error: 'Traceback (most recent call last):\n  File "a.py"\nKeyError: x' },
			'KeyError: x',
			undefined,
		],
		...[
			'Invalid token: expired',
			'Missing Bearer authentication header',
			'Cannot GET /v1/users.json',
			'Expected <title> at 10:30:00',
		].map((text) => [{ error: text }, text, undefined]),
	])('%j is a failure', (item, message, status) => {
		const { code, message: said, details } = toEnvelope([item]).data;
		expect([code, said, details?.http_status]).toEqual(['TOOL_EXECUTION_FAILED', message, status]);
	});

	test("a sub-workflow's own error loses its stacks, and an error inside a response stays one", () => {
		const own = errorEnvelope({
			code: 'X',
			message: stack,
			details: { stack, cause: { trace: stack } },
		});
		expect(
			core.envelopeOfResult({ results: [{ value: own }] }, toolWith({}), new core.Secrets(), {})
				.data,
		).toEqual({
			code: 'X',
			message: 'Error: x',
			details: { cause: { trace: 'Error: x' } },
		});
		expect(toEnvelope([{ response: JSON.stringify([notFound]) }])).toEqual(notFound);
	});

	test('a hand-made envelope is completed, not wrapped again', () => {
		expect(toEnvelope([{ status: 'success', data: [1] }]).data).toEqual({ items: [1], count: 1 });
		expect(
			toEnvelope([{ status: 'error', data: { code: 'no_room', text: 'Full.' } }]).data,
		).toEqual({ code: 'NO_ROOM', message: 'Full.' });
	});

	test('many become a list, and a failure among them keeps both', () => {
		expect(toEnvelope([{ a: 1 }, success]).data).toEqual({
			items: [{ a: 1 }, { id: 1 }],
			count: 2,
		});
		expect(toEnvelope([{ a: 1 }, formatEnvelope(notFound, 'problem')]).data).toMatchObject({
			code: 'PARTIAL_FAILURE',
			details: { results: [{ a: 1 }], failures: [{ index: 1, ...notFound.data }] },
		});
		expect(toEnvelope(Array(30).fill(notFound)).data).toMatchObject({
			code: 'HTTP_404',
			details: { failed: 30, omitted_failures: 10 },
		});
	});
});

describe('formats', () => {
	const refused = core.validateArguments(
		toolWith({ a: { maximum: 1 }, b: { type: 'string' } }, { required: ['b'] }),
		{ a: 2 },
	);
	const errors = [
		notFound,
		core.validationError(refused),
		core.waiting(),
		errorEnvelope({ code: 'X', message: 'm', details: { errors: [{ row: 1 }, { row: 2 }] } }),
		core.executionFailed('x'),
		toEnvelope([{}, notFound]),
		checkResponse('x').error,
	];

	testPublic("are valid against ATDF's schemas", () => {
		const schemas = {
			enriched: atdfSchema('enriched_response_schema.json'),
			problem: atdfSchema('error_atdf.json'),
		};
		for (const [format, errorsOf] of Object.entries(schemas)) {
			for (const error of errors) expect(errorsOf(formatEnvelope(error, format))).toEqual([]);
		}
	});

	test.each(FORMATS)('%s reads back without loss', (format) => {
		for (const error of errors) {
			const { envelope } = readEnvelope(formatEnvelope(error, format));
			expect(envelope.data).toMatchObject(error.data);
		}
	});
});

describe('truncation', () => {
	test('keeps whole items and says how many there were', () => {
		const rows = Array.from({ length: 100 }, (_, id) => ({ id, text: 'x'.repeat(50) }));
		const {
			data,
			meta: { truncated },
		} = truncateEnvelope(successEnvelope(rows), 1000);
		expect(data.count).toBeGreaterThan(10);
		expect(data.items).toEqual(rows.slice(0, data.count));
		expect(truncated.total_items).toBe(100);
	});

	test('cuts the long field and keeps the short ones', () => {
		const { data } = truncateEnvelope(successEnvelope({ body: '😀'.repeat(5000), id: 7 }), 400);
		expect(data).toEqual({ id: 7, body: expect.stringMatching(/^(😀)+…$/u) });
	});

	test('anything fits, stays an envelope of its status, and is marked if it was cut', () => {
		fc.assert(
			fc.property(
				fc.array(fc.jsonValue(), { size: 'medium' }),
				fc.boolean(),
				fc.integer({ min: 700, max: 1500 }),
				fc.constantFrom(...FORMATS),
				(values, fails, maxBytes, format) => {
					const envelope = fails
						? errorEnvelope({ code: 'X', message: 'm'.repeat(900), details: { values } })
						: successEnvelope(values);
					const written = formatEnvelope(truncateEnvelope(envelope, maxBytes, format), format);
					expect(bytes(written)).toBeLessThanOrEqual(maxBytes);
					expect(readEnvelope(written).envelope.status).toBe(envelope.status);
					expect('truncated' in written.meta).toBe(
						bytes(formatEnvelope(envelope, format)) > maxBytes,
					);
				},
			),
			{ numRuns: 100 },
		);
	});
});

describe('the response check', () => {
	const text = JSON.stringify(success);
	const content = [{ type: 'text', text }];

	test.each([
		[success],
		[text],
		[`[${text}]`],
		[{ response: [success] }],
		[{ content }],
		[content],
		[{ content: [{ type: 'text', text: `[${text}]` }], isError: false }],
		[{ content: [{ type: 'text', text: 'Done.' }], structuredContent: success }],
	])('unwraps %j', (response) => {
		expect(checkResponse(response)).toMatchObject({ valid: true, response: success });
	});

	test('reads text for message, and drops the error flag', () => {
		const response = {
			status: 'error',
			data: { code: 'X', text: 'Bad.' },
			meta,
			error: { message: 'X' },
		};
		expect(checkResponse(response).response).toEqual({
			status: 'error',
			data: { code: 'X', message: 'Bad.' },
			meta,
		});
	});

	test.each([
		[undefined, /not a JSON object/],
		['The workflow did not return a response', /not a JSON object/],
		[[success, success], /not a JSON object/],
		[{ ...success, status: 'ok' }, /status must be/],
		[{ ...success, data: [] }, /data must be an object/],
		[{ ...success, meta: { timestamp: 'today' } }, /meta.timestamp/],
		[{ ...notFound, data: { message: 'x' } }, /data.code is missing/],
		[{ content, isError: true }, /flagged as an error/],
	])('refuses %j', (response, message) => {
		expect(checkResponse(response, { toolName: 'sub' }).error.data).toMatchObject({
			code: 'INVALID_TOOL_RESPONSE_STRUCTURE',
			message: expect.stringMatching(message),
			details: { tool_name: 'sub', received_response_preview: expect.any(String) },
		});
	});

	test('checks the data of a success, unless only the status is asked for', () => {
		const tool = toolWith(
			{},
			{},
			{ outputSchema: { required: ['name'], properties: { id: { type: 'string' } } } },
		);
		expect(checkResponse(success, { tool }).error.data.details.problems).toEqual([
			'data.id: expected string',
			'data.name is missing',
		]);
		expect(checkResponse(notFound, { tool }).valid).toBe(true);
		expect(
			[{ status: 'success' }, { status: 'ok' }].map(
				(each) => checkResponse(each, { tool, statusOnly: true }).valid,
			),
		).toEqual([true, false]);
	});

	test('previews are short and hide secrets', () => {
		const tool = toolWith({ pin: {} }, {}, { sensitive: ['pin'] });
		for (const response of [
			{ pin: 'hunter2', rest: 'x'.repeat(900) },
			'{"a":{"password":"hunter2"',
			'pin=hunter2',
		]) {
			const { received_response_preview: preview } = checkResponse(response, { tool }).error.data
				.details;
			expect(preview).toMatch(/\[hidden\]/);
			expect(preview).not.toMatch(/hunter2|.{201}/);
		}
	});
});
