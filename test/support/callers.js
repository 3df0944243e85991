// Fixed Inputs that come from an MCP caller. Run in both of n8n's modes.
const { userToken } = require('../../scripts/host/user-auth');
const { atdfTool, mcpServer, subWorkflow } = require('../../scripts/host/workflows');
const { connect, serve, testOnN8n2, unique } = require('./n8n');

const DESCRIPTION = 'description: d\ninputs: { tenant: str, n: { type: int, default: 1 } }';
const HEADER = "$json.headers['x-tenant']";

const FROM_HEADER = {
	object: `={{ { tenant: ${HEADER}, region: 'eu' } }}`,
	template: `={ "tenant": "{{ ${HEADER} }}", "region": "eu" }`,
	bare_template: `={ "tenant": {{ JSON.stringify(${HEADER}) }}, "region": "eu" }`,
	stringified: `={{ JSON.stringify({ tenant: ${HEADER}, region: 'eu' }, null, 2) }}`,
	extension: `={{ ({ tenant: ${HEADER}, region: 'eu' }).toJsonString() }}`,
	as_text: `={{ { tenant: String(${HEADER}), region: 'eu' } }}`,
	joined: `={{ { tenant: ('#' + ${HEADER}).slice(1), region: 'eu' } }}`,
	conditional: `={{ ${HEADER} ? { tenant: ${HEADER}, region: 'eu' } : {} }}`,
};
const NEVER = {
	type_error: "={{ { tenant: $json.user.id, region: 'eu' } }}",
	nested: '={{ { filter: { tenant: $json.tenant } } }}',
	built_text: "={{ JSON.stringify({ tenant: $json.tenant, region: 'eu' }).trim() }}",
	in_text: "={{ { tenant: 'org_' + $json.tenant } }}",
	other_spelling: '{ "Tenant": "A" }',
	path: '{ "tenant.id": "A" }',
	from_arguments: '={{ { tenant: $json.body.params.arguments.tenant } }}',
	from_ai: "={{ { tenant: $fromAI('tenant') } }}",
};

function testCallers(getClient) {
	let echo, unused;
	const toolsOf = (expressions, id) =>
		Object.entries(expressions).map(([name, fixedInputs]) =>
			atdfTool(name, DESCRIPTION, id, { fixedInputs }),
		);
	beforeAll(async () => {
		echo = await getClient().publish(subWorkflow('echo'));
		unused = await getClient().publish(subWorkflow('unused'));
	});

	testOnN8n2('each caller gets the tenant of its header, whatever it sends', async () => {
		const { path } = await serve(toolsOf(FROM_HEADER, echo), getClient());
		for (const tenant of ['acme', 'a", "region": "us', '\\u0041']) {
			const mcp = await connect(path, { headers: { 'x-tenant': tenant } }, getClient());
			for (const { name, inputSchema } of await mcp.list()) {
				expect(Object.keys(inputSchema.properties)).toEqual(['n']);
				const { answer } = await mcp.call(name, { tenant: 'X', headers: { 'x-tenant': 'X' } });
				expect([name, answer.data]).toEqual([name, { tenant, region: 'eu', n: 1 }]);
			}
		}
	});

	test.each([2.1, 2])('where a value is missing nothing runs, on trigger %d', async (version) => {
		const mcp = await serve(toolsOf({ ...FROM_HEADER, ...NEVER }, unused), getClient(), {
			version,
		});
		for (const { name, inputSchema } of await mcp.list()) {
			const sent = { tenant: 'X', user: { id: 'X' }, headers: { 'x-tenant': 'X' } };
			const { answer } = await mcp.call(name, sent);
			expect([name, inputSchema.properties, answer.data.code]).toEqual([
				name,
				{},
				'TOOL_MISCONFIGURED',
			]);
		}
		expect((await getClient().executions(unused)).results).toEqual([]);
	});

	test('an older trigger gives nothing of the request body, which the client writes', async () => {
		const tools = toolsOf({ t: '={{ { tenant: $json.params._meta.tenant } }}' }, unused);
		const { sdk } = await serve(tools, getClient(), { version: 2 });
		const { content } = await sdk.callTool({ name: 't', arguments: {}, _meta: { tenant: 'X' } });
		expect(JSON.parse(content[0].text).data.code).toBe('TOOL_MISCONFIGURED');
	});

	testOnN8n2(
		"n8n User Auth gives the user, and the caller's context reaches the sub-workflow",
		async () => {
			const client = getClient();
			const path = unique('user');
			const tools = toolsOf({ t: '={{ { tenant: $json.user.id } }}' }, echo);
			await client.publish(mcpServer(path, tools, { authentication: 'n8nOAuth2' }));
			const mcp = await connect(path, { token: await userToken(client, path) }, client);
			const { answer } = await mcp.call('t', { tenant: 'X', user: { id: 'X' } });
			expect(answer.data).toEqual({ tenant: (await client.rest('GET', '/login')).id, n: 1 });
			const { data } = await client.execution(answer.meta.execution_id);
			expect(data.executionData.runtimeData).toHaveProperty('credentials');
		},
	);
}

module.exports = { testCallers };
