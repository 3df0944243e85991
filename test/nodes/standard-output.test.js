const { errorEnvelope, formatEnvelope } = require('../../core');
const { chain, node } = require('../../scripts/host/workflows');
const { BOOK_ROOM, call, clean } = require('../support/cases');
const { runNode, runWorkflow } = require('../../scripts/host/engine');

const answers = async (parameters, items) =>
	(await runNode('atdfStandardOutput', parameters, items)).json[0];
const answer = async (parameters, items) => {
	const all = await answers(parameters, items);
	expect(all).toHaveLength(1);
	return all[0];
};
const refusal = errorEnvelope(
	{ code: 'NO_ROOM', message: 'Full.' },
	{ timestamp: '2031-01-15T09:30:00.000Z', tool: 'other' },
);

test.each(['standard', 'enriched', 'problem'])(
	'auto leaves a %s envelope as it is, unless a format is set',
	async (format) => {
		const envelope = formatEnvelope(refusal, format);
		expect(await answer({ options: { nextSteps: 'Pay.', data: '{"a":1}' } }, [envelope])).toEqual(
			envelope,
		);
		expect(await answer({ options: { errorFormat: 'standard' } }, [envelope])).toMatchObject(
			refusal,
		);
	},
);

test.each([
	[{}, [{ a: 1 }], { a: 1 }],
	[{}, [{ a: 1 }, { a: 2 }], { items: [{ a: 1 }, { a: 2 }], count: 2 }],
	[{ resultShape: 'list' }, [{ a: 1 }], { items: [{ a: 1 }], count: 1 }],
	[{ resultShape: 'list' }, [{}], { items: [], count: 0 }],
	[{ data: '{"done":true}' }, [{ a: 1 }, { a: 2 }], { done: true }],
	[{ data: '={{ $json.a }}' }, [{ a: '12' }], { value: '12' }],
	[
		{ data: '={{ { b: $json.a } }}' },
		[{ a: 1 }, { a: 2 }],
		{ items: [{ b: 1 }, { b: 2 }], count: 2 },
	],
])('options %j on %j', async (options, items, data) => {
	expect(await answer({ options }, items)).toEqual({
		status: 'success',
		data,
		meta: { timestamp: expect.stringMatching(/Z$/) },
	});
});

test('Data that is not JSON is an error', async () => {
	expect(
		(await runNode('atdfStandardOutput', { options: { data: '{ a: ' } }, [{}])).error.message,
	).toMatch(/not valid JSON/);
});

test('a failure is never a success, in either mode', async () => {
	for (const mode of ['auto', 'success']) {
		expect((await answer({ mode }, [{ a: 1 }, { error: 'Down' }, refusal])).data).toMatchObject({
			code: 'PARTIAL_FAILURE',
			details: { failed: 2 },
		});
	}
});

test('success mode takes rows about errors as data', async () => {
	const row = { job: 1, status: 'error', error: 'Disk full' };
	expect(await answer({ mode: 'success' }, [row])).toMatchObject({ status: 'success', data: row });
});

test('error mode', async () => {
	const parameters = {
		mode: 'error',
		code: 'not found',
		message: '=No user {{ $json.id }}.',
		field: 'id',
		solution: 'Search.',
		options: { nextSteps: 'Call search.' },
	};
	expect(await answer(parameters, [{ id: 7 }, { id: 7 }])).toMatchObject({
		data: {
			code: 'NOT_FOUND',
			message: 'No user 7.',
			details: { field: 'id', solution: 'Search.' },
		},
		meta: { next_steps: 'Call search.' },
	});
	expect((await answer(parameters, [{ id: 7 }, { id: 8 }])).data.details.failures).toHaveLength(2);
	expect(
		(await answer({ mode: 'error', code: 'CRM_DOWN' }, [{ error: 'Timed out' }])).data,
	).toEqual({ code: 'CRM_DOWN', message: 'Timed out' });
});

test('perItem, nextSteps and maxBytes', async () => {
	const options = { perItem: true, nextSteps: '=Open {{ $json.id }}.', maxBytes: 300 };
	const [long, failed] = await answers({ options }, [
		{ id: 1, text: 'é'.repeat(999) },
		{ error: 'Down' },
	]);
	expect(long).toMatchObject({
		data: { id: 1 },
		meta: { next_steps: 'Open 1.', truncated: { original_bytes: expect.any(Number) } },
	});
	expect(Buffer.byteLength(JSON.stringify(long))).toBeLessThanOrEqual(300);
	expect([failed.status, failed.meta.next_steps]).toEqual(['error', undefined]);
});

test('the envelope is paired with all items and keeps all files', async () => {
	const item = { json: { a: 1 }, binary: { data: { data: 'YQ==', mimeType: 'text/plain' } } };
	const { outputs } = await runNode('atdfStandardOutput', {}, [item, item]);
	expect([Object.keys(outputs[0][0].binary), outputs[0][0].pairedItem]).toEqual([
		['data', 'data_1'],
		[{ item: 0 }, { item: 1 }],
	]);
});

describe('behind both outputs of ATDF Validate', () => {
	async function lastAnswer(items) {
		const [validate, output] = [
			node('Validate', 'atdfValidate', 1, { definition: BOOK_ROOM }),
			node('Answer', 'atdfStandardOutput', 1),
		];
		const { runData } = await runWorkflow(items, (feed) => [
			...chain(feed, validate, output),
			[validate, output, 1],
		]);
		return runData.Answer.at(-1).data.main[0][0].json;
	}

	test('it tells of repairs', async () => {
		expect(await lastAnswer([{ ...call, guests: '2' }])).toMatchObject({
			data: clean,
			meta: { repairs: ['guests: text read as a number'] },
		});
	});

	test('it hides a sensitive value that a later failure echoes', async () => {
		const { data } = await lastAnswer([
			{ ...call, card_number: '5500111122223333', error: 'Card 5500111122223333 declined' },
		]);
		expect(data.message).toBe('Card [hidden] declined');
	});

	test('its last run answers for both branches', async () => {
		expect((await lastAnswer([call, {}])).data).toMatchObject({
			code: 'PARTIAL_FAILURE',
			details: { results: [clean], failed: 1 },
		});
	});
});

test('under "continue", a failing expression gives an error and not the input', async () => {
	const settings = { onError: 'continueRegularOutput' };
	const broken = '={{ ( }}';
	const output = await runNode(
		'atdfStandardOutput',
		{ options: { nextSteps: broken } },
		[{ a: 1 }],
		{ settings },
	);
	const search = await runNode('atdfCatalog', { operation: 'search', query: broken }, [{ a: 1 }], {
		settings,
	});
	for (const { json } of [output, search])
		expect(json).toMatchObject([[{ data: { code: 'TOOL_MISCONFIGURED' } }]]);
});

describe('result fields', () => {
	const row = { id: 1, name: 'Ann', iban: 'AT611904' };

	test('are chosen in data, in a failure and in the message of the mode Error', async () => {
		const options = { keepFields: 'id, iban', hideFields: 'iban' };
		const failed = { ...row, error: 'AT611904 is blocked.' };
		expect((await answer({ options }, [row, failed])).data.details).toMatchObject({
			results: [{ id: 1 }],
			failures: [{ message: '[hidden] is blocked.', details: { row: { id: 1 } } }],
		});
		expect((await answer({ mode: 'error', options }, [failed])).data.message).toBe(
			'[hidden] is blocked.',
		);
	});

	test('of the description in ATDF Validate count too', async () => {
		const definition =
			'description: d\ninputs: { id: int, iban: str }\nresult_fields: { hide: iban }';
		const nodes = [
			node('V', 'atdfValidate', 2, { definition }),
			node('O', 'atdfStandardOutput', 1),
		];
		const run = await runWorkflow([{ id: 1, iban: 'AT611904' }], (feed) => chain(feed, ...nodes));
		expect(run.runData.O[0].data.main[0][0].json.data).toEqual({ id: 1 });
	});
});
