// A sub-workflow runs out of items at each of its steps. No write that it skipped may read as done.
const {
	atdfServer,
	chain,
	conditions,
	httpRequest,
	newestTool,
	node,
	selector,
	start,
	subWorkflow,
	toolbox,
	toolWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { connect, n8n, N8N_MAJOR, serve, unique } = require('../support/n8n');

/** The step that the argument `empty` names finds nothing. */
const api = useApi(({ url }) => {
	const [, empty, step] = url.split('/');
	return [200, step === empty ? [] : [{ step }]];
});
const ARGUMENT = "$('Start').first().json.empty";
function request(method, name, path = name) {
	const made = httpRequest(name, `=${api.url}/{{ ${ARGUMENT} }}/${path}`);
	return { ...made, parameters: { ...made.parameters, method } };
}
const [get, post] = ['GET', 'POST'].map(
	(method) =>
		(...names) =>
			request(method, ...names),
);
const line = (...nodes) => subWorkflow('sub', ...nodes);
const filter = () => node('Filter', 'filter', 2.2, conditions('false'));
const list = () => node('Answer', 'atdfStandardOutput', 1, { options: { resultShape: 'list' } });
const unsaved = (sub) => ({
	...sub,
	settings: { executionOrder: 'v1', saveDataSuccessExecution: 'none' },
});

function routed() {
	const values = ['find', 'book'].map((name) => ({
		conditions: conditions(`${ARGUMENT} === '${name}'`).conditions,
	}));
	const route = node('Route', 'switch', 3.2, { rules: { values }, options: {} });
	return workflow('sub', [
		[start(), route],
		[route, get('find')],
		[route, post('book'), 1],
	]);
}
function looped() {
	const rows = node('Two', 'set', 3.4, { mode: 'raw', jsonOutput: '{ "rows": ["a", "b"] }' });
	const split = node('Rows', 'splitOut', 1, { fieldToSplitOut: 'rows', options: {} });
	const loop = node('Loop', 'splitInBatches', 3, { options: {} });
	const find = get('find', '{{ $json.rows }}');
	return workflow('sub', [
		...chain(start(), rows, split, loop),
		[loop, find, 1],
		...chain(find, post('book'), loop),
	]);
}
async function nested() {
	const workflowId = selector(await n8n.publish(line(get('find'), post('book'))));
	return line(node('Inner', 'executeWorkflow', 1.2, { workflowId, options: {} }));
}

const FOUND_NOTHING = { status: 'success', data: { items: [], count: 0 } };
const error = (message, solution, code = 'EMPTY_TOOL_RESPONSE') => ({
	status: 'error',
	data: {
		code,
		message: expect.stringMatching(message),
		details: { solution: expect.stringMatching(solution) },
	},
});
const GONE =
	'outputs: { failure: [{ code: GONE, description: Gone., solution: Search., when: { empty: true } }] }';
const order = () => line(get('find'), post('book'), get('read'), post('mail'));

/** For each tool: its sub-workflow, the answer for each argument, and more of its description. */
const TOOLS = {
	order: [
		order,
		{
			find: error(/at "find"/, /^Nothing was done. "book", "mail" did not run/),
			book: error(/at "book"/, /^"book" ran. "mail" did not run/),
			read: error(/at "read"/, /^"book" ran. "mail" did not run/),
		},
	],
	routed: [
		routed,
		{
			find: FOUND_NOTHING,
			other: error(/"Route" has no branch/, /^Nothing was done. "book" did not/),
		},
	],
	looped: [looped, { b: error(/at "find"/, /^"book" ran. "book" did not run for every/) }],
	nested: [nested, { find: error(/"Inner" gave no item/, /^Do not assume/) }],
	search: [() => line(get('find'), filter(), list()), { find: FOUND_NOTHING, none: FOUND_NOTHING }],
	believed: [() => line(get('find'), post('rank')), { find: FOUND_NOTHING }, 'effect: reads'],
	believed_route: [routed, { other: error(/"Route" has no branch/, /^Nothing/) }, 'effect: reads'],
	writes_by_get: [
		() => line(get('find'), get('send')),
		{ find: error(/"find"/, /"send" did not run/) },
		'effect: adds',
	],
	declared: [
		order,
		{
			find: error(/^Gone/, /^Search.$/, 'GONE'),
			read: error(/^Gone/, /^Search. "book" ran/, 'GONE'),
		},
		GONE,
	],
	unsaved_write: [() => unsaved(order()), { find: error(/returned nothing/, /do not assume/) }],
	unsaved_read: [() => unsaved(line(get('find'))), { find: FOUND_NOTHING }],
	written: [() => line(post('book'), get('read')), {}],
};

const ids = {};
beforeAll(async () => {
	for (const [name, [make]] of Object.entries(TOOLS)) ids[name] = await n8n.publish(await make());
});
const described = (name) => `description: d\ninputs: { empty: str }\n${TOOLS[name][2] ?? ''}`;
const own = (name, typeVersion, options) => ({
	...newestTool(name, described(name), ids[name], options),
	typeVersion,
});
const plain = (name) =>
	toolWorkflow(name, described(name), ids[name], { empty: "={{ $fromAI('empty') }}" });
const names = Object.keys(TOOLS);
function boxed() {
	const box = toolbox(names.map(plain));
	box.node.typeVersion = 2;
	return [box];
}

const { agentWith } = useAgents(() => n8n);
async function agentFor(tools) {
	const { ask } = await agentWith(AGENT_3, tools);
	return { call: async (...call) => ({ answer: (await ask([call])).answers()[0] }) };
}
async function ownServer() {
	const path = unique('own');
	await n8n.publish(atdfServer(path, names.map(plain)));
	return await connect(path);
}

const NAMED_IN_ERROR = error(/at "read"/, /^"book" ran. Check/);
const NAMED_IN_META = { ...FOUND_NOTHING, meta: { steps_run: ['book'] } };
const SOME = ['order', 'routed'];
describe.each(
	[
		['ATDF Workflow Tool', () => serve(names.map((name) => own(name, 4))), names, NAMED_IN_ERROR],
		[
			'a job',
			() => serve(names.map((name) => own(name, 4, { slowCalls: 'job' }))),
			SOME,
			NAMED_IN_ERROR,
		],
		['a Toolbox', () => serve(boxed()), names, NAMED_IN_META],
		['a Toolbox under AI Agent 3', () => agentFor(boxed()), SOME, NAMED_IN_META],
		['ATDF MCP Server', ownServer, SOME, NAMED_IN_META],
	].slice(0, N8N_MAJOR > 1 ? undefined : 1),
)('%s', (_, host, tried, afterWrite) => {
	let mcp;
	beforeAll(async () => (mcp = await host()));

	test.each(tried.flatMap((name) => Object.entries(TOOLS[name][1]).map((each) => [name, ...each])))(
		'%s, with nothing from %s',
		async (name, empty, expected) =>
			expect((await mcp.call(name, { empty })).answer).toMatchObject(expected),
	);

	test('a write that ran is named', async () => {
		expect((await mcp.call('written', { empty: 'read' })).answer).toMatchObject(afterWrite);
	});
});

test('version 3 gives an empty list only where one is asked for, and never for a skipped write', async () => {
	const mcp = await serve([
		own('unsaved_read', 3),
		own('search', 3),
		own('order', 3, { resultShape: 'list' }),
	]);
	const call = async (name) => (await mcp.call(name, { empty: 'find' })).answer;
	expect((await call('unsaved_read')).data.code).toBe('EMPTY_TOOL_RESPONSE');
	expect(await call('search')).toMatchObject(FOUND_NOTHING);
	expect(await call('order')).toMatchObject(TOOLS.order[1].find);
});
