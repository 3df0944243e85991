// The time and memory of `atdf audit` on a folder of exports, at several sizes to show how they grow.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../host/run');
const {
	atdfTool,
	chain,
	code,
	LANGCHAIN,
	node,
	start,
	toolWorkflow,
	workflow,
} = require('../host/workflows');
const { median, round } = require('./measure');

const SIZES = [1250, 2500, 5000];
const RUNS = 3;
/** Prints the process's peak memory, in kilobytes, as it ends. */
const PEAK =
	"data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

const ai = (key) =>
	`={{ /*n8n-auto-generated-fromAI-override*/ $fromAI('${key}', \`The ${key}\`, 'string') }}`;
/** Notes and code are most of a real export. They differ from file to file, as each description does. */
const filler = (id, times) =>
	`Step of ${id}: check the order, and tell the customer. `.repeat(times);
const notes = (id) =>
	[1, 2, 3].map((n) => [node(`Note ${n}`, 'stickyNote', 1, { content: filler(id, 30) })]);

function server(id) {
	const trigger = node('Server', `${LANGCHAIN}.mcpTrigger`, 2, { path: `server-${id}` });
	const atdf = `description: Books room ${id}.\nwhen_to_use: A guest asks.\ninputs:\n  - { name: order, type: string, pattern: '^A-[0-9]+$' }`;
	const apps = ['gmail', 'slack', 'googleSheets', 'notion', 'httpRequest'].map((app) =>
		node(`Use ${app}`, `${app}Tool`, 2, {
			descriptionType: 'manual',
			toolDescription: `Works with ${app} for team ${id}.`,
			subject: ai('subject'),
			options: { text: ai('text') },
		}),
	);
	const tools = [
		...apps,
		atdfTool('book_room', atdf, `sub-${id}`),
		toolWorkflow('get_order', `Gets an order of shop ${id}.`, `sub-${id}`, { order: ai('order') }),
		node('Sub-server', `${LANGCHAIN}.mcpClientTool`, 1.2),
	];
	const links = [...tools.map((tool) => [tool, trigger, 'ai_tool']), ...notes(id)];
	return workflow(`Server ${id}`, links, { id: `server-${id}` });
}

function subWorkflow(id) {
	const steps = Array.from({ length: 12 }, (_, n) =>
		n % 3 === 0
			? node(`Request ${n}`, 'httpRequest', 4.2, { url: `https://example.org/${id}/${n}` })
			: code(`Code ${n}`, `// ${filler(id, 25)}`),
	);
	const trigger = start({ workflowInputs: { values: [{ name: 'order' }] } });
	return workflow(`Orders ${id}`, [...chain(trigger, ...steps), ...notes(id)], { id: `sub-${id}` });
}

function auditOnce(folder) {
	const began = performance.now();
	const { status, stdout, stderr } = spawnSync(
		process.execPath,
		['--import', PEAK, path.join(ROOT, 'dist/cli/atdf.js'), 'audit', folder],
		{ encoding: 'utf8', maxBuffer: 2 ** 28 },
	);
	const lastLine = (text) => text.trimEnd().split('\n').at(-1);
	// Every server is open, which is an error.
	if (status !== 1) throw new Error(`The audit ended with ${status}: ${stderr.slice(-2000)}`);
	const seconds = (performance.now() - began) / 1000;
	return { seconds, megabytes: Number(lastLine(stderr)) / 1024, tally: lastLine(stdout) };
}

module.exports = () => {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'atdf-bench-'));
	console.log(
		`\nAudit of a folder, half servers with 8 tools and half sub-workflows (median of ${RUNS})`,
	);
	try {
		let [files, bytes] = [0, 0];
		for (const size of SIZES) {
			for (; files < size; files++) {
				const text = JSON.stringify((files % 2 ? subWorkflow : server)(files >> 1), null, 2);
				fs.writeFileSync(path.join(folder, `${files}.json`), text);
				bytes += text.length;
			}
			const runs = Array.from({ length: RUNS }, () => auditOnce(folder));
			const [seconds, megabytes] = ['seconds', 'megabytes'].map((key) =>
				median(runs.map((run) => run[key])),
			);
			console.log(
				`  ${size} exports, ${round(bytes / 2 ** 20)} MB: ${round(seconds)} s (${round((1000 * seconds) / size)} ms each), peak ${round(megabytes)} MB; ${runs[0].tally}`,
			);
		}
	} finally {
		fs.rmSync(folder, { recursive: true, force: true });
	}
};
