const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { installHost } = require('../host/install');

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const round = (value) => Number(value.toPrecision(3));

async function timed(run) {
	const start = performance.now();
	await run();
	return performance.now() - start;
}

/** The median milliseconds of each side. Every round runs all sides, in an order that keeps changing. */
async function interleave(sides, { rounds, warmUp = 0, pause = 0 }) {
	const names = Object.keys(sides);
	const times = Object.fromEntries(names.map((name) => [name, []]));
	let seed = 1;
	const random = () => (seed = (seed * 48271) % 2147483647);
	for (let turn = -warmUp; turn < rounds; turn++) {
		const order = names.map((name) => [random(), name]).sort(([a], [b]) => a - b);
		for (const [, name] of order) {
			await sleep(pause);
			const time = await timed(sides[name]);
			if (turn >= 0) times[name].push(time);
		}
	}
	return Object.fromEntries(names.map((name) => [name, median(times[name])]));
}

/** Runs a script in a fresh process of n8n's own Node, and returns the JSON that it prints. */
function inFreshNode(script, ...args) {
	const { node, folder } = installHost();
	const env = { ...process.env, NODE_PATH: path.join(folder, 'node_modules') };
	return JSON.parse(
		execFileSync(node, ['--expose-gc', script, ...args], { env, encoding: 'utf8' }),
	);
}

function heapMegabytes() {
	global.gc();
	return process.memoryUsage().heapUsed / 2 ** 20;
}

/** Runs the parts that the command line names, or else all of them. */
async function runParts(parts) {
	const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
	try {
		const unknown = names.find((name) => !Object.hasOwn(parts, name));
		if (unknown)
			throw new Error(
				`Unknown part "${unknown}". The parts are: ${Object.keys(parts).join(', ')}.`,
			);
		console.log(`${os.availableParallelism()} cores, ${os.cpus()[0].model}`);
		for (const name of names) await parts[name]();
	} catch (error) {
		console.error(error);
		process.exit(1);
	}
}

module.exports = { heapMegabytes, inFreshNode, interleave, median, round, runParts, timed };
