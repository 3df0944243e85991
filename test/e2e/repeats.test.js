// A model repeats every call that is marked `retryable`, against an API that fails at each step in each way.
const fc = require('fast-check');
const { once } = require('node:events');
const http = require('node:http');
const { freePort } = require('../../scripts/host/processes');
const {
	LANGCHAIN,
	atdfTool2,
	chain,
	code,
	httpRequest,
	httpTool,
	node,
	selector,
	start,
	subWorkflow,
	toolbox,
	toolWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { n8n, N8N_MAJOR, serve, testOnN8n2, unique } = require('../support/n8n');

const SEED = Number(process.env.ATDF_SEED ?? 19);
const CHECK_FIRST = /may have been done.*Check before/;
const DESCRIPTION = 'description: d\ninputs: { key: str }\n';

/** Each way to fail: what the client gets, and whether the API has acted by then. */
const WAYS = {
	tooMany: { status: 429 },
	unavailable: { status: 503 },
	unavailableAfterActing: { status: 503, acts: true },
	gateway: { status: 504 },
	gatewayAfterActing: { status: 504, acts: true },
	dropped: {},
	droppedAfterActing: { acts: true },
};

/** By key: `faults` lists how each step's next requests fail, and `writes` the POSTs that were carried out. */
const scenes = new Map();
const server = http.createServer((request, response) => {
	// An app node has a path of its own making, with the key somewhere in it.
	const [key, step] = [/k-\w{8}/.exec(request.url)[0], request.url.split(/[/?]/).findLast(Boolean)];
	const { faults, writes } = scenes.get(key);
	const { status, acts, hangs, headers, body } = faults[step]?.shift() ?? {
		status: 200,
		acts: true,
	};
	if (acts && request.method === 'POST' && !step.endsWith('Session')) writes.push(step);
	if (hangs) return;
	if (!status) return request.socket.destroy();
	response
		.writeHead(status, { 'content-type': 'application/json', ...headers })
		.end(JSON.stringify(body ?? { key, id: 1, value: [{ name: 'key' }], values: [[key]] }));
});
let url;
beforeAll(async () => {
	await once(server.listen(0, '127.0.0.1'), 'listening');
	url = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

function request(method, step, settings, path = step) {
	const made = httpRequest(step, `=${url}/{{ $('Start').first().json.key }}/${path}`, {}, settings);
	return { ...made, parameters: { ...made.parameters, method } };
}
const output = () => node('Answer', 'atdfStandardOutput', 1);
const calling = (id, settings) =>
	node('Inner', 'executeWorkflow', 1.2, { workflowId: selector(id), options: {} }, settings);
const publish = (...nodes) => n8n.publish(subWorkflow('sub', ...nodes));

/** Calls until the answer is not retryable, and checks that no write was done twice. */
async function play(mcp, faults = {}, tool = 't') {
	const key = unique('k');
	const writes = [];
	scenes.set(key, { faults, writes });
	const answers = [];
	do answers.push((await mcp.call(tool, { key })).answer);
	while (answers.at(-1).data.details?.retryable === true && answers.length < 3);
	expect([faults, writes]).toEqual([faults, [...new Set(writes)]]);
	expect(JSON.stringify(answers)).not.toMatch(/temporary|warned|own_solution/);
	const [{ data, meta }] = answers;
	return { statuses: answers.map(({ status }) => status), ...data, meta, writes };
}
const RETRIED = ['error', 'success'];
async function toolFor(id, more = '', options = {}, settings = {}) {
	const parameters = { describeWith: 'atdf', description: DESCRIPTION + more, options };
	return await serve([{ ...atdfTool2('t', await id, parameters), typeVersion: 3, ...settings }]);
}
function newestToolbox(tools) {
	const box = toolbox(tools);
	box.node.typeVersion = 2;
	return box;
}

/** A repeat is safe while only reads have ended, if the failed request read or was turned away. */
async function expectEachWay(mcp, methods, cases, tool) {
	for (const [index, way] of cases) {
		const { statuses, details } = await play(mcp, { [`s${index}`]: [WAYS[way]] }, tool);
		const hasWritten = methods.slice(0, index).includes('POST');
		const isSafe = !hasWritten && (methods[index] === 'GET' || way === 'tooMany');
		expect([index, way, statuses]).toEqual([index, way, isSafe ? RETRIED : ['error']]);
		if (!isSafe) expect(details.solution).toMatch(CHECK_FIRST);
	}
}
const casesOf = (methods) =>
	methods.flatMap((_, index) => Object.keys(WAYS).map((way) => [index, way]));

describe('ATDF Workflow Tool', () => {
	const METHODS = ['GET', 'POST', 'GET'];
	const steps = (settings) => METHODS.map((method, at) => request(method, `s${at}`, settings));
	const cases = casesOf(METHODS);
	const some = (count) => fc.sample(fc.constantFrom(...cases), { seed: SEED, numRuns: count });

	test('each step fails in each way', async () => {
		await expectEachWay(await toolFor(publish(...steps())), METHODS, cases);
	});

	test('with error outputs that lead to ATDF Standard Output, also without this tool', async () => {
		const [all, answer] = [steps({ onError: 'continueErrorOutput' }), output()];
		const links = [...chain(start(), ...all, answer), ...all.map((each) => [each, answer, 1])];
		const id = await n8n.publish(workflow('sub', links));
		await expectEachWay(await toolFor(id), METHODS, [[1, 'tooMany'], [0, 'dropped'], ...some(4)]);

		const bare = await serve([toolWorkflow('t', 'd', id, { key: "={{ $fromAI('key') }}" })]);
		for (const [step, retryable] of Object.entries({ s0: true, s2: false })) {
			const key = unique('k');
			scenes.set(key, { faults: { [step]: [WAYS.gateway] }, writes: [] });
			expect((await bare.call('t', { key })).answer.data.details.retryable).toBe(retryable);
		}
	});

	testOnN8n2('as a job', async () => {
		const mcp = await toolFor(publish(...steps()), '', { slowCalls: 'job' });
		await expectEachWay(mcp, METHODS, [[1, 'tooMany'], [2, 'tooMany'], ...some(1)]);
	});

	test('items run out at each step of seeded workflows, and no skipped write reads as done', async () => {
		const lines = fc.array(fc.constantFrom('GET', 'POST'), { minLength: 2, maxLength: 4 });
		for (const methods of fc.sample(lines, { seed: SEED, numRuns: 4 })) {
			const id = publish(...methods.map((method, at) => request(method, `s${at}`)));
			const mcp = await toolFor(id, '', { resultShape: 'list' });
			const posts = methods.flatMap((method, at) => (method === 'POST' ? `s${at}` : []));
			for (const at of methods.keys()) {
				const empty = { status: 200, acts: true, body: [] };
				const { statuses, writes, details, meta } = await play(mcp, { [`s${at}`]: [empty] });
				const isDone = writes.length === posts.length;
				expect([methods, at, statuses]).toEqual([methods, at, [isDone ? 'success' : 'error']]);
				const [, ran = ''] = /^(.*) ran\./.exec(details?.solution) ?? [];
				expect(meta.steps_run ?? ran.match(/s\d/g) ?? []).toEqual(writes);
			}
		}
	});

	test('it names the steps, also for a failure that lasts', async () => {
		const mcp = await toolFor(publish(...steps()));
		for (const status of [503, 404])
			expect((await play(mcp, { s2: [{ status }] })).details.solution).toMatch(
				/Check before you call again. "s2" failed after "s1" had ended.$/,
			);
		expect((await play(mcp, { s1: [{ status: 404 }] })).details).toEqual({ http_status: 404 });
	});

	test('Stop and Error after a write says that the write has ended', async () => {
		const stop = node('Stop', 'stopAndError', 1, { errorMessage: 'Out of stock' });
		const after = async (method) =>
			(await play(await toolFor(publish(request(method, 's'), stop)))).details;
		expect((await after('POST')).solution).toMatch(/Check before you call again. "s" had ended.$/);
		expect(await after('GET')).toBeUndefined();
	});

	test("what the author declares wins, also over ATDF Standard Output's verdict", async () => {
		const onError = 'continueRegularOutput';
		const id = await publish(request('POST', 's', { onError }), output());
		const own =
			'outputs: { failure: [{ code: BUSY, retryable: true, when: { http_status: 504 } }] }';
		for (const more of ['effect: reads', 'annotations: { idempotentHint: true }', own]) {
			const { statuses, details } = await play(await toolFor(id, more), { s: [WAYS.gateway] });
			expect([statuses, details.solution]).toEqual([RETRIED, undefined]);
		}
		const sendsWithGet = await toolFor(publish(request('GET', 's')), 'effect: adds');
		expect((await play(sendsWithGet, { s: [WAYS.gateway] })).statuses).toEqual(['error']);
	});

	test('a 429 is not safe once another item or try was carried out', async () => {
		const two = node('Two', 'set', 3.4, { mode: 'raw', jsonOutput: '{ "rows": ["a", "b"] }' });
		const split = node('Rows', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
		const post = (settings) => request('POST', 's', settings, '{{ $json.rows ?? "s" }}');
		const [loop, inLoop] = [node('Loop', 'splitInBatches', 3, { options: {} }), post()];
		const looped = workflow('sub', [
			...chain(start(), two, split, loop),
			[loop, inLoop, 1],
			[inLoop, loop],
		]);
		const again = { retryOnFail: true, maxTries: 2, waitBetweenTries: 1 };
		const twice = () => ({ s: [WAYS.gatewayAfterActing, WAYS.tooMany] });
		for (const [mcp, faults] of [
			[await toolFor(publish(two, split, post())), { b: [WAYS.tooMany] }],
			[await toolFor(n8n.publish(looped)), { b: [WAYS.tooMany] }],
			[await toolFor(publish(post(again))), twice()],
			[await toolFor(publish(post()), '', {}, again), twice()],
			[await toolFor(publish(code('Code', 'return [{}]'), post())), { s: [WAYS.tooMany] }],
		])
			expect((await play(mcp, faults)).details).toMatchObject({
				http_status: 429,
				retryable: false,
				solution: expect.stringMatching(CHECK_FIRST),
			});

		const mcp = await toolFor(publish(two, split, post({ onError: 'continueRegularOutput' })));
		expect((await play(mcp, { b: [WAYS.tooMany] })).details).toMatchObject({
			solution: 'Use the results, and repeat only what failed.',
			failures: [{ details: { retryable: true } }],
		});
		expect((await play(mcp, { b: [WAYS.gatewayAfterActing] })).details).toMatchObject({
			solution: expect.stringMatching(CHECK_FIRST),
			failures: [{ details: { retryable: false } }],
		});
	});

	test('a sub-workflow inside it counts with all that it does', async () => {
		const reads = await publish(
			request('GET', 's', { onError: 'continueRegularOutput' }),
			output(),
		);
		const writes = await publish(request('POST', 'first'), request('GET', 's'));
		for (const [nodes, expected] of [
			[[calling(reads)], RETRIED],
			[[request('POST', 'first'), calling(reads)], ['error']],
			[[calling(writes)], ['error']],
		]) {
			const { statuses } = await play(await toolFor(publish(...nodes)), { s: [WAYS.tooMany] });
			expect(statuses).toEqual(expected);
		}
	});

	test('without a log, only a workflow that reads is retryable', async () => {
		const settings = { executionOrder: 'v1', saveDataErrorExecution: 'none' };
		const unsaved = (method) =>
			n8n.publish({ ...subWorkflow('sub', request(method, 's')), settings });
		for (const [method, retryable] of Object.entries({ GET: true, POST: false })) {
			const id = await unsaved(method);
			const failed = await play(await toolFor(id), { s: [WAYS.gateway] });
			const hangs = () => ({ hangs: true });
			const late = await play(await toolFor(id, '', { timeout: 0.2 }), { s: [1, 2, 3].map(hangs) });
			expect([failed, late].map(({ details }) => details.retryable)).toEqual([
				retryable,
				retryable,
			]);
		}
	});

	test('a refused connection is safe for a write', async () => {
		const down = request('POST', 's');
		down.parameters.url = `http://127.0.0.1:${await freePort()}`;
		expect((await play(await toolFor(publish(down)))).details).toEqual({ retryable: true });
	});
});

testOnN8n2.each([
	['429 for an empty account', 429, { error: { code: 'insufficient_quota' } }, {}, ['error']],
	[
		'403 for a rate limit',
		403,
		{ error: { errors: [{ reason: 'rateLimitExceeded' }] } },
		{},
		RETRIED,
	],
	['403 with Retry-After', 403, { message: 'Slow down.' }, { 'retry-after': '1' }, RETRIED],
])('a write that gets %s', async (_, status, body, headers, expected) => {
	// HTTP Request drops the headers, and a 429's body, from an error that it throws.
	const options = { response: { response: { neverError: true, fullResponse: true } } };
	const asTool = httpTool('t', 'd', `=${url}/{{ $fromAI('key') }}/s`, { method: 'POST', options });
	const asStep = request('POST', 's');
	asStep.parameters.options = options;
	for (const mcp of [await toolFor(publish(asStep)), await serve([newestToolbox([asTool])])]) {
		const { statuses, details } = await play(mcp, { s: [{ status, body, headers }] });
		expect([statuses, details.cause_code]).toEqual([
			expected,
			body.error?.code ?? body.error?.errors[0].reason,
		]);
	}
});

(N8N_MAJOR > 1 ? describe : describe.skip)('app nodes', () => {
	const byId = (value) => ({ __rl: true, mode: 'id', value });
	const oauth = (more) => ({
		clientId: 'c',
		clientSecret: 's',
		graphApiBaseUrl: url,
		accessTokenUrl: `${url}/k-00000000/token`,
		...more,
	});
	const TOKEN = { oauthTokenData: { access_token: 'a', refresh_token: 'r', token_type: 'bearer' } };
	const excel = (type, key, credentials) =>
		node(
			't',
			type,
			2.2,
			{
				resource: 'table',
				operation: 'append',
				workbook: byId(key),
				worksheet: byId('{ww}'),
				table: byId('{tt}'),
				dataMode: 'raw',
				data: '[["a"]]',
				options: {},
			},
			{ credentials },
		);
	async function bothWays(make, type, credentials) {
		const step = make(type, '={{ $json.key }}', credentials);
		const tool = make(`${type}Tool`, "={{ $fromAI('key') }}", credentials);
		return [await toolFor(publish(step)), await serve([newestToolbox([tool])])];
	}

	test('Excel sends four requests for a row, so no failure of it is retryable', async () => {
		const credentials = await n8n.credential('microsoftExcelOAuth2Api', oauth(TOKEN));
		const ways = fc.constantFrom(...Object.keys(WAYS));
		const steps = fc.constantFrom('columns', 'createSession', 'add', 'closeSession');
		const cases = fc.sample(fc.tuple(steps, ways), { seed: SEED, numRuns: 4 });
		for (const mcp of await bothWays(excel, 'microsoftExcel', credentials)) {
			expect(await play(mcp)).toMatchObject({ statuses: ['success'], writes: ['add'] });
			for (const [step, way] of [['closeSession', 'tooMany'], ...cases])
				expect([step, way, await play(mcp, { [step]: [WAYS[way]] })]).toMatchObject([
					step,
					way,
					{ statuses: ['error'], details: { solution: expect.stringMatching(CHECK_FIRST) } },
				]);
		}
	});

	test('GitHub sends one for an issue, so a 429 is', async () => {
		const credentials = await n8n.credential('githubApi', {
			server: url,
			user: 'u',
			accessToken: 't',
		});
		const named = (value) => ({ __rl: true, mode: 'name', value });
		const issue = (type, key) =>
			node(
				't',
				type,
				1.1,
				{ owner: named('o'), repository: named(key), title: 'A', labels: [], assignees: [] },
				{ credentials },
			);
		for (const mcp of await bothWays(issue, 'github', credentials)) {
			expect((await play(mcp, { issues: [WAYS.tooMany] })).statuses).toEqual(RETRIED);
			const unpaid = { status: 429, body: { error: { code: 'insufficient_quota' } } };
			expect((await play(mcp, { issues: [unpaid] })).details).toMatchObject({
				retryable: false,
				cause_code: 'insufficient_quota',
			});
			expect((await play(mcp, { issues: [WAYS.gatewayAfterActing] })).statuses).toEqual(['error']);
		}
	});

	test.each([
		['was revoked', TOKEN],
		['was never connected', {}],
	])('an OAuth credential that %s is for the owner to mend', async (_, token) => {
		const credentials = await n8n.credential('microsoftExcelOAuth2Api', oauth(token));
		const revoked = { status: 400, body: { error: 'invalid_grant' } };
		for (const mcp of await bothWays(excel, 'microsoftExcel', credentials)) {
			scenes.set('k-00000000', { faults: { token: [revoked, revoked] } });
			expect(await play(mcp, { columns: [{ status: 401 }] })).toMatchObject({
				code: 'TOOL_MISCONFIGURED',
				message: expect.stringMatching(/connected again/),
			});
		}
	});
});

test('Respond to Webhook is for the owner to mend, and the write before it is named', async () => {
	const respond = node('Respond', 'respondToWebhook', 1.4, { options: {} });
	expect(await play(await toolFor(publish(request('POST', 's'), respond)))).toMatchObject({
		code: 'TOOL_MISCONFIGURED',
		details: { solution: expect.stringMatching(/owner.*after "s" had ended/) },
	});
});

testOnN8n2("the MCP Client node's error keeps the other tool's code and advice", async () => {
	const gone =
		'outputs: { failure: [{ code: GONE, description: No order., solution: Search., when: { http_status: 404 } }] }';
	const { path } = await toolFor(publish(request('GET', 's')), gone);
	const client = (settings) =>
		node(
			'Client',
			`${LANGCHAIN}.mcpClient`,
			1.1,
			{
				endpointUrl: `${n8n.url}/mcp/${path}`,
				tool: selector('t'),
				inputMode: 'json',
				jsonInput: '={{ { key: $json.key } }}',
				options: {},
			},
			settings,
		);
	for (const onError of ['stopWorkflow', 'continueRegularOutput'])
		expect(
			await play(await toolFor(publish(client({ onError }))), { s: [{ status: 404 }] }),
		).toMatchObject({
			code: 'GONE',
			message: 'No order.',
			details: { solution: 'Search.' },
		});
	const afterWrite = await toolFor(publish(request('POST', 'first'), client()));
	expect((await play(afterWrite, { s: [WAYS.tooMany] })).statuses).toEqual(['error']);
	expect((await play(afterWrite, { s: [{ status: 404 }] })).details.solution).toMatch(
		/^Search.*after "first" had ended/,
	);
});

const { agentWith } = useAgents(() => n8n);
async function agentFor(tools) {
	const { ask } = await agentWith(AGENT_3, tools);
	return { call: async (...call) => ({ answer: (await ask([call])).answers()[0] }) };
}

// The Toolbox needs n8n 2.
(N8N_MAJOR > 1 ? describe : describe.skip).each([
	['an MCP client', serve, (cases) => cases],
	['AI Agent 3', agentFor, (cases) => cases.filter(([, way]) => /tooMany|dropped/.test(way))],
])('behind a Toolbox, for %s', (_, host, pick) => {
	let mcp;
	beforeAll(async () => {
		const tool = (name, method, settings) =>
			httpTool(name, 'd', `=${url}/{{ $fromAI('key') }}/s0`, { method }, settings);
		const both = await publish(request('GET', 's0'), request('POST', 's1'));
		mcp = await host([
			newestToolbox([
				tool('GET', 'GET'),
				tool('POST', 'POST'),
				tool('again', 'POST', { retryOnFail: true, maxTries: 2, waitBetweenTries: 1 }),
				toolWorkflow('both', 'd', both, { key: "={{ $fromAI('key') }}" }),
			]),
		]);
	});

	test.each(['GET', 'POST'])('a %s fails in each way', async (method) => {
		await expectEachWay(mcp, [method], pick(casesOf([method])), method);
	});

	test('Retry On Fail hides an earlier try', async () => {
		const faults = { s0: [WAYS.gatewayAfterActing, WAYS.tooMany] };
		expect((await play(mcp, faults, 'again')).details.retryable).toBe(false);
	});

	test('Call n8n Workflow Tool is judged by its steps', async () => {
		const cases = [
			[0, 'gateway'],
			[1, 'tooMany'],
			[1, 'droppedAfterActing'],
		];
		await expectEachWay(mcp, ['GET', 'POST'], cases, 'both');
	});
});
