// Call n8n Workflow Tool, ATDF Validate and ATDF Standard Output, as the Catalog writes them.
const { randomUUID } = require('node:crypto');
const { audit, convertAll, readContents, readWorkflows } = require('../../core');
const { mcpServer, toolbox } = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { connect, n8n, N8N_MAJOR, serve, testOnN8n2, unique } = require('../support/n8n');

/** For each type: its schema, an argument, the argument that is most like none, and a default. */
const TYPES = {
	text: [{ type: 'string' }, 'a', '0', 'plain, with a comma'],
	quoted: [{ type: 'string', minLength: 0 }, 'a', '', `it's "{{ odd }}"`],
	date: [{ type: 'string', format: 'date' }, '2031-03-04', '1970-01-01', '2031-01-01'],
	choice: [{ type: 'string', enum: ['a', 'none', 'c'] }, 'a', 'none', 'c'],
	integer: [{ type: 'integer' }, 2, 0, 7],
	number: [{ type: 'number' }, 2.5, 0, -0.5],
	boolean: [{ type: 'boolean' }, true, false, true],
	list: [{ type: 'array', items: { type: 'string' } }, ['a', 'b'], ['not set', 'b'], ['x', 'y']],
	object: [{ type: 'object', additionalProperties: true }, { a: 1 }, { a: null }, { x: 1, y: 2 }],
	clearable: [{ type: ['string', 'null'] }, 'a', '', 'd'],
};
const each = (pick) =>
	Object.fromEntries(Object.entries(TYPES).map(([name, row]) => [name, pick(row)]));
const [SENT, LIKE_NONE, DEFAULTS] = [1, 2, 3].map((column) => each((row) => row[column]));
const SCHEMAS = {
	required: { properties: each(([schema]) => schema), required: Object.keys(TYPES) },
	optional: { properties: each(([schema]) => schema) },
	defaults: { properties: each(([schema, , , value]) => ({ ...schema, default: value })) },
	none: { properties: {} },
};

const OF_N8N = /did not match expected schema/;

function pasted(text) {
	const { nodes, connections } = JSON.parse(text);
	return { nodes: nodes.map((node) => ({ ...node, id: randomUUID() })), connections };
}
const [tools, subs] = [[], []];
beforeAll(async () => {
	for (const [name, schema] of Object.entries(SCHEMAS)) {
		const contents = readContents({
			name,
			description: 'd',
			inputSchema: { type: 'object', ...schema },
		});
		const sub = { name: `SWF_${name}`, ...pasted(convertAll([contents], 'nodes')[0].sub_workflow) };
		const id = await n8n.publish(sub);
		subs.push({ ...sub, id });
		tools.push(...pasted(convertAll([contents], 'nodes', id)[0].text).nodes);
	}
});

const { agentWith } = useAgents(() => n8n);
async function overMcp(nodes) {
	const mcp = await serve(nodes);
	return async (...call) => {
		const { text, answer } = await mcp.call(...call);
		return answer ?? text;
	};
}
async function underAgent(nodes) {
	const { ask } = await agentWith(AGENT_3, nodes);
	return async (...call) => {
		const { texts, answers } = await ask([call]);
		return texts[0]?.includes('"status"') ? answers()[0] : texts[0];
	};
}

describe.each(
	[
		["n8n's trigger", overMcp],
		['AI Agent 3', underAgent],
	].slice(0, N8N_MAJOR),
)('under %s', (_, host) => {
	let call;
	beforeAll(async () => (call = await host(tools)));
	async function arrived(...sent) {
		const answer = await call(...sent);
		expect(answer).toMatchObject({ status: 'success' });
		expect(answer.meta.repairs).toBeUndefined();
		return answer.data;
	}

	test.each(['required', 'optional', 'defaults'])(
		'a correct call arrives as it was sent: %s',
		async (name) => {
			for (const args of [SENT, LIKE_NONE]) expect(await arrived(name, args)).toEqual(args);
		},
	);

	test('an input that is left out stays out, or gets its default', async () => {
		expect(await arrived('optional', {})).toEqual({ boolean: false });
		expect(await arrived('defaults', {})).toEqual(DEFAULTS);
		expect(await arrived('none', {})).toEqual({});
	});

	test.each(Object.keys(TYPES))('a required %s never passes when it is left out', async (name) => {
		expect(await call('required', { ...SENT, [name]: undefined })).toMatch(OF_N8N);
	});

	test.each(['integer', 'number', 'boolean', 'list', 'object'])(
		'n8n itself refuses a %s that is sent as text',
		async (name) => {
			expect(await call('optional', { [name]: JSON.stringify(SENT[name]) })).toMatch(OF_N8N);
		},
	);

	test('ATDF Validate refuses what n8n lets through', async () => {
		const { data } = await call('required', { ...SENT, text: '', date: 'soon', integer: 1.5 });
		expect(data.details.errors.map(({ field }) => field)).toEqual(['text', 'date', 'integer']);
	});
});

testOnN8n2("a Toolbox repairs or explains what n8n's node would refuse", async () => {
	const box = toolbox(tools);
	box.node.typeVersion = 3;
	const call = await overMcp([box]);
	const asText = each(([, value]) => (typeof value === 'string' ? value : JSON.stringify(value)));
	expect((await call('required', asText)).data).toEqual(SENT);
	expect((await call('optional', {})).data).toEqual({ boolean: false });
	expect((await call('defaults', {})).data).toEqual(DEFAULTS);
	for (const wrong of [{ integer: undefined }, { list: [] }])
		expect((await call('required', { ...SENT, ...wrong })).data.code).toBe('VALIDATION_ERROR');
});

test('the audit finds nothing wrong with these mappings', () => {
	const findings = audit(readWorkflows([mcpServer('server', tools), ...subs]));
	expect(findings.filter(({ rule }) => /mismatch|refused|unused/.test(rule))).toEqual([]);
});

test('without an ID, the nodes work together in one workflow', async () => {
	const [{ text, sub_workflow }] = convertAll(
		[readContents('tool_id: t\ndescription: d\ninputs: { a: int }')],
		'nodes',
	);
	const [path, steps] = [unique('one'), pasted(sub_workflow)];
	const server = mcpServer(path, pasted(text).nodes);
	const connections = { ...server.connections, ...steps.connections };
	await n8n.publish({ ...server, nodes: [...server.nodes, ...steps.nodes], connections });
	expect((await (await connect(path)).call('t', { a: 1 })).answer.data).toEqual({ a: 1 });
});
