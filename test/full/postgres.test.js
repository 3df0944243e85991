const { startPostgres } = require('../../scripts/host/services');
const { atdfTool, node, subWorkflow, toolbox } = require('../../scripts/host/workflows');
const { n8n, serve } = require('../support/n8n');

const DESCRIPTION = `description: d
inputs: { sql: str }
outputs:
  failure:
    - { code: NONE, description: Nothing matched., when: { empty: true } }
    - { code: BAD_MATHS, description: Cannot divide., when: { message_contains: division by zero } }
`;
const JOBS =
	"select * from (values (1, 'ok', null), (2, 'error', 'disk')) as jobs(id, status, note)";
const ROWS = [
	{ id: 1, status: 'ok', note: null },
	{ id: 2, status: 'error', note: 'disk' },
];

let postgres, mcp, credentials;
beforeAll(async () => {
	postgres = await startPostgres();
	const port = postgres.env.DB_POSTGRESDB_PORT;
	credentials = await n8n.credential('postgres', {
		host: '127.0.0.1',
		port,
		user: 'n8n',
		password: 'unused',
		database: 'postgres',
	});
	const query = (onError) =>
		n8n.publish(
			subWorkflow(
				'query',
				node(
					'Query',
					'postgres',
					2.7,
					{ operation: 'executeQuery', query: '={{ $json.sql }}', options: {} },
					{ credentials, onError },
				),
			),
		);
	const stops = await query();
	mcp = await serve([
		toolbox([
			node(
				'as_tool',
				'postgresTool',
				2.7,
				{
					descriptionType: 'manual',
					toolDescription: DESCRIPTION,
					operation: 'executeQuery',
					query: "={{ $fromAI('sql') }}",
					options: {},
				},
				{ credentials },
			),
		]),
		atdfTool('stops', DESCRIPTION, stops),
		atdfTool('continues', DESCRIPTION, await query('continueRegularOutput'), {
			plainResults: 'data',
		}),
		atdfTool('error_output', DESCRIPTION, await query('continueErrorOutput'), {
			plainResults: 'data',
		}),
		atdfTool(
			'declared',
			`${DESCRIPTION}outputSchema: { type: array, items: { required: [status] } }`,
			stops,
		),
	]);
});
afterAll(() => postgres?.stop());

const run = async (tool, sql) => (await mcp.call(tool, { sql })).answer.data;

test('a row whose status is "error" is delivered, as data where the author says so', async () => {
	expect((await run('stops', JOBS)).details).toMatchObject({
		results: [ROWS[0]],
		failures: [{ details: { row: ROWS[1] } }],
	});
	for (const tool of ['declared', 'continues']) expect((await run(tool, JOBS)).items).toEqual(ROWS);
});

test.each(['stops', 'continues', 'error_output', 'as_tool'])(
	'failing and empty queries, %s',
	async (tool) => {
		expect(await run(tool, 'select * from absent')).toMatchObject({
			code: 'TOOL_EXECUTION_FAILED',
			message: 'relation "absent" does not exist',
		});
		expect((await run(tool, 'select 1 / 0')).code).toBe('BAD_MATHS');
		expect((await run(tool, `${JOBS} where id = 3`)).code).toBe('NONE');
	},
);

test.each(['stops', 'continues', 'error_output', 'as_tool'])(
	"an error has PostgreSQL's detail or hint, %s",
	async (tool) => {
		const raise = (more) => `do 'begin raise exception ''Sold out'' using ${more}; end'`;
		const messages = [];
		for (const sql of [
			'create temp table u (n int primary key); insert into u values (1), (1)',
			'select lower(1)',
			raise("detail = ''No room.'', hint = ''Try Monday.''"),
		])
			messages.push((await run(tool, sql)).message);
		expect(messages).toEqual([
			expect.stringMatching(/unique constraint "u_pkey": Key \(n\)=\(1\) already exists.$/),
			expect.stringMatching(/does not exist: No function matches/),
			// n8n keeps only the detail of an error that has left its node.
			tool === 'as_tool' ? 'Sold out: No room. Try Monday.' : 'Sold out: No room.',
		]);
	},
);

test('an update that matches no row is "nothing found" once it returns its rows', async () => {
	await run('stops', 'create table seats (id int); insert into seats values (1)');
	const parameters = { operation: 'executeQuery', options: {} };
	const update = (id, end) => `=update seats set id = id where id = {{ Number(${id}) }} ${end}`;
	const step = (end) =>
		node(
			'Update',
			'postgres',
			2.7,
			{ ...parameters, query: update('$json.sql', end) },
			{ credentials },
		);
	const sub = (...nodes) => n8n.publish(subWorkflow('update', ...nodes));
	const described = { ...parameters, descriptionType: 'manual', toolDescription: DESCRIPTION };
	const query = update("$fromAI('sql')", 'returning id');
	const validate = node('Validate', 'atdfValidate', 2, { definition: DESCRIPTION });
	const answer = node('Answer', 'atdfStandardOutput', 1);
	const tools = await serve([
		toolbox([node('as_tool', 'postgresTool', 2.7, { ...described, query }, { credentials })]),
		atdfTool('as_step', DESCRIPTION, await sub(step('returning id'))),
		atdfTool('answered', DESCRIPTION, await sub(validate, step('returning id'), answer)),
		atdfTool('silent', DESCRIPTION, await sub(step('-- returning id'))),
	]);
	const data = async (tool, id) => (await tools.call(tool, { sql: id })).answer.data;
	for (const tool of ['as_tool', 'as_step', 'answered'])
		expect([tool, await data(tool, '1'), (await data(tool, '2')).code]).toEqual([
			tool,
			{ id: 1 },
			'NONE',
		]);
	expect(await data('silent', '1')).toEqual({ success: true });
});
