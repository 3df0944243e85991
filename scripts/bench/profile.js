// Where n8n's main thread spends a valid call to a server with 100 tools.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { startN8n } = require('../host');
const { atdfServer, mcpServer } = require('../host/workflows');
const { subWorkflowOf, toolOf, VALID } = require('./hotel');
const { round } = require('./measure');
const { withOrderTools } = require('./orders');

const SIDE = 'ATDF Workflow Tool';
const CALLS = 200;

const owner = ({ url, functionName }) =>
	url.match(/.*node_modules\/((@[^/]+\/)?[^/]+)/)?.[1] ??
	(url ? 'Node' : functionName.startsWith('(') ? functionName : 'native code');

function report({ nodes, samples, timeDeltas, startTime }, [from, to]) {
	const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
	const times = new Map();
	let clock = startTime;
	samples.forEach((id, index) => {
		clock += timeDeltas[index];
		const name = owner(frames.get(id));
		if (clock >= from && clock <= to)
			times.set(name, (times.get(name) ?? 0) + timeDeltas[index] / 1000 / CALLS);
	});
	console.log(`\nOwn time in one call of ${round((to - from) / 1000 / CALLS)} ms`);
	for (const [rank, [name, ms]] of [...times].sort((a, b) => b[1] - a[1]).entries()) {
		if (rank < 8 || name === 'n8n-nodes-atdf') console.log(`  ${name}: ${round(ms)} ms`);
	}
}

/** `serverOf` makes the workflow, with the path `profile`. */
async function profile(serverOf, ...called) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'atdf-profile-'));
	const { client, main, stop } = await startN8n({
		env: { NODE_OPTIONS: `--cpu-prof --cpu-prof-dir=${folder}` },
	});
	// The profiler reads the same monotonic clock, in microseconds.
	const window = [];
	try {
		await client.publish(await serverOf(client));
		const mcp = await client.mcp('profile');
		for (const calls of [20, CALLS]) {
			for (let call = 0; call < calls; call++) await mcp.call(...called);
			window.push(Number(process.hrtime.bigint() / 1000n));
		}
		await mcp.close();
	} finally {
		await stop();
	}
	const file = fs.readdirSync(folder).find((name) => name.includes(`.${main.pid}.0.`));
	report(JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8')), window);
	fs.rmSync(folder, { recursive: true });
}

async function workflowTools(client) {
	const subId = await client.publish(subWorkflowOf(SIDE));
	const tools = Array.from({ length: 100 }, (_, id) => toolOf(SIDE, subId, id || ''));
	return mcpServer('profile', tools);
}

module.exports = {
	profile: () => profile(workflowTools, 'book_room', VALID),
	serverProfile: () =>
		withOrderTools((toolsOf) =>
			profile(() => atdfServer('profile', toolsOf(100), { version: 2 }), 'get_0', { id: 7 }),
		),
};
