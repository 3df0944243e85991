const {
	atdfTool,
	chain,
	node,
	start,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { BOOK_ROOM, argumentsOf, call, cases, clean, expectOutcome } = require('../support/cases');
const { testResults } = require('../support/results');
const { executionsOf, n8n, serve } = require('../support/n8n');

describe('results', () => testResults(() => n8n));

describe('arguments', () => {
	const SMALL =
		'description: d\ninputs: { n: int, tenant: str, note: { type: str, required: false } }';
	const fixedInputs = '{ "tenant": "acme", "region": "eu" }';
	const names = ['n', 'tenant', 'region', 'note'];
	let mcp;
	beforeAll(async () => {
		const echo = (parameters) => n8n.publish(workflow('echo', chain(start(parameters))));
		const all = await echo();
		mcp = await serve([
			atdfTool('Booking', BOOK_ROOM, all),
			atdfTool('passthrough', SMALL, all, { fixedInputs, unknownFields: 'keep' }),
			atdfTool(
				'fields',
				SMALL,
				await echo({ workflowInputs: { values: names.map((name) => ({ name })) } }),
				{ fixedInputs },
			),
			atdfTool(
				'example',
				SMALL,
				await echo({
					inputSource: 'jsonExample',
					jsonExample: '{"n":1,"tenant":"a","region":"b","note":"c"}',
				}),
				{ fixedInputs },
			),
			atdfTool('wrong_fixed', SMALL, all, { fixedInputs: '{ "tenant": true }' }),
			atdfTool('strict', SMALL, all, { repair: false, unknownFields: 'reject' }),
		]);
	});

	test.each(cases)('$name', async (each) =>
		expectOutcome((await mcp.call('book_room', argumentsOf(each))).answer, each),
	);

	test('an expression stays text, and repairs are told', async () => {
		const note = '={{ $env.HOME }} {{ 1 + 1 }}';
		const { answer } = await mcp.call('book_room', { ...call, guests: '2', note });
		expect(answer).toMatchObject({
			data: { ...clean, note },
			meta: { repairs: ['guests: text read as a number'] },
		});
	});

	test.each(['passthrough', 'fields', 'example'])(
		'fixed inputs win, with the trigger on %s',
		async (name) => {
			const { answer } = await mcp.call(name, { n: 1, note: 'x', tenant: 'evil', Region: 'us' });
			expect(answer.data).toEqual({ n: 1, note: 'x', tenant: 'acme', region: 'eu' });
		},
	);

	test("a fixed input that breaks the description is the author's fault", async () => {
		expect((await mcp.call('wrong_fixed', { n: 1 })).answer.data.code).toBe('TOOL_MISCONFIGURED');
	});

	test('repair and unknownFields', async () => {
		const { errors } = (await mcp.call('strict', { n: '1', tenant: 'a', other: 1 })).answer.data
			.details;
		expect(errors.map(({ field }) => field)).toEqual(['n', 'other']);
	});

	test('arguments that are too deep', async () => {
		const deep = JSON.parse(`${'['.repeat(70)}${']'.repeat(70)}`);
		expect((await mcp.call('strict', { n: deep })).answer.data.code).toBe('INPUT_TOO_LARGE');
	});
});

test('Retry On Fail repeats a failed execution, and nothing else', async () => {
	const retry = { retryOnFail: true, maxTries: 3, waitBetweenTries: 10 };
	const fails = await n8n.publish(
		subWorkflow('fails', node('Throw', 'stopAndError', 1, { errorMessage: 'Down' })),
	);
	const refuses = await n8n.publish(
		subWorkflow('refuses', node('No', 'atdfStandardOutput', 1, { mode: 'error', code: 'NO' })),
	);
	const description = 'description: d\ninputs: { n: int }';
	const mcp = await serve([
		atdfTool('fails', description, fails, {}, retry),
		atdfTool('refuses', description, refuses, {}, retry),
	]);
	await mcp.call('fails', { n: 'invalid' });
	await mcp.call('refuses', { n: 1 });
	const { answer } = await mcp.call('fails', { n: 1 });
	const tries = await executionsOf(fails, 3);
	expect([tries.length, tries[0].id]).toEqual([3, answer.meta.execution_id]);
	expect(await executionsOf(refuses, 1)).toHaveLength(1);
});
