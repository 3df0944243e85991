// The act of the Postgres node, whose far end is a real PostgreSQL.
const { execFileSync } = require('node:child_process');
const { node, selector } = require('../../../scripts/host/workflows');
const { fails, once, scene, succeeds } = require('./scenes');

const inserts = (field, value) => succeeds(`add_${field}`, { id: 8, value }, value);
const selects = (sql, says) => succeeds('query', { sql }, says);

/** `database` gets its `port` before the act is played. A scene's `leaves` gives the rows that it wrote. */
function databaseAct(database) {
	const psql = (sql) =>
		execFileSync(
			'psql',
			['-h', '127.0.0.1', '-p', database.port, '-U', 'n8n', '-Atqc', sql, 'postgres'],
			{ encoding: 'utf8' },
		);
	const leaves = () => ({
		received: psql('delete from prints returning *').split('\n').filter(Boolean),
	});
	const writes = (sends) => ({ isAlone: true, leaves, sends });

	async function prepare(client) {
		psql('create table prints (id int, status text, error text)');
		database.credentials = await client.credential('postgres', {
			host: '127.0.0.1',
			port: database.port,
			user: 'n8n',
			password: 'unused',
			database: 'postgres',
		});
	}

	const postgres = (name, parameters, settings) =>
		node(
			name,
			'postgresTool',
			2.7,
			{ options: {}, ...parameters },
			{ credentials: database.credentials, ...settings },
		);
	const query = (name, settings) =>
		postgres(name, { operation: 'executeQuery', query: "={{ $fromAI('sql') }}" }, settings);
	const insert = (field) =>
		postgres(`add_${field}`, {
			schema: selector('public'),
			table: selector('prints'),
			columns: {
				mappingMode: 'defineBelow',
				value: { id: "={{ $fromAI('id', '', 'number') }}", [field]: "={{ $fromAI('value') }}" },
				schema: ['id', field].map((id) => ({ id, displayName: id, display: true })),
			},
		});

	const absent = (name) => fails(name, { sql: 'select * from absent' }, 'does not exist');
	return {
		kind: 'appNode',
		title: 'on PostgreSQL',
		prepare,
		tools: () => [
			insert('status'),
			insert('error'),
			query('query'),
			query('query_on', { onError: 'continueRegularOutput' }),
		],
		scenes: [
			once('reading a row whose status is "error"', selects("select 'error' as status", 'error')),
			once('reading a row with only an error', selects("select 'Paper jam' as error", 'Paper jam')),
			once('a failure', absent('query')),
			once('what Continue leaves', absent('query_on')),
			once('no result', selects('select * from prints where id = 0')),
			once(
				'inserting a row whose status is "error"',
				inserts('status', 'error'),
				writes('8|error|'),
			),
			scene(
				'inserting a row with an error, and reading it',
				[[inserts('error', 'Paper jam')], [selects('select id, error from prints', 'Paper jam')]],
				writes('8||Paper jam'),
			),
			scene(
				'two calls at once',
				[[inserts('error', 'No ink'), inserts('error', 'No paper')]],
				writes('8||No paper'),
			),
		],
	};
}

module.exports = { databaseAct };
