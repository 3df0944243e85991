// Fixed Inputs that come from an MCP caller. Run in both of n8n's modes.
const { userToken } = require('../../scripts/host/user-auth');
const { atdfTool, mcpServer, subWorkflow } = require('../../scripts/host/workflows');
const { connect, serve, testOnN8n2, unique } = require('./n8n');

const DESCRIPTION = 'description: d\ninputs: { tenant: str, n: { type: int, default: 1 } }';
const HEADER = "$json.headers['x-tenant']";

const rows = (...pairs) => ({
	fixedInputRows: { values: pairs.map(([name, value]) => ({ name, value })) },
});
const tenantRow = (value) => rows(['tenant', value], ['region', 'eu'], ['', '']);

const FROM_HEADER = {
	row: tenantRow(`={{ ${HEADER} }}`),
	row_in_text: tenantRow(`={{ ${HEADER}.slice(0, 1) }}{{ ${HEADER}.slice(1) }}`),
	row_and_json: { ...rows(['tenant', `= {{ ${HEADER} }} `]), fixedInputs: '{ "region": "eu" }' },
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
	row_type_error: tenantRow('={{ $json.user.id }}'),
	row_template: tenantRow('=org_{{ $json.tenant }}'),
	row_null_in_text: tenantRow('=org_{{ null }}'),
	row_object_in_text: tenantRow('=org_{{ { id: 1 } }}'),
	row_joined: tenantRow("={{ 'org_' + $json.tenant }}"),
	row_stringified: tenantRow('={{ JSON.stringify({ id: $json.tenant }) }}'),
	row_empty_expression: tenantRow('='),
	row_not_an_expression: tenantRow('{{ $json.user.id }}'),
	row_from_ai: tenantRow("={{ $fromAI('tenant') }}"),
	row_from_arguments: tenantRow('={{ $json.body.params.arguments.tenant }}'),
	row_other_spelling: rows(['Tenant', 'A']),
	row_without_name: rows(['', 'A']),
	row_twice: rows(['tenant', 'A'], ['tenant', 'B']),
	row_also_in_json: { ...rows(['tenant', 'A']), fixedInputs: '{ "tenant": "B" }' },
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
		Object.entries(expressions).map(([name, fixed]) =>
			atdfTool(name, DESCRIPTION, id, typeof fixed === 'string' ? { fixedInputs: fixed } : fixed),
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

	test("a row's text takes the type of its input, and is no repair", async () => {
		const tools = toolsOf({ t: rows(['tenant', '007'], ['n', '5']) }, echo);
		const { answer } = await (await serve(tools, getClient())).call('t', { n: 9 });
		expect([answer.data, answer.meta.repairs]).toEqual([{ tenant: '007', n: 5 }, undefined]);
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
			const tools = toolsOf(
				{ t: '={{ { tenant: $json.user.id } }}', row: rows(['tenant', '={{ $json.user.id }}']) },
				echo,
			);
			await client.publish(mcpServer(path, tools, { authentication: 'n8nOAuth2' }));
			const mcp = await connect(path, { token: await userToken(client, path) }, client);
			const { answer } = await mcp.call('t', { tenant: 'X', user: { id: 'X' } });
			expect(answer.data).toEqual({ tenant: (await client.rest('GET', '/login')).id, n: 1 });
			expect((await mcp.call('row', { tenant: 'X' })).answer.data).toEqual(answer.data);
			const { data } = await client.execution(answer.meta.execution_id);
			expect(data.executionData.runtimeData).toHaveProperty('credentials');
		},
	);
}

module.exports = { testCallers };
