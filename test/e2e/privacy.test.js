const { randomUUID } = require('node:crypto');
const {
	atdfTool,
	chain,
	conditions,
	node,
	set,
	start,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { executionsOf, n8n, serve, testOnN8n2 } = require('../support/n8n');

const OPEN = 'description: d\ninputSchema: { additionalProperties: true }';
const validate = () =>
	node('Validate', 'atdfValidate', 1, {
		definition: 'description: d\ninputs: { pin: str, n: int }\nsensitive: [pin]',
		options: { unknownFields: 'drop' },
	});
const wait = () =>
	node('Wait', 'wait', 1.1, { resume: 'webhook', options: {} }, { webhookId: randomUUID() });
const output = (parameters) => node('Answer', 'atdfStandardOutput', 1, parameters);

/** Calls the sub-workflow, resumes it if it pauses, and returns its execution. */
async function run(sub, args) {
	const id = await n8n.publish(sub);
	const { answer } = await (await serve([atdfTool('t', OPEN, id)])).call('t', args);
	if (answer.data.code === 'TOOL_WAITING') await n8n.resume(answer.meta.execution_id);
	const [execution] = await executionsOf(id, 1, n8n, ['waiting']);
	return {
		...execution,
		answer: execution.data.resultData.runData.Answer.at(-1).data.main[0][0].json,
	};
}

testOnN8n2('a redacted execution shows nothing of the items', async () => {
	const sub = subWorkflow('iban', validate(), set('Set', { iban: 'DE00SECRET' }), output());
	const { id, answer } = await run(sub, { pin: 'SECRET-PIN', n: '1', SECRET_KEY: 1 });
	expect(JSON.stringify(answer)).toMatch(/DE00SECRET.*SECRET_KEY/);
	const { data } = await n8n.execution(id, '?redactExecutionData=true');
	expect(data.redactionInfo.isRedacted).toBe(true);
	expect(JSON.stringify(data)).not.toContain('SECRET');
});

describe.each([
	['without a Wait', () => []],
	['after a Wait', () => [wait()]],
])('%s', (_, pause) => {
	const echo = "=Wrong {{ $('Validate').first().json.pin }}";

	test.each([
		['a failure', () => [set('Fail', `={ "error": "${echo.slice(1)}" }`), output()]],
		["the author's own error", () => [output({ mode: 'error', code: 'NO', message: echo })]],
	])('%s hides the sensitive value and tells of repairs', async (_, ending) => {
		const { answer } = await run(subWorkflow('pin', validate(), ...pause(), ...ending()), {
			pin: '4711',
			n: '1',
		});
		expect(answer).toMatchObject({
			data: { message: 'Wrong [hidden]' },
			meta: { repairs: ['n: text read as a number'] },
		});
	});

	test('a later branch answers for the earlier one', async () => {
		const [split, answer] = [node('If', 'if', 2.2, conditions('$json.ok')), output()];
		const rows = node('Rows', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
		const later = { ...set('Fail', { error: 'Down' }), position: [0, 500] };
		const [first = later, ...rest] = pause().map((each) => ({ ...each, position: [0, 500] }));
		const sub = workflow('branches', [
			...chain(start(), rows, split, answer),
			[split, first, 1],
			...chain(...new Set([first, ...rest, later]), answer),
		]);
		const results = [
			{ ok: true, n: 1 },
			{ ok: true, n: 2 },
		];
		const { answer: last } = await run(sub, { rows: [...results, { ok: false }] });
		expect(last.data).toMatchObject({ code: 'PARTIAL_FAILURE', details: { results, failed: 1 } });
	});
});
