const { parseDescription, toEnvelope, withRepeatAdvice, stopped } = require('../../../core');

const CHECK = expect.stringMatching(/may have been done.*Check before/);
const response = (statusCode, body = {}) => ({ statusCode, headers: {}, body });
const detailsOf = (more, ...items) =>
	toEnvelope(items, { tool: parseDescription(`description: d\ninputs: []\n${more}`) }).data.details;

const IN_DOUBT = [
	...[408, 502, 503, 504].map((status) => [response(status)]),
	[response(500, { retryable: true })],
	[{ error: 'socket hang up' }],
	[{ error: 'read ECONNRESET' }],
	[{ error: 'timeout of 300ms exceeded' }],
	[{ success: false, message: 'Busy.', retry_after: 5 }],
];

test.each(IN_DOUBT)('%j is retryable only for a tool that reads or is idempotent', (item) => {
	for (const more of ['', 'effect: adds', 'annotations: { idempotentHint: false }'])
		expect(detailsOf(more, item)).toMatchObject({ retryable: false, solution: CHECK });
	for (const more of ['effect: reads', 'annotations: { idempotentHint: true }']) {
		const { retryable, solution, temporary } = detailsOf(more, item);
		expect([retryable, solution, temporary]).toEqual([true, undefined, undefined]);
	}
});

test.each([[response(429)], [{ error: 'connect ECONNREFUSED 127.0.0.1:1' }]])(
	'%j was turned away, and is retryable for a write',
	(item) => expect(detailsOf('effect: changes', item).retryable).toBe(true),
);

test.each([
	[{ error: 'socket hang up', retryable: true }],
	[{ status: 503, message: 'Busy.', retryable: true }],
	[{ success: false, message: 'Busy.', statusCode: 503, retryable: true }],
	[{ success: false, message: 'Busy.', statusCode: 503, details: { retryable: true } }],
])("the author's own retryable in %j wins", (item) => {
	const { retryable, solution } = detailsOf('effect: adds', item);
	expect([retryable, solution]).toEqual([true, undefined]);
});

test("the author's no wins over a read, and over a time to wait", () => {
	const item = { success: false, message: 'No.', retry_after: 5, retryable: false };
	expect(detailsOf('effect: reads', item).retryable).toBe(false);
});

test.each([['code: BUSY, when: { http_status: 503 }'], ['code: BUSY']])(
	'a declared failure with %s keeps its retryable and its solution',
	(entry) => {
		const declared = (advice) => `outputs: { failure: [{ ${entry}, ${advice} }] }`;
		const item = response(503, { code: 'BUSY' });
		expect(detailsOf(declared('retryable: true'), item).retryable).toBe(true);
		expect(detailsOf(`effect: reads\n${declared('retryable: false')}`, item).retryable).toBe(false);
		expect(detailsOf(declared('solution: Wait.'), item)).toMatchObject({
			retryable: false,
			solution: expect.stringMatching(/^Wait. The work may have been done/),
		});
	},
);

test('several failures are retryable only if each one is', () => {
	expect(detailsOf('', response(429), response(429)).retryable).toBe(true);
	expect(detailsOf('effect: reads', response(429), response(504)).retryable).toBe(true);
	for (const other of [response(504), response(500)]) {
		const { retryable, solution } = detailsOf('', response(429), other);
		expect([retryable === true, solution]).toEqual([false, CHECK]);
	}
});

test('a partial failure advises a repeat only where that is safe', () => {
	expect(detailsOf('', { id: 1 }, response(429)).solution).toMatch(/repeat only what failed/);
	expect(detailsOf('effect: reads', { id: 1 }, response(504)).solution).toMatch(/repeat only/);
	expect(detailsOf('', { id: 1 }, response(504)).solution).toMatch(
		/^Use the results. The work may/,
	);
});

test('what a sub-workflow found unsafe stays so for a caller that knows less', () => {
	const { data, meta } = stopped();
	const details = { http_status: 429, temporary: 'turned_away' };
	const envelope = { status: 'error', data: { ...data, details }, meta };
	const inner = withRepeatAdvice(envelope, { written: 'some' }, false);
	expect(detailsOf('', inner)).toEqual({ http_status: 429, retryable: false, solution: CHECK });
	expect(detailsOf('effect: reads', inner)).toEqual({ http_status: 429, retryable: true });
});

describe('a warning', () => {
	const sent = (code, details) => ({ ...stopped(), data: { code, message: 'No.', details } });

	test("of a sub-workflow is taken back for a tool that reads, and the author's advice stays", () => {
		const busy = sent('BUSY', { temporary: 'cut_off', solution: 'Wait.' });
		const inner = withRepeatAdvice(busy, { written: 'some' }, false);
		expect(detailsOf('effect: reads', inner)).toEqual({ retryable: true, solution: 'Wait.' });
		expect(detailsOf('', inner)).toEqual({
			retryable: false,
			solution: inner.data.details.solution,
		});
	});

	test("that is another tool's last word stays, whatever its words", () => {
		const { solution } = withRepeatAdvice(stopped(), { written: 'some' }).data.details;
		expect(detailsOf('effect: reads', sent('BUSY', { solution }))).toEqual({ solution });
	});

	test('replaces the advice of a partial failure, whatever its words', () => {
		const partial = sent('PARTIAL_FAILURE', {
			solution: 'Send the rest again.',
			results: [{ id: 1 }],
			failures: [{ index: 0, details: { http_status: 500 } }],
		});
		expect(detailsOf('', partial).solution).toMatch(/^Use the results\. The work may/);
	});
});

test.each([
	[429, { error: { code: 'insufficient_quota' } }, false, 'insufficient_quota'],
	[429, { error: { type: 'insufficient_quota', code: null } }, false, 'insufficient_quota'],
	[429, { error: { errors: [{ reason: 'dailyLimitExceeded' }] } }, false, 'dailyLimitExceeded'],
	[429, { code: 'daily_limit_exceeded', retry_after: 60 }, true, 'daily_limit_exceeded'],
	[
		403,
		{ error: { code: 403, errors: [{ reason: 'rateLimitExceeded' }] } },
		true,
		'rateLimitExceeded',
	],
	[403, { error: { details: [{ reason: 'RATE_LIMIT_EXCEEDED' }] } }, true, 'RATE_LIMIT_EXCEEDED'],
	[403, { error: { code: 'forbidden' } }, false, 'forbidden'],
])(
	"the API's code decides whether a write with %i and %j is retryable",
	(status, body, ...expected) => {
		const { retryable, cause_code } = detailsOf('effect: adds', response(status, body));
		expect([retryable, cause_code]).toEqual(expected);
	},
);

test.each([{ 'Retry-After': '30' }, { 'x-ratelimit-remaining': '0' }])(
	'a 403 with %j was turned away',
	(headers) =>
		expect(detailsOf('effect: adds', { ...response(403), headers }).retryable).toBe(true),
);
