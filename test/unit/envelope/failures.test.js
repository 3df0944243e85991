const { envelopeOfResult, parseDescription, Secrets, toEnvelope } = require('../../../core');

const response = (statusCode, body, headers = {}) => ({ statusCode, headers, body });
const CHECK = expect.stringMatching(/may have been done/);
const dataOf = (...items) => toEnvelope(items).data;

test.each([
	[{ status: 'failed' }],
	[{ id: 2, success: false, message: 'Disk full' }],
	[{ job: 'backup', success: false }],
	[{ success: true }],
	[{ ok: 0 }],
	[{ error: { code: 0, message: '' }, rows: [1] }],
	[{ error: { code: null, message: null }, rows: [1] }],
	[{ error: { code: 'ok', message: '', log_id: '2031a' }, data: { id: 1 } }],
	[{ error: { code: 200, message: 'Success' } }],
	[response(200, { error: 'OK', rows: [1] })],
	...['OK', 'none', 'No error.', 'NO_ERROR', '0', 'false', 'null'].map((error) => [{ error }]),
	[{ success: 'true' }],
	[{ job: 'backup', success: 'FALSE' }],
	[{ status: 404, url: 'https://example.com/', title: 'Gone' }],
	[{ statusCode: 404 }],
	[response(200, { ok: true })],
	[response(200, [{ ok: false }, { ok: true }])],
	[response(302, '', { location: '/next' })],
	[{ data: { user: null }, errors: [] }],
	[{ imported: 9, errors: [{ message: 'Row 3 is empty.' }] }],
	[{ errors: ['Line 3: missing semicolon'] }],
	[{ data: [{ a: 1 }], errors: ['row 3 skipped'] }],
	[{ url: 'https://a', statusCode: 404, headers: {} }],
	[{ title: 'Exam 2', success: false, student: 'Bo' }],
])('%j is data', (item) => {
	expect(toEnvelope([item])).toMatchObject({ status: 'success', data: item });
});

test.each([
	[{ job: 'backup', message: 'Ran.' }],
	[{ title: 'Backup', timestamp: '2031' }],
	[{ type: 'backup', timestamp: '2031' }],
])('rows with a success column and %j are data', (columns) => {
	const rows = [true, false].map((success) => ({ ...columns, success }));
	expect(dataOf(...rows)).toEqual({ items: rows, count: 2 });
});

test.each([
	[{ success: false, message: 'That slot is taken.' }, 'That slot is taken.'],
	[
		{ success: false, message: 'Taken.', slot: 7 },
		'Taken.',
		{ row: { success: false, message: 'Taken.', slot: 7 } },
	],
	[{ success: 'false', message: 'Taken.' }, 'Taken.'],
	[{ ok: 'False', reason: 'Closed.' }, 'Closed.'],
	[{ ok: false }, 'The tool reported an error without a message.'],
	[
		{ ok: false, error_code: 429, description: 'Wait.', parameters: { retry_after: 7 } },
		'Wait.',
		{ http_status: 429, retryable: true, retry_after_seconds: 7 },
	],
	[
		response(404, { message: 'No order.' }),
		'The request failed with HTTP 404: No order.',
		{ http_status: 404 },
	],
	[
		response(500, '<html>Oops'),
		'The request failed with HTTP 500.',
		{ http_status: 500, solution: CHECK },
	],
	[
		response(503, {}, { 'Retry-After': '120' }),
		'The request failed with HTTP 503.',
		{ http_status: 503, retryable: false, retry_after_seconds: 120, solution: CHECK },
	],
	[
		response(422, { message: 'Invalid.', errors: [{ message: 'Too late.' }] }),
		'The request failed with HTTP 422: Invalid. Too late.',
		{ http_status: 422, retryable: false },
	],
	[response(200, { ok: false, error: 'channel_not_found' }), 'channel_not_found'],
	[{ statusCode: 200, headers: {}, data: '{"success":false,"message":"No."}' }, 'No.'],
	[
		{ type: 'about:blank', title: 'Not Found', status: 404, detail: 'No order.' },
		'The request failed with HTTP 404: No order.',
		{ http_status: 404 },
	],
	[{ data: null, errors: ['Not allowed.'] }, 'Not allowed.'],
	[{ data: { addUser: null }, errors: [{ message: 'Email is taken.' }] }, 'Email is taken.'],
	[
		{ errors: [{ message: 'Bad query.', extensions: { code: 'PARSE' } }] },
		'Bad query.',
		{ cause_code: 'PARSE' },
	],
	[
		{ error: 'The service is receiving too many requests from you' },
		'The service is receiving too many requests from you',
		{ http_status: 429, retryable: true },
	],
	[
		{ type: 'about:blank', title: 'Invalid.', status: 400, traceId: '00-1', errors: {} },
		'The request failed with HTTP 400: Invalid.',
		{ http_status: 400, retryable: false },
	],
	[
		{ object: 'error', status: 404, code: 'object_not_found', message: 'No page.' },
		'The request failed with HTTP 404: No page.',
		{ http_status: 404, cause_code: 'object_not_found' },
	],
	[
		{ data: null, errors: [{ message: 'x' }], account_id: 5 },
		'x',
		{ row: { data: null, errors: [{ message: 'x' }], account_id: 5 } },
	],
	[
		{ errors: [{ title: 'Not found' }], meta: { saved: 9 } },
		'Not found',
		{ row: { errors: [{ title: 'Not found' }], meta: { saved: 9 } } },
	],
	[
		{ errors: [{ message: 'x', locations: [] }], account_id: 5 },
		'x',
		{ row: { errors: [{ message: 'x', locations: [] }], account_id: 5 } },
	],
	[response(200, [{ success: false, message: 'Taken.' }]), 'Taken.'],
	[{ error: true, msg: 'No stock.' }, 'No stock.'],
	[{ error: { code: 0, message: 'No stock.' } }, 'No stock.'],
	[{ error: 'None of the rooms is free.' }, 'None of the rooms is free.'],
	[{ ok: false, error: 'none', message: 'No stock.' }, 'No stock.'],
	[{ error: { message: '' } }, 'A step of the tool failed.', { row: { error: { message: '' } } }],
	[{ error: { email: ['Taken.'] } }, '[email] Taken.'],
	[{ error: 'Bad Request', message: 'At most 8.' }, 'Bad Request: At most 8.'],
	[{ error: 'invalid_grant', error_description: 'Revoked.' }, 'invalid_grant: Revoked.'],
	[
		{ error: 'Taken.', code: 'TAKEN', solution: 'Pick another.' },
		'Taken.',
		{ cause_code: 'TAKEN', solution: 'Pick another.' },
	],
	[
		{ error: { code: 104, info: 'Limit reached.' } },
		'A step of the tool failed.',
		{ row: { error: { code: 104, info: 'Limit reached.' } } },
	],
	[
		{ id: 1, error: 'Bounced.', message: 'Hello', code: 'X' },
		'Bounced.',
		{ row: { id: 1, error: 'Bounced.', message: 'Hello', code: 'X' } },
	],
	[{ success: false, 'error-codes': ['invalid-input-response'] }, 'invalid-input-response'],
])('%j is a failure', (item, message, details = undefined) => {
	expect(dataOf(item)).toEqual({ code: 'TOOL_EXECUTION_FAILED', message, details });
});

test.each([
	[{ email: ['Enter a valid email address.'] }, '[email] Enter a valid email address.'],
	[{ title: ['Too long.'], password: ['Too short.'] }, '[title] Too long. [password] Too short.'],
	[{ non_field_errors: ['Taken.'], to: { zip: ['Unknown.'] } }, 'Taken. [to.zip] Unknown.'],
	[{ message: 'Invalid.', errors: { email: ['Taken.'] } }, 'Invalid. [email] Taken.'],
	[{ message: 'Taken.', errors: { email: ['Taken.'] } }, '[email] Taken.'],
	[{ title: 'Invalid.', errors: { Name: ['Required.'] } }, 'Invalid. [Name] Required.'],
	[{ detail: [{ loc: ['body', 'email'], msg: 'Field required' }] }, '[email] Field required'],
	[{ errors: [{ field: 'email', message: 'Taken.' }] }, '[email] Taken.'],
	[{ errors: [{ path: 'email', msg: 'Invalid value' }] }, '[email] Invalid value'],
	[{ errorMessages: [], errors: { summary: 'Give one.' } }, '[summary] Give one.'],
	[{ error: { issues: [{ path: ['to', 'zip'], message: 'Required' }] } }, '[to.zip] Required'],
])('the reason in %j names its field', (body, reason) => {
	for (const item of [response(422, body), { error: `422 - ${JSON.stringify(body)}` }])
		expect(dataOf(item).message).toBe(`The request failed with HTTP 422: ${reason}`);
});

test.each([
	[{ Message: 'No stock.' }],
	[{ error_msg: 'No stock.' }],
	[{ errMsg: 'No stock.' }],
	[{ messages: ['No stock.'] }],
	[{ errorMessages: ['No stock.'], errors: {} }],
	[{ errors: { code: 'E1', message: 'No stock.' } }],
])('the reason in %j is found, in a reply and in a response', (body) => {
	expect(dataOf({ success: false, ...body }).message).toBe('No stock.');
	expect(dataOf(response(400, body)).message).toBe('The request failed with HTTP 400: No stock.');
});

test("a reply's errors by field follow its message", () => {
	const reply = { success: false, message: 'Invalid.', errors: { email: ['Taken.'] } };
	expect(dataOf(reply).message).toBe('Invalid. [email] Taken.');
});

test('a date in Retry-After becomes seconds from now', () => {
	const date = new Date(Date.now() + 3_600_000).toUTCString();
	const { retry_after_seconds } = dataOf(response(429, {}, { 'retry-after': date })).details;
	expect(Math.round(retry_after_seconds / 600)).toBe(6);
});

test('GraphQL errors beside some data are a partial failure', () => {
	const data = { user: { id: 1 }, orders: null };
	expect(dataOf({ data, errors: [{ message: 'No access.' }] })).toMatchObject({
		code: 'PARTIAL_FAILURE',
		details: { results: [data], failures: [{ message: 'No access.' }] },
	});
});

test('every row that is taken for a failure is delivered with it', () => {
	const rows = Array.from({ length: 50 }, (_, id) => ({ id, status: 'error', note: 'disk' }));
	const { details } = dataOf({ id: 99, status: 'ok' }, ...rows);
	expect(details.failures.map((failure) => failure.details.row)).toEqual(rows);
});

test.each([
	[{ success: false, message: 'Partly', data: [{ id: 1 }] }],
	[{ success: false, message: 'Partly', result: { created: [1, 2] } }],
	[{ success: false, message: 'Partly', result: 7 }],
	[{ data: [{ id: 1 }], error: 'page 2 failed' }],
	[{ status: 'error', title: 'Backup', timestamp: '1' }],
	[{ status: 'error', details: 'disk full' }],
	[{ status: 'error', data: [{ id: 1 }] }],
	[{ status: 'error', data: { message: 'Partly', created: [1] } }],
])('%j is delivered with its failure, alone and among rows', (row) => {
	expect(dataOf(row).details.row).toEqual(row);
	expect(dataOf({ id: 1 }, row).details.failures[0].details.row).toEqual(row);
});

test('the columns beside a failed response are delivered with it', () => {
	expect(dataOf({ order: 7, ...response(404, {}) }).details.row).toEqual({ order: 7 });
});

test("GraphQL errors beside some data and a server's own keys are a partial failure", () => {
	const rest = { data: { boards: [1], users: null }, account_id: 5 };
	const { code, details } = dataOf({ ...rest, errors: [{ message: 'No.', locations: [] }] });
	expect([code, details.results, details.row]).toEqual(['PARTIAL_FAILURE', [rest], undefined]);
});

test('a list beside GraphQL errors is a result', () => {
	const data = [{ a: 1 }];
	expect(dataOf({ data, errors: [{ message: 'Row 3.' }] }).details.results).toEqual([data]);
});

test.each([
	'No order\n\tat com.acme.Orders.get(Orders.java:42)\n\tat com.acme.Main.run(Main.java:7)',
	'No order\\n\\tat java.base/java.lang.Thread.run(Unknown Source)',
	'No order\r\n   at Acme.Orders.Get(Int32 id) in C:\\src\\O.cs:line 42\r\n   at Acme.Main()',
	'No order Stack trace: #0 /var/www/b.php(2): f() #1 {main}',
	'No order\n\ngoroutine 1 [running]:\nmain.get()',
	"No order\n\tfrom app/orders.rb:3:in 'get'",
])('%j loses its stack', (message) => {
	const data = dataOf({ success: false, message, order: 7 });
	expect([data.message, data.details.row.message]).toEqual(['No order', 'No order']);
});

test.each(['Meet at St.Mary (north door).', 'Ask at example.com(support).', 'Seat #0 is taken.'])(
	'%j has no stack',
	(message) => expect(dataOf({ success: false, message }).message).toBe(message),
);

test("a row loses Laravel's trace, and keeps a parcel's", () => {
	const reply = { success: false, message: 'no', order: 7 };
	const thrown = { trace: [{ file: '/var/www/a.php', line: 3 }], file: '/var/www/A.php', line: 9 };
	expect(dataOf({ ...reply, ...thrown }).details.row).toEqual(reply);
	const parcel = { ...reply, trace: [{ city: 'Ulm' }], file: 'label.pdf' };
	expect(dataOf(parcel).details.row).toEqual(parcel);
});

test.each([
	['Route GET:/orders?key=9f8e7d6c not found', 'Route GET:/orders not found'],
	['Cannot GET /?a=1&appid=9f8e7d6c', 'Cannot GET /'],
	['Yes/no?Say which.', 'Yes/no?Say which.'],
])('%j has no query string in the answer', (message, said) => {
	expect(dataOf({ success: false, message }).message).toBe(said);
});

test('a credential is hidden in a row and in a code', () => {
	const headers = { Authorization: 'Bearer abc123456', 'x-api-key': 'k123456', cookie: 'sid=1' };
	const { row } = dataOf({ success: false, message: 'no', config: { headers } }).details;
	expect(Object.values(row.config.headers)).toEqual(['[hidden]', '[hidden]', '[hidden]']);
	const code = 'sk-proj-abcdEFGH1234567890';
	expect(dataOf(response(500, { code })).details.cause_code).toBe('[hidden]');
	expect(JSON.stringify(dataOf({ error: 'No.', code, msg: code, solution: code }))).not.toContain(
		code,
	);
	expect(dataOf({ success: false, code }).code).toBe('TOOL_EXECUTION_FAILED');
});

test.each([undefined, 429])('Stop and Error with the code %j keeps its advice', (code) => {
	const details = { solution: 'Wait.', retryable: true, retry_after_seconds: 5 };
	const metadata = { code, message: 'Busy.', ...details };
	const error = Object.assign(new Error('Busy.'), { context: { metadata } });
	const tool = parseDescription({ description: 'd', inputs: [] });
	expect(envelopeOfResult({ results: [{ error }] }, tool, new Secrets(), {}).data).toEqual({
		code: 'TOOL_EXECUTION_FAILED',
		message: 'Busy.',
		details,
	});
});

describe('the author says that a column is data', () => {
	const rows = [{ id: 1, status: 'error' }, { id: 2, error: 'Disk full' }, { success: false }];
	const columns = { properties: { status: {}, error: {}, success: {} } };
	const answer = (outputSchema, options, values = rows) => {
		const tool = parseDescription({ description: 'd', inputs: [], outputSchema });
		return envelopeOfResult(
			{ results: values.map((value) => ({ value })) },
			tool,
			new Secrets(),
			options,
		);
	};

	test.each([
		[{ type: 'array', items: columns }, {}],
		[{ properties: { items: { items: columns } } }, {}],
		[columns, {}],
		[undefined, { plainResults: 'data' }],
	])('with outputSchema %j and options %j', (outputSchema, options) => {
		expect(answer(outputSchema, options).data.items).toEqual(rows);
	});

	test('only that column', () => {
		expect(answer({ type: 'array', items: { required: ['status'] } }, {}).data.details.failed).toBe(
			2,
		);
	});

	test.each([
		[{ error: 'Down' }],
		[response(500, {})],
		[{ id: 1, error: { message: 'Down', stack: 's' } }],
	])('%j is no row, and stays a failure', (item) =>
		expect(answer(columns, { plainResults: 'data' }, [item]).status).toBe('error'),
	);
});

describe('declared failures', () => {
	const tool = parseDescription(`description: d
how_to_use:
  inputs: []
  outputs:
    failure:
      - { code: NOT_FOUND, description: No such order., solution: Search., when: { http_status: [404, 410] } }
      - { code: NO_LINES, description: It is empty., when: { empty: true } }
      - { code: LOCKED, description: In use., retryable: true, when: { message_contains: deadlock } }
      - { code: DECLINED, description: Declined., when: { field: payment.state, equals: declined } }
      - { code: TOO_LATE, description: Closed., solution: Ask tomorrow., when: After six. }
      - { code: NEVER, description: Shadowed., when: { http_status: 404 } }
`);
	const declined = { payment: { state: 'declined' } };
	const of = (...items) => toEnvelope(items, { tool }).data;

	test.each([
		[[response(410, {})], 'NOT_FOUND'],
		[[{ error: 'The resource you are requesting could not be found' }], 'NOT_FOUND'],
		[[], 'NO_LINES'],
		[[{}], 'NO_LINES'],
		[[response(200, [])], 'NO_LINES'],
		[[toEnvelope([])], 'NO_LINES'],
		[[{ error: 'Deadlock detected' }], 'LOCKED'],
		[[declined], 'DECLINED'],
		[[response(402, declined)], 'DECLINED'],
		[[toEnvelope([declined])], 'DECLINED'],
		[[response(500, {})], 'TOOL_EXECUTION_FAILED'],
		[[{ note: 'deadlock', message: 'deadlock' }], undefined],
		[[{ payment: { state: 'paid' } }, {}], undefined],
	])('%j gives %s', (items, code) => expect(of(...items).code).toBe(code));

	test("it has the author's words, and keeps the cause", () => {
		expect(of(response(404, { message: 'Gone.' }))).toEqual({
			code: 'NOT_FOUND',
			message: 'No such order.',
			details: {
				solution: 'Search.',
				http_status: 404,
				reason: 'The request failed with HTTP 404: Gone.',
			},
		});
		expect(of({ error: 'deadlock' }).details.retryable).toBe(true);
		expect(of({ id: 1 }, declined).details).toMatchObject({
			results: [{ id: 1 }],
			failures: [{ code: 'DECLINED', details: { row: declined } }],
		});
	});

	test.each([
		[{ success: false, code: 'too_late', message: 'No.' }],
		[{ error: { code: 'TOO_LATE', message: 'No.' } }],
		[{ success: false, error: 'No.', code: 'TOO_LATE' }],
	])('%j gets the solution of its code', (item) =>
		expect(of(item)).toMatchObject({
			code: 'TOO_LATE',
			message: 'No.',
			details: { solution: 'Ask tomorrow.' },
		}),
	);
});
