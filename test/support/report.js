// A server or an agent with every kind of tool, a day of calls, and the report that they must give.
const {
	atdfServer,
	atdfTool2,
	chain,
	httpTool,
	LANGCHAIN,
	mcpServer,
	node,
	selector,
	subWorkflow,
	toolbox,
	toolWorkflow,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { useApi } = require('./api');
const { connect, executionsOf, unique } = require('./n8n');

/** Stands wherever a model chooses the text. */
const SECRET = 'secret_4711';
const SAVING = { executionOrder: 'v1', saveDataSuccessExecution: 'all' };

const described = (id) =>
	`tool_id: ${id}\ndescription: d\ninputs: { n: { type: int, maximum: 4 }, note: { type: str, required: false } }`;
const REFUSED = { n: 9, note: SECRET };

/** An item of a report without its advice. */
const row = (tool, calls, codes = {}, more = {}) => ({
	tool,
	calls,
	failed: Object.values(codes).reduce((sum, amount) => sum + amount, 0),
	repaired: 0,
	codes,
	inputs: {},
	callers: {},
	examples: Object.entries(codes).flatMap(([, amount]) =>
		Array(amount).fill({
			at: expect.stringMatching(/^\d{4}-.*Z$/),
			code: expect.stringMatching(`^(${Object.keys(codes).join('|')})$`),
			caller: null,
			execution_id: expect.any(String),
			url: expect.stringMatching(/^http:\/\/127.0.0.1:\d+\/workflow\/\w+\/executions\/\d+$/),
		}),
	),
	...more,
});
const refusedOnce = (tool, calls, more) =>
	row(tool, calls, { VALIDATION_ERROR: 1 }, { inputs: { n: 1 }, ...more });
const byTool = (items) =>
	Object.fromEntries(items.map((item) => [item.tool, { ...item, advice: undefined }]));

function useReport(getClient) {
	const api = useApi(({ url }) => (url.includes('ok') ? [200, { ok: true }] : [404, {}]));
	const publish = (flow, settings = SAVING) => getClient().publish({ ...flow, settings });
	const made = {};
	beforeAll(async () => {
		const { url, apiKey } = getClient();
		// The Base URL is not the editor's address, as when n8n reaches itself from inside a container.
		const baseUrl = url.replace('127.0.0.1', 'localhost');
		made.credentials = await getClient().credential('atdfN8nApi', { baseUrl, apiKey });
		made.echo = await publish(subWorkflow('echo'));
		const validate = node('Validate', 'atdfValidate', 1, { definition: described('checked') });
		const checked = subWorkflow('checked', validate, node('Answer', 'atdfStandardOutput', 1));
		checked.connections.Validate.main.push(checked.connections.Validate.main[0]);
		made.checked = await publish(checked);
		const parameters = {
			operation: 'report',
			workflowId: selector('={{ $json.body.id }}'),
			options: { includeTests: '={{ $json.body.includeTests === true }}' },
		};
		const settings = { credentials: made.credentials, onError: 'continueRegularOutput' };
		const catalog = node('Catalog', 'atdfCatalog', 2, parameters, settings);
		made.path = unique('report');
		const trigger = webhook(made.path, { responseData: 'allEntries' });
		await publish(workflow(made.path, chain(trigger, catalog)));
	});

	const own = (id, options = {}) =>
		atdfTool2(`Node ${id}`, made.echo, {
			describeWith: 'atdf',
			description: described(id),
			options,
		});
	const http = (name, settings) =>
		httpTool(name, 'd', `=${api.url}/{{ $fromAI('p') }}`, {}, settings);

	async function serve(tools, { settings, server = mcpServer } = {}) {
		const path = unique('server');
		const id = await publish(server(path, tools), settings);
		return Object.assign(await connect(path, {}, getClient()), { id, path });
	}

	const report = async (id, more) => (await getClient().post(made.path, { id, ...more })).body;

	/** The report, once n8n has stored that many executions. */
	async function reportAfter(id, executions) {
		const stored = await executionsOf(id, executions, getClient());
		const items = await report(id);
		expect(JSON.stringify(items)).not.toContain(SECRET);
		const links = stored.map((each) => `${getClient().url}/workflow/${id}/executions/${each.id}`);
		for (const { url } of items.flatMap(({ examples = [] }) => examples))
			expect(links).toContain(url);
		return items;
	}

	/** `calls` work under every trigger and agent, and give `expected`. */
	function everyKind() {
		const tools = [
			own('direct'),
			own('enriched', { errorFormat: 'enriched' }),
			toolbox([http('boxed'), toolbox([own('deep')], {}, { name: 'Inner' })], {
				errorFormat: 'problem',
			}),
			toolbox([own('found')], {}, { name: 'Finder', mode: 'search' }),
			toolWorkflow('checked', 'Checks.', made.checked, { n: "={{ $fromAI('n') }}" }),
			http('bare'),
			http('goes_on', { onError: 'continueRegularOutput' }),
		];
		const calls = [
			['direct', { n: '2' }],
			['direct', REFUSED],
			['direct', { n: 1, [SECRET]: 1 }],
			['enriched', REFUSED],
			['boxed', { p: 'ok' }],
			['boxed', { p: SECRET }],
			['deep', { n: '2' }],
			['deep', REFUSED],
			['search_tools', { query: SECRET }],
			['call_tool', { name: 'found', arguments: REFUSED }],
			['call_tool', { name: SECRET }],
			['checked', { n: '2' }],
			['checked', { n: '9' }],
			['bare', { p: 'ok' }],
			['bare', { p: SECRET }],
			['goes_on', { p: SECRET }],
		];
		const failed = { TOOL_EXECUTION_FAILED: 1 };
		const inputs = { n: 1, '(unknown input)': 1 };
		const expected = [
			row('direct', 3, { VALIDATION_ERROR: 2 }, { repaired: 1, inputs }),
			refusedOnce('enriched', 1),
			row('boxed', 2, failed),
			refusedOnce('deep', 2, { repaired: 1 }),
			row('search_tools', 1),
			refusedOnce('found', 1),
			row('call_tool', 1, { TOOL_NOT_FOUND: 1 }),
			refusedOnce('checked', 2, { repaired: 1 }),
			row('bare', 2, failed),
			row('goes_on', 1, failed),
		];
		return { tools, calls, expected };
	}

	const remote = (name, { path }) =>
		node(name, `${LANGCHAIN}.mcpClientTool`, 1.2, {
			endpointUrl: `${getClient().url}/mcp/${path}`,
			serverTransport: 'httpStreamable',
			options: {},
		});

	return { everyKind, http, made, own, publish, remote, report, reportAfter, serve };
}

/** Calls every kind of tool through n8n's trigger, or through ATDF MCP Server. */
async function expectEveryKindOverMcp({ everyKind, serve, reportAfter }, server) {
	const { tools, calls, expected } = everyKind();
	const mcp = await serve(tools, { server });
	for (const call of calls) await mcp.call(...call);
	await expect(mcp.call(SECRET, {})).rejects.toThrow();
	const items = await reportAfter(mcp.id, calls.length + 1);
	expect(byTool(items)).toEqual(
		byTool([...expected, row('(unknown tool)', 1, { TOOL_NOT_FOUND: 1 })]),
	);
	expect(items[0].tool).toBe('direct');
}

function atdfServer2(...given) {
	const flow = atdfServer(...given);
	flow.nodes.find(({ type }) => type.endsWith('.atdfServer')).typeVersion = 2;
	return flow;
}

const SERVERS = [
	["n8n's trigger", mcpServer],
	['ATDF MCP Server 1', atdfServer],
	['ATDF MCP Server 2', atdfServer2],
];

module.exports = {
	atdfServer2,
	SERVERS,
	byTool,
	expectEveryKindOverMcp,
	REFUSED,
	refusedOnce,
	row,
	SAVING,
	SECRET,
	useReport,
};
