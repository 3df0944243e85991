const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');

async function freePort() {
	const server = net.createServer().listen(0, '127.0.0.1');
	await once(server, 'listening');
	const { port } = server.address();
	await once(server.close(), 'close');
	return port;
}

/** Polls until `check` gives something truthy, and returns that. */
async function until(what, check, seconds = 30) {
	for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(100)) {
		const result = await check();
		if (result) return result;
	}
	throw new Error(`Waited ${seconds} s for ${what}`);
}

/** Starts a server whose output goes to the file `log`. It never outlives this process. */
function startProcess(command, args, { log, ...options }) {
	const output = fs.openSync(log, 'a');
	const child = spawn(command, args, { ...options, stdio: ['ignore', output, output] });
	fs.closeSync(output);
	let ending;
	const ended = new Promise((resolve) => child.once('exit', resolve).once('error', resolve));
	const kill = () => child.kill('SIGTERM');
	process.once('exit', kill);
	void ended.then((reason) => {
		ending = String(reason);
		process.off('exit', kill);
	});
	const logged = () => fs.readFileSync(log, 'utf8');

	return {
		pid: child.pid,
		logged,
		ready: (what, check) =>
			until(
				what,
				() => {
					if (ending === undefined) return check(logged);
					throw new Error(`${command} ended (${ending}) before ${what}:\n${logged().slice(-3000)}`);
				},
				240,
			),
		async stop(signal = 'SIGTERM') {
			child.kill(signal);
			const force = setTimeout(() => child.kill('SIGKILL'), 15_000);
			await ended;
			clearTimeout(force);
		},
	};
}

module.exports = { freePort, until, startProcess };
