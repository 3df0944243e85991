const { validateArguments, withoutQueryCopy } = require('../../../core');
const { toolWith } = require('../../support/tools');

const string = { type: 'string' };

describe('a key that shares its words with an input that was not sent', () => {
	const tool = toolWith({ hours_back: { type: 'integer', default: 24 }, order_id: string });
	const flagged = toolWith({ dry_run: { type: 'boolean', default: false } });

	test.each([
		[{ hours: 1 }, 'drop', 'hours_back'],
		[{ hour: '1' }, 'keep', 'hours_back'],
		[{ hours: '1h' }, 'drop', 'hours_back'],
		[{ hours: 1.5 }, 'keep', 'hours_back'],
		[{ numHoursBack: 1 }, 'reject', 'hours_back'],
		[{ hours: 1, hours_back: null }, 'drop', 'hours_back'],
		[{ id: 'A' }, 'drop', 'order_id'],
	])('%j is refused under %s', (args, unknownFields, name) => {
		expect(validateArguments(tool, args, { unknownFields }).errors).toMatchObject([
			{ field: Object.keys(args)[0], solution: `Rename it to "${name}", or remove it.` },
		]);
	});

	test.each([
		[{ hours: 1, hoursBack: 2 }, 'drop', { hours_back: 2 }],
		[{ hours: null, user_id: 'a' }, 'drop', { hours_back: 24 }],
		[{ hours: 'office' }, 'drop', { hours_back: 24 }],
		[{ order: { lines: 1 } }, 'drop', { hours_back: 24 }],
		[{ id: 'A' }, 'keep', { id: 'A', hours_back: 24 }],
	])('%j passes under %s', (args, unknownFields, value) => {
		expect(validateArguments(tool, args, { unknownFields }).value).toEqual(value);
	});

	test.each(['yes', 'On', 1])('dry: %j does not run for real', (dry) => {
		expect(validateArguments(flagged, { dry }).errors).toMatchObject([{ field: 'dry' }]);
	});
});

test('a missing input names the keys that are none, at its own level', () => {
	const note = { type: 'object', properties: { content: string }, required: ['content'] };
	const tool = toolWith({ content: string, note }, { required: ['content'] });
	for (const unknownFields of ['drop', 'keep']) {
		const args = { text: 'a', sessionId: 's', note: { body: 'b', to: 'c' } };
		expect(
			validateArguments(tool, args, { unknownFields }).errors.map(({ solution }) => solution),
		).toEqual([
			'content is required. Send a string. "text" is not an input.',
			'note.content is required. Send a string. "body", "to" are not inputs.',
		]);
	}
});

describe('text in place of the arguments', () => {
	const tool = toolWith({ q: string, tenant: string });
	const fixedInputs = { tenant: 'acme' };

	test.each([
		[{ _raw: '{"q":"tea",}' }, 'drop'],
		[{ _raw: '{"q":"tea",}' }, 'keep'],
		[{ __arg1: 'tea', sessionId: 's' }, 'drop'],
		[{ input: 'tea' }, 'drop'],
		[{ anything: '{q: tea' }, 'keep'],
		[{ __unparsedToolInput: { raw: '{"q":' } }, 'drop'],
		[{ __unparsedToolInput: { raw: '{"q":' } }, 'keep'],
		[{ '{"q":"tea"}': '' }, 'drop'],
		[{ args: ['tea'] }, 'drop'],
		[{ kwargs: "q='tea'" }, 'drop'],
		[{ arguments: { q: 'tea' }, name: 'search' }, 'drop'],
		[{ properties: { q: 'tea' }, type: 'object' }, 'drop'],
		[{ exclude: { q: 'tea' } }, 'drop'],
		[{ not: { q: 'tea' } }, 'keep'],
		[{ allExcept: { q: 'tea' } }, 'reject'],
		[{ without: '{"q":"tea"}' }, 'drop'],
	])('%j is refused under %s', (args, unknownFields) => {
		expect(validateArguments(tool, args, { unknownFields, fixedInputs }).errors).toMatchObject([
			{
				field: Object.keys(args)[0],
				expected: 'only these keys: q',
				solution: 'Send each input under its own key, as valid JSON.',
			},
		]);
	});

	test.each([[{ query: 'tea' }], [{ args: [] }], [{ raw: true }], [{ tags: ['tea'] }]])(
		'%j is only an unknown key',
		(args) => expect(validateArguments(tool, args).value).toEqual({}),
	);

	test('a key that is the arguments gives no secret away', () => {
		const answer = validateArguments(tool, { '{"password":"hunter22"}': '' });
		expect(JSON.stringify(answer)).not.toContain('hunter22');
	});

	test('is read when it is sound, and ignored beside real arguments', () => {
		expect(validateArguments(tool, { _raw: "{'q': 'tea'}" }).value).toEqual({ q: 'tea' });
		expect(validateArguments(tool, { notes: { q: 'tea' } }).value).toEqual({ q: 'tea' });
		expect(validateArguments(tool, { _raw: '{"q":', q: 'tea' }).value).toEqual({ q: 'tea' });
	});
});

describe('additionalProperties: true', () => {
	const tool = toolWith({ tag: string }, { additionalProperties: true });

	test.each([
		[{ tag: 'a', tags: ['b'] }],
		[{ tag: 'a', action: 'delete', sessionId: 's' }],
		[{ tag: 'a', query: { tag: 'b' } }],
		[{ tag_line: 'a', input: 'b' }],
	])('keeps %j', (args) => {
		expect(
			validateArguments(tool, withoutQueryCopy(tool, args, false), { unknownFields: 'reject' }),
		).toEqual({ valid: true, value: args, repairs: [] });
	});

	test('still refuses a slip for an input that was not sent', () => {
		expect(validateArguments(tool, { tags: 'a' }).errors).toMatchObject([{ field: 'tags' }]);
	});
});

test("n8n's keys are dropped where a schema for other keys would refuse them", () => {
	const tool = toolWith({}, { additionalProperties: { type: 'integer' } });
	expect(validateArguments(tool, { a: 1, sessionId: 's' }).value).toEqual({ a: 1 });
});

test.each([
	['min_results', 'max_results'],
	['excludeTags', 'include_tags'],
	['unarchived', 'archived'],
	['exclude_labels', 'labels'],
	['notArchived', 'archived'],
	['validation', 'skip_validation'],
])('%s is not told to become its opposite, %s', (key, name) => {
	const { errors } = validateArguments(toolWith({ [name]: string }), { [key]: 'a' });
	expect(errors).toMatchObject([{ field: key, solution: 'Remove it.' }]);
});

test.each([
	['exlude_tags', 'exclude_tags'],
	['order_no', 'order'],
])('%s is no opposite of %s', (key, name) => {
	const { errors } = validateArguments(toolWith({ [name]: string }), { [key]: 'a' });
	expect(errors).toMatchObject([{ solution: `Rename it to "${name}", or remove it.` }]);
});

test.each([
	['timeout_s', 'timeout_ms'],
	['amount', 'amount_cents'],
	['delayMinutes', 'delay'],
])('%s is told to convert its value for %s', (key, name) => {
	const { errors } = validateArguments(toolWith({ [name]: { type: 'number' } }), { [key]: 5 });
	expect(errors).toMatchObject([
		{ solution: `Rename it to "${name}" with the value in that input's unit, or remove it.` },
	]);
});

test("the tool's own name is a wrapper, whatever its words", () => {
	const tool = toolWith({ id: string }, {}, { name: 'disable_user' });
	expect(validateArguments(tool, { disable_user: { id: 'a' } }).value).toEqual({ id: 'a' });
});

test('a key beside the arguments of another tool is told where it belongs', () => {
	const tool = toolWith({ name: string, arguments: { type: 'object', default: {} } });
	const { errors } = validateArguments(tool, { name: 'get', id: 1 }, { unknownFields: 'reject' });
	expect(errors).toMatchObject([
		{ field: 'id', solution: 'Put it inside "arguments", or remove it.' },
	]);
});

describe("a client's own keys", () => {
	const options = { unknownFields: 'reject' };

	test.each([{ task_progress: '- [x] Find it' }, { wait_for_previous: true }])(
		'%j is dropped, unless the tool has such an input',
		(added) => {
			const args = { id: 'A', ...added };
			expect(validateArguments(toolWith({ id: string }), args, options).value).toEqual({ id: 'A' });
			const declaring = toolWith({ id: string, [Object.keys(added)[0]]: {} });
			expect(validateArguments(declaring, args, options).value).toEqual(args);
		},
	);
});
