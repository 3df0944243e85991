// The report in n8n's engine, on an API on loopback that gives what is hard to make a real n8n store.
const { setImmediate: nextTurn } = require('node:timers/promises');
const v8 = require('node:v8');
const vm = require('node:vm');
const { NodeHelpers } = require('n8n-workflow');
const { errorEnvelope, successEnvelope } = require('../../core');
const { AtdfCatalog } = require('../../dist/nodes/AtdfCatalog/AtdfCatalog.node');
const { runWorkflow } = require('../../scripts/host/engine');
const {
	atdfTool,
	atdfTrigger,
	chain,
	hang,
	httpTool,
	LANGCHAIN,
	node,
	selector,
	toolbox,
	workflow,
} = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

const book = atdfTool('book', 'description: d\ninputs: { check_in: date, lines: array }', 'x');
const agent = node('Agent', `${LANGCHAIN}.agent`, 3.1);
const tools = [book, httpTool('bare', 'd', 'u'), toolbox([httpTool('boxed', 'd', 'u')])];
const workflowData = workflow('agent', hang(tools, agent));

const run = (json, more) => ({
	startTime: Date.now(),
	executionStatus: 'success',
	source: [{ previousNode: 'Agent' }],
	data: { ai_tool: [[{ json }]] },
	...more,
});
const worked = (meta) => run(successEnvelope({}, { tool: 'book', ...meta }));
const failed = (code, details) =>
	run(errorEnvelope({ code, message: 'm', details }, { tool: 'book' }));
const refused = (...fields) =>
	failed('VALIDATION_ERROR', { errors: fields.map((field) => ({ field, solution: 's' })) });
const execution = (runData = { book: [worked()] }, more = {}) => ({
	id: '19000',
	workflowId: 'w',
	mode: 'webhook',
	status: 'success',
	startedAt: daysAgo(0.5),
	data: { resultData: { runData } },
	workflowData,
	...more,
});
const times = (amount, value) => Array(amount).fill(value);

let stored;
const api = useApi(async ({ url }) => {
	const { pathname, searchParams: query } = new URL(url, api.url);
	const [, job] = /executions\/(.+)/.exec(pathname) ?? [];
	if (job) return stored.jobs?.[job] ?? [404, {}];
	if (!pathname.endsWith('/executions'))
		return [200, { createdAt: daysAgo(100), ...stored.workflow }];
	if (query.has('startedBefore')) return stored.older ?? [200, { data: [] }];
	const refusal = query.get('limit') === '25' ? await stored.beforePage?.() : undefined;
	const from = Number(query.get('cursor'));
	const to = from + Number(query.get('limit'));
	const nextCursor = to < stored.executions.length ? String(to) : null;
	return refusal ?? [200, { data: stored.executions.slice(from, to), nextCursor }];
});

/** The engine alone has no store of credentials, so the node is run with one. */
const catalog = new AtdfCatalog();
const withCredentials = {
	description: catalog.description,
	execute() {
		this.additionalData.executionId = stored.latestId ?? '1';
		this.additionalData.instanceBaseUrl = 'https://n8n.example/team/';
		this.additionalData.getRunExecutionData = async (id) =>
			(stored.local ?? stored.executions).find((each) => each.id === id)?.data;
		this.additionalData.credentialsHelper = {
			getDecrypted: async () => ({ baseUrl: api.url, apiKey: 'key' }),
			isCredentialUsableByNode: () => true,
			getParentTypes: () => [],
			preAuthentication: async () => undefined,
			authenticate: async (_data, _type, request) => request,
		};
		return catalog.execute.call(this);
	},
};

async function report(executions, { parameters, version = 2, ...more } = {}) {
	stored = { executions, ...more };
	api.requests.length = 0;
	const all = { operation: 'report', workflowId: selector('w'), ...parameters };
	const credentials = { atdfN8nApi: { id: '1', name: 'n8n' } };
	const step = node('Node', 'atdfCatalog', version, all, { credentials });
	const types = [withCredentials];
	const { runData, error } = await runWorkflow([{}], (feed) => chain(feed, step), { types });
	if (error) throw new Error(error.message);
	return runData.Node[0].data.main[0].map(({ json }) => json);
}

const reportOfRuns = async (runs) => (await report([execution({ book: runs })]))[0];

test('it counts by code and by input, and puts the worst tool first', async () => {
	const runs = [
		...times(3, refused('check_in')),
		refused('check_in', 'lines[0].secret', 'lines[1].qty', 'secret'),
		failed('NOT_FOUND', { errors: [{ field: 'check_in' }] }),
		worked({ repairs: ['a', 'b'] }),
	];
	expect(await report([execution({ bare: times(9, run({})), book: runs })])).toEqual([
		{
			tool: 'book',
			calls: 6,
			failed: 5,
			repaired: 1,
			codes: { VALIDATION_ERROR: 4, NOT_FOUND: 1 },
			inputs: { check_in: 4, lines: 1, '(unknown input)': 1 },
			callers: {},
			examples: times(5, expect.objectContaining({ caller: null })),
			advice: '4 of 4 refusals are about check_in: give an example in its description.',
		},
		{
			tool: 'bare',
			calls: 9,
			failed: 0,
			repaired: 0,
			codes: {},
			inputs: {},
			callers: {},
			examples: [],
		},
	]);
});

test.each([
	[[failed('TOOL_MISCONFIGURED'), ...times(3, refused('check_in'))], /misconfigured in 1 call/],
	[times(3, refused('secret')), /^3 of 3 refusals are about a name that is not a known input/],
	[[...times(7, failed('TOOL_EXECUTION_FAILED')), ...times(3, refused('lines'))], /^7 of 10 fail/],
	[[...times(3, worked({ repairs: ['a'] })), worked()], /^3 of 4 calls needed a repair/],
	[times(2, refused('check_in')), /^none$/],
	[[...times(3, refused('check_in')), ...times(3, refused('lines'))], /^none$/],
])('advice %# is given only for a plain pattern', async (runs, advice) => {
	expect((await reportOfRuns(runs)).advice ?? 'none').toMatch(advice);
});

test("a run that has not ended holds the model's arguments, which are not read as its result", async () => {
	const sent = errorEnvelope({ code: 'SECRET', message: 'm' }, { tool: 'secret' });
	const runs = [run(sent, { executionStatus: 'running' })];
	const unfinished = { calls: 1, failed: 0, repaired: 0, unfinished: 1, codes: {}, inputs: {} };
	expect(await report([execution({ book: runs, bare: runs })])).toMatchObject([
		{ tool: 'bare', ...unfinished },
		{ tool: 'book', ...unfinished },
	]);
});

test("a Toolbox's run without an envelope, and the run of the tool behind it, are no calls", async () => {
	const Toolbox = [run({}), run({}, { data: undefined }), worked({ tool: 'boxed' })];
	expect(await report([execution({ Toolbox, boxed: [run({})] })])).toMatchObject([
		{ tool: 'boxed', calls: 1, failed: 0 },
	]);
});

test("a bare tool's row with a column named error is data", async () => {
	const bare = [run({ id: 1, error: 'Disk full' }), run({ error: 'Timed out' })];
	expect(await report([execution({ bare })])).toMatchObject([{ calls: 2, failed: 1 }]);
});

test('a retry does not count the calls of the first try again', async () => {
	const runs = [{ ...worked(), startTime: Date.parse(daysAgo(1)) }, worked()];
	expect(await report([execution({ book: runs }, { retryOf: '1' })])).toMatchObject([{ calls: 1 }]);
});

test('Execute step does not count the calls of an earlier step again', async () => {
	const { data } = execution({
		book: [{ ...worked(), startTime: Date.parse(daysAgo(1)) }, worked()],
	});
	data.startData = { destinationNode: { nodeName: 'Agent' } };
	expect(await report([execution({}, { data })])).toMatchObject([{ calls: 1 }]);
});

describe('examples and callers', () => {
	const server = workflow('server', hang(tools, { ...atdfTrigger('p'), name: 'Server' }));
	const served = (id, record, runData) =>
		execution(
			{
				Server: [run({}, { data: { main: [[{ json: { tool: 'book', ...record } }]] } })],
				...runData,
			},
			{ id, workflowData: server },
		);
	const refusal = { status: 'error', code: 'VALIDATION_ERROR' };

	test('are the newest five failures, and the calls of each caller', async () => {
		const ages = [3, 1, 2, 7, 4, 6, 5].map((hours) => [String(hours), daysAgo(hours / 24)]);
		const [item] = await report([
			served('8', { status: 'success', caller: '__proto__' }),
			served('9', { status: 'success', caller: null }),
			...ages.map(([id, at]) => served(id, { ...refusal, at, caller: 'ann' })),
		]);
		expect(Object.entries(item.callers)).toEqual([
			['ann', 7],
			['__proto__', 1],
		]);
		expect(item.examples.map(({ execution_id }) => execution_id).join('')).toBe('12345');
		expect(item.examples[0]).toEqual({
			at: ages[1][1],
			code: 'VALIDATION_ERROR',
			caller: 'ann',
			execution_id: '1',
			url: 'https://n8n.example/team/workflow/w/executions/1',
		});
	});

	test.each([
		[
			'a released record',
			{ inputs: ['check_in', 'lines'], repairs: ['lines'], user: { id: 'ann' } },
		],
		['a flat record', { inputs: 'check_in, lines', repairs: 'lines', caller: 'ann' }],
	])("come from %s, and the tools' runs beside it are no calls", async (_name, record) => {
		const ran = [{ ...worked(), source: [{ previousNode: 'Server' }] }];
		const runs = { book: ran, bare: ran, Toolbox: ran, boxed: [run({}, { source: [] })] };
		expect(await report([served('1', { ...refusal, ...record }, runs)])).toMatchObject([
			{ calls: 1, repaired: 1, inputs: { check_in: 1, lines: 1 }, callers: { ann: 1 } },
		]);
	});

	const task = { tools: ['book', 'secret'], caller: 'ann', at: daysAgo(0.1) };
	const waiting = (json) => ({
		resultData: { runData: {} },
		executionData: { nodeExecutionStack: [{ data: { main: [[{ json }]] } }] },
	});
	const stopped = {
		resultData: {
			runData: { book: [{ ...worked(), source: [{ previousNode: 'Server' }] }] },
			metadata: { tool: 'book, secret', caller: 'ann' },
		},
	};

	test.each([
		['waits for a worker', 'new', waiting({ ...task, until: Date.now() + 3_600_000 }), 0],
		['got no worker in time', 'new', waiting({ ...task, until: 1 }), 1],
		['was lost in a crash', 'crashed', waiting(task), 1],
		['was stopped while its tool ran', 'canceled', stopped, 1],
	])('include a call without a record that %s', async (_name, status, data, failures) => {
		const times = status === 'new' && { startedAt: null };
		const items = await report([execution({}, { workflowData: server, status, data, ...times })]);
		const counts = { calls: 1, failed: failures, callers: { ann: 1 } };
		expect(items).toMatchObject([
			{ tool: '(unknown tool)', ...counts },
			{ tool: 'book', ...counts },
		]);
	});

	test.each([
		['no such execution', []],
		['another execution of that ID', [execution({ book: [run({}, { startTime: 1 })] })]],
	])('link to the Base URL if this n8n has %s', async (_name, local) => {
		const [{ examples }] = await report([execution({ book: [failed('FULL')] })], { local });
		expect(examples[0].url).toBe(`${api.url}/workflow/w/executions/19000`);
	});
});

describe('a job', () => {
	const job = `7.${'a'.repeat(32)}`;
	const answered = (code) =>
		run(errorEnvelope({ code, message: 'm' }, { tool: 'book', execution_id: '7' }));
	const start = execution({ book: [answered('TOOL_WAITING')] });
	const fetch = (code) =>
		execution({ book: [{ ...answered(code), inputOverride: { ai_tool: [[{ json: { job } }]] } }] });
	const ended = (status, json = {}) => {
		const runData = { Last: [{ data: { main: [[{ json }]] } }] };
		const data = { resultData: { runData, lastNodeExecuted: 'Last' } };
		return { jobs: { 7: [200, { id: '7', workflowId: 'sub', status, data }] } };
	};
	const failedWith = (code) => ({
		failed: 1,
		examples: [{ code, url: 'https://n8n.example/team/workflow/sub/executions/7' }],
	});
	const open = { failed: 0, unfinished: 1 };
	const unknown = { ...open, warning: expect.stringMatching(/1 job.*execution:read.*19000/) };
	const declined = errorEnvelope({ code: 'DECLINED', message: 'm' });

	test.each([
		['failed', [], ended('error'), failedWith('TOOL_EXECUTION_FAILED')],
		['answered with an error', [], ended('success', declined), failedWith('DECLINED')],
		['failed after a look', [fetch('TOOL_WAITING')], ended('crashed'), { failed: 1 }],
		['failed and was fetched', [fetch('TOOL_EXECUTION_FAILED')], ended('error'), open],
		['worked', [], ended('success'), open],
		['is paused', [], ended('waiting', declined), open],
		['is gone', [], {}, unknown],
		['may not be read', [], { jobs: { 7: [403, {}] } }, unknown],
	])('that %s counts once', async (_name, later, state, expected) => {
		const items = await report([...later, start], state);
		expect(items.find(({ tool }) => tool === 'book')).toMatchObject({ calls: 1, ...expected });
	});
});

test.each(['manual', 'evaluation'])('%s runs count only when asked for', async (mode) => {
	const tests = [execution(undefined, { mode })];
	expect((await report(tests))[0].message).toMatch(/Include Test Runs/);
	const parameters = { options: { includeTests: true } };
	expect(await report(tests, { parameters })).toMatchObject([{ calls: 1 }]);
});

test('it reads the pages of the period and no others, and asks again for one that is busy', async () => {
	const old = execution(undefined, { startedAt: daysAgo(2) });
	const queued = execution({}, { startedAt: null });
	const answers = [undefined, [503, 'Busy']];
	const items = await report([queued, ...times(60, execution()), ...times(200, old)], {
		parameters: { days: 1 },
		beforePage: () => answers.shift(),
	});
	expect(items).toEqual([expect.objectContaining({ calls: 60 })]);
	expect(api.requests.filter(({ url }) => url.includes('limit=25'))).toHaveLength(4);
});

test('it holds only one page at a time', async () => {
	v8.setFlagsFromString('--expose-gc');
	const collectGarbage = vm.runInNewContext('gc');
	const { parse } = JSON;
	const executions = [];
	JSON.parse = (...args) => {
		const value = parse(...args);
		if (value?.nextCursor % 25 === 0 && value.nextCursor)
			executions.push(...value.data.map((each) => new WeakRef(each)));
		return value;
	};
	const held = [];
	async function beforePage() {
		await nextTurn();
		collectGarbage();
		held.push(executions.filter((each) => each.deref()).length);
	}
	await report(times(125, execution()), { beforePage }).finally(() => (JSON.parse = parse));
	expect(executions).toHaveLength(100);
	expect(Math.max(...held)).toBeLessThanOrEqual(25);
});

describe('calls that are missing', () => {
	const hidden = {
		redactionInfo: { isRedacted: true },
		resultData: { runData: { bare: [run({})] } },
	};
	const settings = (given) => ({ workflow: { settings: given } });
	const month = { days: 30 };
	const notStarted = execution(
		{ bare: [{ executionStatus: 'error', error: { message: 'm' }, source: [] }] },
		{ status: 'error', startedAt: null, stoppedAt: daysAgo(0.5) },
	);
	const annotated = (days) => execution({}, { id: '5', startedAt: daysAgo(days) });

	test.each([
		[[], settings({ saveDataSuccessExecution: 'none' }), /does not save successful/],
		[[], settings({ saveDataErrorExecution: 'none' }), /does not save failed/],
		[[execution({}, { data: hidden })], {}, /of 1 execution are missing/],
		[times(2, execution({}, { dataTooLargeToDisplay: true })), {}, /of 2 executions are missing/],
		[[notStarted], {}, /of 1 execution are missing, because n8n refused.*executions\/19000/],
		[[annotated(40)], { parameters: month }, /deletes old executions/],
		[[annotated(8)], { latestId: '20000', older: [200, { data: [annotated(8)] }] }, /deletes old/],
		[[], { parameters: month }, /deletes old executions/],
		[[], { latestId: '20000' }, /deletes old executions/],
		[[], { latestId: '20000', older: [400, {}] }, /deletes old executions/],
	])('are told of (%#), with and without other calls', async (executions, state, text) => {
		expect(await report([execution(), ...executions], state)).toMatchObject([
			{ tool: 'book', calls: 1, warning: expect.stringMatching(text) },
		]);
		expect(await report(executions, { ...state, version: 1 })).toEqual([
			{ nothing_found: true, message: expect.stringMatching(text) },
		]);
	});

	test.each([
		[[], settings({ saveDataSuccessExecution: 'DEFAULT' })],
		[[], { parameters: month, workflow: { createdAt: daysAgo(2) } }],
		[[], { latestId: '20000', older: [200, { data: [{ id: '10001' }] }] }],
		[[execution({}, { startedAt: daysAgo(8) })], { latestId: '20000' }],
	])('are not suspected without a cause (%#)', async (executions, state) => {
		const [item] = await report([execution(), ...executions], state);
		expect([item.calls, item.warning]).toEqual([1, undefined]);
	});
});

test.each([
	[{ days: 0 }, /must be a number above 0/],
	[{ days: '={{ "week" }}' }, /must be a number above 0/],
	[{ workflowId: selector('={{ "" }}') }, /No workflow is chosen/],
])('%j is refused', async (parameters, message) => {
	await expect(report([], { parameters })).rejects.toThrow(message);
});

test.each([
	[2, { operation: 'report' }, true],
	[2, { operation: 'report', source: 'input' }, true],
	[2, { operation: 'list' }, false],
	[2, { operation: 'convert' }, false],
	[2, { operation: 'convert', source: 'api' }, true],
	[1, { operation: 'convert' }, false],
])('version %d with %j asks for the credential: %s', (typeVersion, given, isAsked) => {
	const { description } = catalog;
	const at = [{ typeVersion }, description];
	const values = NodeHelpers.getNodeParameters(description.properties, given, true, false, ...at);
	expect(NodeHelpers.displayParameter(values, description.credentials[0], ...at)).toBe(isAsked);
});
