const { successEnvelope } = require('../../core');
const { BOOK_ROOM, argumentsOf, call, cases, clean, expectOutcome } = require('../support/cases');
const { runNode, runWorkflow } = require('../../scripts/host/engine');
const { node } = require('../../scripts/host/workflows');

const validate = (parameters, items, options) =>
	runNode('atdfValidate', { definition: BOOK_ROOM, ...parameters }, items, options);
const BROKEN = 'description: d\ninputs:\n  x: intger';

test('every sample call, each item judged alone', async () => {
	const { outputs } = await validate({}, cases.map(argumentsOf));
	const answers = [];
	for (const { json, pairedItem } of outputs[0]) answers[pairedItem.item] = successEnvelope(json);
	for (const { json, pairedItem } of outputs[1]) answers[pairedItem.item] = json;
	cases.forEach((each, index) => expectOutcome(answers[index], each));
});

test('files stay with their items on both outputs', async () => {
	const file = (data) => ({ data: { data, mimeType: 'text/plain' } });
	const { outputs } = await validate({}, [
		{ json: {}, binary: file('YQ==') },
		{ json: call, binary: file('Yg==') },
	]);
	expect(outputs).toMatchObject([
		[{ binary: file('Yg=='), pairedItem: { item: 1 } }],
		[{ binary: file('YQ=='), pairedItem: { item: 0 } }],
	]);
});

test.each([{}, { repair: false, unknownFields: 'reject' }])(
	'the carrier and the query copy do not travel on, with %j',
	async (options) => {
		const items = [
			{ ...call, atdf: BOOK_ROOM, query: call },
			{ ...call, atdf: BOOK_ROOM, query: { other_key: 1 } },
		];
		expect((await validate({ source: 'field', options }, items)).json).toEqual([
			[clean, clean],
			[],
		]);
	},
);

test('a declared query is an argument, and a lone undeclared one holds the arguments', async () => {
	const atdf = 'description: d\ninputs: { query: string }';
	const { json } = await validate({ source: 'field' }, [
		{ atdf, query: 'rooms' },
		{ atdf: BOOK_ROOM, query: JSON.stringify(call) },
	]);
	expect(json[0]).toEqual([{ query: 'rooms' }, clean]);
});

test('options are read for each item', async () => {
	const definition = JSON.stringify([
		{ id: 'add', description: 'd', inputs: { n: 'int' } },
		{ id: 'greet', description: 'd', inputs: { n: 'str' } },
	]);
	const options = {
		toolName: '={{ $json.tool }}',
		inputField: 'body.args',
		errorFormat: 'problem',
	};
	const { json } = await validate(
		{ definition, options },
		['add', 'greet', 'gret', undefined].map((tool) => ({ tool, body: { args: { n: 1 } } })),
	);
	expect(json[0]).toEqual([{ n: 1 }, { n: '1' }]);
	expect(json[1][1].errors[0].code).toBe('TOOL_NOT_FOUND');
	expect(json[1][0].errors).toMatchObject([
		{
			code: 'TOOL_NOT_FOUND',
			context: { requested_tool_name: 'gret', nearest_names: ['greet', 'add'] },
		},
	]);
});

test("today is in the workflow's time zone", async () => {
	const definition = 'description: d\ninputs: { day: date }\nrules: [{ field: day, eq: today }]';
	const day = new Date().toLocaleDateString('sv', { timeZone: 'Pacific/Kiritimati' });
	const validIn = async (timezone) =>
		(await validate({ definition }, [{ day }], { timezone })).json[0].length;
	expect([await validIn('Pacific/Kiritimati'), await validIn('Pacific/Pago_Pago')]).toEqual([1, 0]);
});

test.each([
	[{ definition: BROKEN }, /Line 3, column 3: Unknown type "intger"/],
	[{ source: 'field' }, /no description in the field "atdf"/],
])(
	"an author's fault stops the node, or is TOOL_MISCONFIGURED on Invalid",
	async (parameters, message) => {
		expect((await validate(parameters, [call])).error.message).toMatch(message);
		const { json } = await validate(parameters, [call], {
			settings: { onError: 'continueRegularOutput' },
		});
		expect(json).toMatchObject([
			[],
			[{ data: { code: 'TOOL_MISCONFIGURED', message: expect.stringMatching(message) } }],
		]);
	},
);

test('lint warnings show as hints in the editor only', async () => {
	expect((await validate({}, [call], { mode: 'manual' })).hints[0].message).toMatch(
		/line 6: The input "guest_name" has no description/,
	);
	expect((await validate({}, [call])).hints).toEqual([]);
});

test('the editor warns when Invalid is not connected', async () => {
	async function hintsWith(output) {
		const check = node('Check', 'atdfValidate', 1, { definition: BOOK_ROOM });
		const answer = node('Answer', 'atdfStandardOutput', 1);
		const links = (first) => [
			[first, check],
			[check, answer, output],
		];
		const { runData } = await runWorkflow([call], links, { mode: 'manual' });
		return runData.Check[0].hints.map(({ message }) => message).join();
	}
	expect(await hintsWith(0)).toContain('The Invalid output is not connected');
	expect(await hintsWith(1)).not.toContain('Invalid');
});

test('n8n itself moves a valid item that has only error and message to an error output', async () => {
	const item = { error: 'x', message: 'y' };
	const definition = 'description: d\ninputs: { error: str, message: str }';
	const outputs = async (onError) =>
		(await validate({ definition }, [item], { settings: { onError } })).json;
	expect(await outputs('continueRegularOutput')).toEqual([[item], []]);
	expect(await outputs('continueErrorOutput')).toEqual([[], [], [item]]);
});
