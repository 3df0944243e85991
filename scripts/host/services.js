// Redis and PostgreSQL from the system's packages, each on a free loopback port with its own data.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { freePort, startProcess } = require('./processes');

async function startService(name, start) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), `atdf-${name}-`));
	const port = await freePort();
	const { server, env, signal } = start(folder, port, path.join(folder, 'log'));
	await server.ready(`${name} was ready (is it installed?)`, (logged) =>
		/ready to accept connections/i.test(logged()),
	);
	return {
		env,
		async stop() {
			await server.stop(signal);
			fs.rmSync(folder, { recursive: true, force: true });
		},
	};
}

const startRedis = () =>
	startService('redis', (cwd, port, log) => ({
		server: startProcess('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], {
			cwd,
			log,
		}),
		env: {
			EXECUTIONS_MODE: 'queue',
			QUEUE_BULL_REDIS_HOST: '127.0.0.1',
			QUEUE_BULL_REDIS_PORT: port,
		},
	}));

const startPostgres = () =>
	startService('postgres', (cwd, port, log) => {
		const bin = path.join(
			'/usr/lib/postgresql',
			fs.readdirSync('/usr/lib/postgresql').at(-1),
			'bin',
		);
		// PostgreSQL refuses to run as root.
		const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
		const user = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
		if (user.uid) fs.chownSync(cwd, user.uid, user.gid);
		execFileSync(path.join(bin, 'initdb'), ['-D', 'data', '-U', 'n8n', '-A', 'trust'], {
			cwd,
			...user,
		});
		const args = ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', cwd];
		return {
			server: startProcess(path.join(bin, 'postgres'), args, { cwd, log, ...user }),
			signal: 'SIGINT',
			env: {
				DB_TYPE: 'postgresdb',
				DB_POSTGRESDB_HOST: '127.0.0.1',
				DB_POSTGRESDB_PORT: port,
				DB_POSTGRESDB_USER: 'n8n',
				DB_POSTGRESDB_DATABASE: 'postgres',
			},
		};
	});

module.exports = { startRedis, startPostgres };
