// The memory that ATDF Catalog's report takes in real n8n. An API on loopback serves 10,000 copies of
// executions that the same n8n has just stored. Linux only: the memory is read from /proc.
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { startN8n } = require('../host');
const { until } = require('../host/processes');
const {
	atdfTool,
	chain,
	mcpServer,
	node,
	selector,
	set,
	subWorkflow,
	toolbox,
	webhook,
	workflow,
} = require('../host/workflows');
const { round, runParts, timed } = require('./measure');

const EXECUTIONS = 10_000;
const TOOLS = 30;
const DESCRIPTION = `description: Lists the free rooms of a hotel for a stay.
when_to_use: A guest asks what is free.
inputs:
  - { name: check_in, type: date, description: The first night. }
  - { name: guests, type: integer, maximum: 4, description: How many people stay. }`;
const CALLS = [
	{ check_in: '2091-01-15', guests: 2 },
	{ check_in: '2091-01-15', guests: '2' },
	{ check_in: 'soon', guests: 2 },
];
const ROOMS = Array.from({ length: 100 }, (_, id) => ({ id, name: `Room ${id}`, view: 'garden' }));

async function storedExecutions(client) {
	const rooms = await client.publish(subWorkflow('rooms', set('Rooms', { rooms: ROOMS })));
	const tools = Array.from({ length: TOOLS }, (_, n) => atdfTool(`tool_${n}`, DESCRIPTION, rooms));
	const id = await client.publish(mcpServer('hotel', [toolbox(tools)]));
	const mcp = await client.mcp('hotel');
	for (const args of CALLS) await mcp.call('tool_0', args);
	await mcp.close();
	return await until('the executions', async () => {
		const url = `${client.url}/api/v1/executions?includeData=true&status=success&workflowId=${id}`;
		const response = await fetch(url, { headers: { 'X-N8N-API-KEY': client.apiKey } });
		const { data } = await response.json();
		return data.length === CALLS.length && data.map((each) => JSON.stringify(each));
	});
}

function serveCopies(texts, sent) {
	return http.createServer((request, response) => {
		const { pathname, searchParams: query } = new URL(request.url, 'http://127.0.0.1');
		response.setHeader('content-type', 'application/json');
		if (!pathname.endsWith('/executions')) return response.end('{}');
		const from = Number(query.get('cursor'));
		const to = Math.min(EXECUTIONS, from + Number(query.get('limit')));
		const copies = Array.from({ length: to - from }, (_, n) => texts[(from + n) % texts.length]);
		const page = `{"data":[${copies}],"nextCursor":${to < EXECUTIONS ? `"${to}"` : null}}`;
		sent.bytes += page.length;
		response.end(page);
	});
}

function megabytes(pid) {
	const status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
	return Number(/VmRSS:\s+(\d+)/.exec(status)[1]) / 1024;
}

async function report() {
	const { client, main, stop } = await startN8n();
	const sent = { bytes: 0 };
	let api, sampler;
	try {
		api = serveCopies(await storedExecutions(client), sent);
		await once(api.listen(0, '127.0.0.1'), 'listening');
		const baseUrl = `http://127.0.0.1:${api.address().port}`;
		const credentials = await client.credential('atdfN8nApi', { baseUrl, apiKey: 'unused' });
		const parameters = { operation: 'report', workflowId: selector('hotel') };
		const catalog = node('Catalog', 'atdfCatalog', 2, parameters, { credentials });
		await client.publish(workflow('report', chain(webhook('report'), catalog)));

		const before = megabytes(main.pid);
		let peak = before;
		sampler = setInterval(() => (peak = Math.max(peak, megabytes(main.pid))), 20);
		let item;
		const ms = await timed(async () => (item = (await client.post('report', {})).body));
		if (item.calls !== EXECUTIONS) throw new Error(`The report is wrong: ${JSON.stringify(item)}`);
		console.log(
			`\nReport on ${EXECUTIONS} executions (${round(sent.bytes / 2 ** 20)} MB of JSON): ${round(ms / 1000)} s, ` +
				`n8n grew by at most ${round(peak - before)} MB from ${round(before)} MB`,
		);
	} finally {
		clearInterval(sampler);
		api?.close().closeAllConnections();
		await stop();
	}
}

module.exports = report;
if (require.main === module) void runParts({ report });
