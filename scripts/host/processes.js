const { spawn } = require('node:child_process');
const { randomInt } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');

let nextPort = randomInt(12_000, 32_000);

/**
 * A port that nothing listens on. n8n takes its port only seconds later, so the port is below those that the
 * system hands out by itself, such as to outgoing connections. Counting up gives no port twice.
 */
async function freePort() {
	for (;;) {
		const port = nextPort++;
		const server = net.createServer().listen(port, '127.0.0.1');
		try {
			await once(server, 'listening');
		} catch (error) {
			if (error.code === 'EADDRINUSE') continue;
			throw error;
		}
		await once(server.close(), 'close');
		return port;
	}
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
