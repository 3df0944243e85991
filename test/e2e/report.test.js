const example = require('../../examples/weekly-report/report.json');
const { until } = require('../../scripts/host/processes');
const {
	atdfTool2,
	chain,
	mcpServer,
	node,
	selector,
	subWorkflow,
	toolbox,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { newMember } = require('../support/second-user');
const { connect, executionsOf, n8n, testOnN8n2, unique } = require('../support/n8n');
const {
	byTool,
	expectEveryKindOverMcp,
	REFUSED,
	refusedOnce,
	row,
	SECRET,
	SERVERS,
	useReport,
} = require('../support/report');

const reports = useReport(() => n8n);
const { everyKind, http, made, own, remote, report, reportAfter, serve } = reports;
const { agentWith, subAgent } = useAgents(() => n8n);

test("the editor's list has servers, which n8n's own workflow selector leaves out", async () => {
	const { id } = await serve([http('bare')]);
	const { name } = await n8n.rest('GET', `/workflows/${id}`);
	const { results } = await n8n.rest('POST', '/dynamic-node-parameters/resource-locator-results', {
		nodeTypeAndVersion: { name: 'n8n-nodes-atdf.atdfCatalog', version: 2 },
		path: 'parameters.workflowId',
		methodName: 'workflows',
		filter: name.toUpperCase(),
		currentNodeParameters: { operation: 'report' },
		credentials: await n8n.credential('atdfN8nApi', { baseUrl: n8n.url, apiKey: n8n.apiKey }),
	});
	expect(results).toEqual([{ name, value: id }]);
});

describe('each call counts once', () => {
	testOnN8n2.each(SERVERS)('under %s', (_name, server) => expectEveryKindOverMcp(reports, server));

	testOnN8n2.each([2.2, AGENT_3])('under AI Agent %s', async (version) => {
		const { tools, calls, expected } = everyKind();
		const agent = await agentWith(version, tools);
		await agent.ask(calls);
		expect(byTool(await reportAfter(agent.id, 1))).toEqual(byTool(expected));
	});

	testOnN8n2('of a tool that an agent has directly, and its helper behind a Toolbox', async () => {
		const shared = own('shared');
		const agent = await agentWith(2.2, [shared, subAgent(2.2, [toolbox([shared])])]);
		const rounds = JSON.stringify([[['shared', REFUSED]]]);
		await agent.ask([['shared', { n: 1 }]], [['helper', { rounds }]]);
		expect(await reportAfter(agent.id, 1)).toEqual([refusedOnce('shared', 2), row('helper', 1)]);
	});

	// n8n 1 stores no execution for a call that it turns away.
	testOnN8n2('of a bare tool that n8n turns away, or tries again', async () => {
		const mcp = await serve([
			http('bare', { retryOnFail: true, maxTries: 2, waitBetweenTries: 0 }),
		]);
		await mcp.call('bare', {});
		await mcp.call('bare', { p: SECRET });
		expect(await reportAfter(mcp.id, 2)).toEqual([
			row('bare', 2, { NOT_RUN: 1, TOOL_EXECUTION_FAILED: 1 }),
		]);
	});

	testOnN8n2('of a job, and of the tool that gives its result', async () => {
		const wait = node('Wait', 'wait', 1.1, { resume: 'webhook' }, { webhookId: unique('wait') });
		const slow = atdfTool2('slow', await n8n.publish(subWorkflow('slow', wait)), {
			describeWith: 'atdf',
			description: 'description: d\ninputs: { n: int }',
			options: { slowCalls: 'job', timeout: 0.5 },
		});
		const mcp = await serve([toolbox([slow], {}, { mode: 'search' })]);
		const call = async (name, args) =>
			(await mcp.call('call_tool', { name, arguments: args })).answer;
		const { data, meta } = await call('slow', { n: '1' });
		await n8n.resume(meta.execution_id);
		await until('the job', async () => (await n8n.execution(meta.execution_id)).finished);
		await call('slow_result', { job: data.details.job });
		await call('slow_result', { job: SECRET });
		expect(await reportAfter(mcp.id, 3)).toEqual([
			row('slow_result', 2, { JOB_NOT_FOUND: 1 }),
			row('slow', 1, {}, { repaired: 1, unfinished: 1 }),
		]);
	});

	testOnN8n2("of a remote server's tools, whose names no export has", async () => {
		const far = await serve([own('t')]);
		const mcp = await serve([
			remote('Bare', far),
			toolbox([remote('Boxed', far), remote('Down', { path: 'gone' })]),
		]);
		await mcp.call('Bare_t', { n: 1 });
		await mcp.call('Boxed_t', REFUSED);
		await mcp.call('Boxed_t', { n: 1, [SECRET]: 1 });
		await mcp.call(`Down_${SECRET}`, {});
		expect(byTool(await reportAfter(mcp.id, 4))).toEqual(
			byTool([
				row('Bare_t', 1),
				row('Boxed_t', 2, { VALIDATION_ERROR: 2 }, { inputs: { n: 1, '(unknown input)': 1 } }),
				row('(unknown tool)', 1, { TOOL_EXECUTION_FAILED: 1 }),
			]),
		);
	});
});

describe('calls that leave no answer', () => {
	testOnN8n2('a job that failed and was never fetched links to its own execution', async () => {
		const wait = node('Wait', 'wait', 1.1, { resume: 'webhook' }, { webhookId: unique('wait') });
		const stop = node('Stop', 'stopAndError', 1, { errorMessage: 'No stock' });
		const sub = await n8n.publish(subWorkflow('slow', wait, stop));
		const slow = atdfTool2('slow', sub, {
			describeWith: 'atdf',
			description: 'description: d\ninputs: { n: int }',
			options: { slowCalls: 'job', timeout: 0.5 },
		});
		for (const [, server] of SERVERS) {
			const mcp = await serve([slow], { server });
			const id = (await mcp.call('slow', { n: 1 })).answer.meta.execution_id;
			await n8n.resume(id);
			await until('the job', async () => (await n8n.execution(id)).status === 'error');
			await executionsOf(mcp.id, 1);
			const [item] = await report(mcp.id);
			expect(item).toEqual(row('slow', 1, { TOOL_EXECUTION_FAILED: 1 }));
			expect(item.examples[0].url).toBe(`${n8n.url}/workflow/${sub}/executions/${id}`);
		}
	});

	testOnN8n2.each(SERVERS)(
		'a start that n8n refuses under %s is told of',
		async (_name, server) => {
			const member = await newMember(n8n);
			const credentials = await member.credential('httpHeaderAuth', { name: 'key', value: 'v' });
			const tool = http('bare', { credentials });
			Object.assign(tool.parameters, {
				authentication: 'genericCredentialType',
				genericAuthType: 'httpHeaderAuth',
			});
			const path = unique('server');
			const id = await member.publish(server(path, [tool]));
			await member.rest('DELETE', `/credentials/${credentials.httpHeaderAuth.id}`);
			await (await connect(path)).call('bare', { p: 'ok' }, { timeout: 3000 }).catch(() => {});
			const [refused] = await executionsOf(id, 1);
			const message = expect.stringMatching(`1 execution.*n8n refused.*/executions/${refused.id}`);
			expect(await report(id)).toEqual([{ nothing_found: true, message }]);
		},
	);

	testOnN8n2("Execute step on a Toolbox is no call of a tool named 'toolbox'", async () => {
		const { id } = await n8n.create(mcpServer(unique('server'), [toolbox([http('boxed')])]));
		await n8n.rest('POST', `/workflows/${id}/run`, {
			destinationNode: { nodeName: 'Toolbox', mode: 'inclusive' },
			runData: {},
			agentRequest: { query: { toolbox: {} }, tool: { name: 'toolbox' } },
		});
		const [{ data }] = await executionsOf(id, 1);
		expect(JSON.stringify(data.resultData.runData)).toContain('"tool":"toolbox"');
		expect(await report(id, { includeTests: true })).toMatchObject([{ nothing_found: true }]);
	});
});

test('a workflow that does not save its executions is not reported as unused', async () => {
	const mcp = await serve([own('t')], { settings: { saveDataSuccessExecution: 'none' } });
	await mcp.call('t', REFUSED);
	expect((await report(mcp.id))[0].message).toMatch(/^This workflow does not save successful/);
});

testOnN8n2('a key that may not list executions is told which scope it lacks', async () => {
	const key = { label: unique('key'), scopes: ['workflow:read'], expiresAt: null };
	const { rawApiKey: apiKey } = await n8n.rest('POST', '/api-keys', key);
	const credentials = await n8n.credential('atdfN8nApi', { baseUrl: n8n.url, apiKey });
	const parameters = { operation: 'report', workflowId: selector(made.echo) };
	const settings = { credentials, onError: 'continueRegularOutput' };
	const path = unique('report');
	await n8n.publish(
		workflow(path, chain(webhook(path), node('Catalog', 'atdfCatalog', 2, parameters, settings))),
	);
	expect(JSON.stringify((await n8n.post(path, {})).body)).toMatch(/may not read executions/);
});

describe('the weekly example', () => {
	async function mailAbout(serverId, items) {
		const copy = structuredClone(example);
		const catalog = copy.nodes.find(({ name }) => name === 'Count the calls');
		catalog.credentials = made.credentials;
		catalog.parameters.workflowId = selector(serverId);
		const pinData = items && { [catalog.name]: items.map((json) => ({ json })) };
		const { id } = await n8n.create({ ...copy, id: undefined, pinData });
		await n8n.rest('POST', `/workflows/${id}/run`, {
			triggerToStartFrom: { name: 'Every Monday' },
		});
		const [{ data }] = await executionsOf(id, 1);
		expect(data.resultData.error).toBeUndefined();
		return data.resultData.runData.Mail[0].data.main[0].map(({ json }) => json.html);
	}

	testOnN8n2('makes one mail with a row for each tool, or with the reason for none', async () => {
		const mcp = await serve([own('book'), own('look')]);
		expect(await mailAbout(mcp.id)).toEqual([
			expect.stringMatching(/^<p>n8n has no saved.*<\/p>$/),
		]);
		await mcp.call('look', { n: '1' });
		for (let call = 0; call < 3; call++) await mcp.call('book', REFUSED);
		const refusals = (await executionsOf(mcp.id, 4)).slice(0, 3);
		const [html, ...more] = await mailAbout(mcp.id);
		const cellsOf = (text) => [...text.matchAll(/<t[dh]\b[^>]*>([^<]*)/g)].map(([, cell]) => cell);
		const advice = '3 of 3 refusals are about n: give an example in its description.';
		expect(html.split('</tr>').slice(0, -1).map(cellsOf)).toEqual([
			[
				'Tool',
				'Calls',
				'Failed',
				'Repaired',
				'Errors',
				'Refused inputs',
				'Callers',
				'Advice',
				'Newest failures',
			],
			['book', '3', '3', '0', 'VALIDATION_ERROR: 3', 'n: 3', '', advice, ''],
			['look', '1', '0', '1', '', '', '', '', ''],
		]);
		expect(more).toEqual([]);
		expect([...html.matchAll(/<a href='(.*?)'>VALIDATION_ERROR</g)].map(([, url]) => url)).toEqual(
			refusals.map(({ id }) => `${n8n.url}/workflow/${mcp.id}/executions/${id}`),
		);
	});

	testOnN8n2("keeps users' text as text", async () => {
		const text = `<i>'&lt;"$&{{ 1 }}`;
		const counts = { [text]: 1 };
		const examples = [{ at: '2031-01-15T08:00:00.000Z', code: text, caller: text, url: text }];
		const item = { tool: text, codes: counts, inputs: counts, callers: counts, examples };
		const [html] = await mailAbout('none', [{ ...item, advice: text, warning: text }]);
		const escaped = '&#60;i&#62;&#39;&#38;lt;"&#36;&#38;{{ 1 }}';
		expect(html.split(escaped)).toHaveLength(9);
		expect(html).not.toContain('<i>');
	});
});
