// Each query runs twice in PostgreSQL: as it was written, and with the expressions that the audit suggests.
const { pastedValues } = require('../../core');
const { startPostgres } = require('../../scripts/host/services');
const { node } = require('../../scripts/host/workflows');
const { n8n, serve } = require('../support/n8n');
const { mended } = require('../support/pasted');

const A = "$fromAI('a', 'A name, in full', 'string')";
const B = "$fromAI('b')";
const NAME = "O'Brien, Ann $1 \\";

/** The query, its Query Parameters, the arguments, and the row that it should give. */
const CASES = {
	quoted: [`select '{{ ${A} }}' as a`, '', { a: NAME }, { a: NAME }],
	part: [`=select '%{{ ${A} }}''s {{ ${B} }}' as a`, '', { a: NAME, b: '' }, { a: `%${NAME}'s ` }],
	unquoted: [`select 'x' = {{ ${A} }} as a`, '', { a: "'x' or true" }, { a: false }],
	typed: [
		`select date '{{ ${B} }}'::text as b, '{{ ${A} }}' as a`,
		'',
		{ a: NAME, b: '2030-01-02' },
		{ a: NAME, b: '2030-01-02' },
	],
	added: [
		`select $1 as a, '{{ ${B} }}' as b`,
		`={{ ${A} }}`,
		{ a: NAME, b: NAME },
		{ a: NAME, b: NAME },
	],
	list: [
		'select $1 as a, $2 as b',
		`={{ ${A} }}, {{ ${B} }}`,
		{ a: 'Reed, Ann', b: 'x' },
		{ a: 'Reed, Ann', b: 'x' },
	],
	single: ['select $1 as a', `={{ ${A} }}`, { a: 'Reed, Ann' }, { a: 'Reed, Ann' }],
};

let postgres, mcp;
beforeAll(async () => {
	postgres = await startPostgres();
	const credentials = await n8n.credential('postgres', {
		host: '127.0.0.1',
		port: postgres.env.DB_POSTGRESDB_PORT,
		user: 'n8n',
		password: 'unused',
		database: 'postgres',
	});
	const tool = (name, query, queryReplacement) => {
		const options = queryReplacement ? { queryReplacement } : {};
		return node(
			name,
			'postgresTool',
			2.7,
			{ operation: 'executeQuery', query, options },
			{ credentials },
		);
	};
	const tools = Object.entries(CASES).flatMap(([name, [query, list]]) => {
		const written = tool(name, query, list);
		return [written, mended(tool(`${name}_mended`, query, list), pastedValues(written))];
	});
	mcp = await serve([...tools, tool('fixed_text', "{{ $fromAI('sql') }}")]);
});
afterAll(() => postgres?.stop());

const rowOf = async (tool, args) => (await mcp.call(tool, args)).answer;

test.each(Object.keys(CASES))(
	'%s: only the suggested expressions keep the value whole',
	async (name) => {
		const [, , args, row] = CASES[name];
		expect(await rowOf(name, args)).not.toEqual(row);
		expect(await rowOf(`${name}_mended`, args)).toEqual(row);
	},
);

test('a $fromAI in a query that is fixed text is used', async () => {
	expect(await rowOf('fixed_text', { sql: 'select 1 as a' })).toEqual({ a: 1 });
});
