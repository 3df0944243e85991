const { parseDescription, toYaml } = require('../../../core');
const { toAtdf } = require('../../../core/description/write/convert');

/** The first of `lines` is line 5. */
const withOutputs = (lines, rest = '') =>
	parseDescription(
		`description: d\nhow_to_use:\n  inputs: []\n  outputs:\n${lines.replace(/^/gm, '    ')}\n${rest}`,
	);

const ORDERS = `success: The order: its lines, and #1 first.
failure:
  - { code: order not found, description: No order, open or closed., solution: Call find_orders, then retry., when: { http_status: [404, "410"] } }
  - { code: NO_LINES, when: { empty: yes } }
  - code: LOCKED
    description: Busy: someone is editing it.
    solution: Wait: it is brief.
    retryable: true
    retry_after_seconds: 5
    when:
      message_contains: dead lock
  - { code: DECLINED, when: { field: payment.state, equals: [declined, 007, 3, false, null] } }
  - code: OTHER
    when: The server says: no.`;

test('failures are read, with commas and colons in their prose', () => {
	const { success, failures, warnings } = withOutputs(ORDERS);
	expect([success, warnings]).toEqual(['The order: its lines, and #1 first.', []]);
	expect(failures).toEqual([
		{
			code: 'ORDER_NOT_FOUND',
			description: 'No order, open or closed.',
			solution: 'Call find_orders, then retry.',
			when: { httpStatus: [404, 410] },
		},
		{ code: 'NO_LINES', when: { empty: true } },
		{
			code: 'LOCKED',
			description: 'Busy: someone is editing it.',
			solution: 'Wait: it is brief.',
			retryable: true,
			retryAfterSeconds: 5,
			when: { messageContains: ['dead lock'] },
		},
		{
			code: 'DECLINED',
			when: { field: 'payment.state', equals: ['declined', '007', 3, false, null] },
		},
		{ code: 'OTHER' },
	]);
});

test('failures and the time zone survive ATDF, as YAML and as JSON', () => {
	const tool = withOutputs(ORDERS, 'time_zone: America/Chicago');
	const { success, failures } = tool;
	for (const source of [toAtdf(tool), toYaml(toAtdf(tool))]) {
		const again = parseDescription(source);
		expect([again.success, again.failures, again.timeZone, again.warnings]).toEqual([
			success,
			failures,
			'America/Chicago',
			[],
		]);
	}
	expect(parseDescription(toAtdf(withOutputs(''))).success).toBeUndefined();
});

test('failures may be a map from code to text', () => {
	expect(
		withOutputs('failure:\n  GONE: It is gone.\n  NONE: { when: { empty: true } }').failures,
	).toEqual([
		{ code: 'GONE', description: 'It is gone.' },
		{ code: 'NONE', when: { empty: true } },
	]);
});

test.each([
	['when: { http_staus: 404, empty: true }', /Did you mean "http_status"/],
	['when: { http_status: 4xx }', /100 to 599/],
	['when: { http_status: [] }', /empty list/],
	['when: { empty: false }', /only be true/],
	['when: { message_contains: "" }', /is empty/],
	['when: { field: state }', /needs "equals"/],
	['when: { field: state, equals: }', /is empty/],
	['when: { equals: 1 }', /needs "field"/],
	['when: {}', /no condition/],
	['when: [{ empty: true }]', /one set of conditions/],
	['when: http_status: 404', /one set of conditions/],
	['wehn: { empty: true }', /Did you mean "when"/],
	['http_status: 404', /belongs under "when"/],
	['retryable: maybe', /true or false/],
])('%s is a warning at its line, and the code stays', (line, message) => {
	const { failures, warnings } = withOutputs(`failure:\n  - code: A\n    ${line}`);
	expect(failures).toEqual([{ code: 'A' }]);
	expect(warnings).toMatchObject([{ line: 7, message: expect.stringMatching(message) }]);
});

test.each([
	['failure:\n  - { when: { empty: true } }', /no "code"/],
	['errors:\n  - { code: A, when: { empty: true } }', /only in an entry of "outputs.failure"/],
	['failure:\n  - { code: A, when: { empty: true } } }', /only text/],
])('%j declares nothing, and says so', (lines, message) => {
	const { failures, warnings } = withOutputs(lines);
	expect(failures).toEqual([]);
	expect(warnings).toMatchObject([{ line: 6, message: expect.stringMatching(message) }]);
});

test('the time zone is "workflow" or an IANA name', () => {
	expect(withOutputs('', 'time_zone: Workflow').timeZone).toBe('workflow');
	expect(withOutputs('', 'timezone: UTC').warnings[0].message).toMatch(/Did you mean "time_zone"/);
});

test.each(['CET', 'Europe/Berln', '+02:00', 'all times are local', '[a, b]', '{ a: b }'])(
	'time_zone: %s is a warning, and is not applied',
	(text) => {
		const { timeZone, warnings } = withOutputs('', `time_zone: ${text}`);
		expect(timeZone).toBeUndefined();
		expect(warnings).toMatchObject([{ line: 6, message: expect.stringMatching(/not applied/) }]);
	},
);
