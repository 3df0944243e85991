// The bytes of a whole MCP result, over those of the bare node, and the time that choosing fields takes.
const assert = require('node:assert');
const { once } = require('node:events');
const http = require('node:http');
const workflows = require('../host/workflows');
const { inFreshN8n } = require('./in-n8n');
const { interleave, round } = require('./measure');

const { atdfServer, httpRequest, httpTool, mcpServer, newestTool, node, withTools } = workflows;

const KEPT = ['field_0', 'field_1', 'field_2'];
const rowsOf = (amount, fields) =>
	Array.from({ length: amount }, (_, row) =>
		Object.fromEntries(
			Array.from({ length: fields }, (_field, field) => [`field_${field}`, `v-${row}-${field}`]),
		),
	);

/** The API's answers, as rows and fields. */
const SIZES = [
	[13, 8],
	[25, 8],
	[150, 8],
];
const CHATTY = [25, 80];

/** Each side makes a workflow whose tool `get` fetches from the API. A side without a `bare` is one. */
function sidesOf(url, subId) {
	const get = () => httpTool('get', 'Gets rows.', url);
	const rows = (keep) => ({ values: [{ tool: { __rl: true, mode: 'name', value: 'get' }, keep }] });
	const onServer = (path, tools, parameters) => {
		const server = atdfServer(path, tools, parameters);
		server.nodes[0].typeVersion = 2;
		return server;
	};
	const own = (keepFields) =>
		newestTool('get', 'description: Gets rows.\ninputs: {}', subId, { keepFields });
	return {
		'HTTP Request': { make: (path) => mcpServer(path, [get()]) },
		'Call n8n Workflow Tool': {
			make: (path) => mcpServer(path, [workflows.toolWorkflow('get', 'Gets rows.', subId, {})]),
		},
		'ATDF Toolbox': {
			bare: 'HTTP Request',
			make: (path, keep) =>
				mcpServer(path, [
					withTools(node('Toolbox', 'atdfToolbox', 3, { resultFields: rows(keep) }), [get()]),
				]),
		},
		'ATDF MCP Server': {
			bare: 'HTTP Request',
			make: (path, keep) => onServer(path, [get()], { resultFields: rows(keep) }),
		},
		'ATDF Workflow Tool': {
			bare: 'Call n8n Workflow Tool',
			make: (path, keep) => mcpServer(path, [own(keep)]),
		},
	};
}

async function compare(client, sides, title, keep = '') {
	console.log(`\n${title}`);
	const sizes = {};
	for (const [side, { bare, make }] of Object.entries(sides)) {
		const path = `${title} ${side}`.replace(/\W+/g, '-');
		await client.publish(make(path, keep));
		const mcp = await client.mcp(path);
		const result = await mcp.sdk.callTool({ name: 'get', arguments: {} });
		await mcp.close();
		assert.match(result.content[0].text, /^(?!.*truncated).*v-12-2/s);
		sizes[side] = Buffer.byteLength(JSON.stringify(result));
		const ratio = bare ? `, ratio ${(sizes[side] / sizes[bare]).toFixed(3)} to ${bare}` : '';
		console.log(`  ${side}: ${sizes[side]} bytes${ratio}`);
	}
}

async function bytes(client) {
	let body;
	const api = http.createServer((_request, response) =>
		response.setHeader('content-type', 'application/json').end(body),
	);
	await once(api.listen(0, '127.0.0.1'), 'listening');
	const url = `http://127.0.0.1:${api.address().port}`;
	try {
		const subId = await client.publish(workflows.subWorkflow('rows', httpRequest('Get', url)));
		for (const size of [...SIZES, CHATTY]) {
			body = JSON.stringify(rowsOf(...size));
			const title = `${size[0]} rows of ${size[1]} fields, ${body.length} bytes from the API`;
			if (size === CHATTY)
				await compare(client, sidesOf(url, subId), `${title}, 3 kept`, `${KEPT}`);
			else await compare(client, sidesOf(url, subId), title);
		}
	} finally {
		api.close().closeAllConnections();
	}
}

async function fields() {
	const { parseDescription, toEnvelope } = require('../..');
	const toolWith = (result_fields) =>
		parseDescription({ description: 'Gets rows.', inputs: [], result_fields });
	const tools = {
		'no choice': toolWith(),
		'keep 3': toolWith({ keep: KEPT }),
		'hide 3': toolWith({ hide: KEPT }),
	};
	const [row] = rowsOf(1, 80);
	for (const amount of [10_000, 100_000]) {
		const rows = Array.from({ length: amount }, () => JSON.parse(JSON.stringify(row)));
		const sides = Object.entries(tools).map(([name, tool]) => [
			name,
			() => assert.equal(toEnvelope(rows, { tool }).data.count, amount),
		]);
		console.log(`\nThe envelope of ${amount} rows of 80 fields`);
		const medians = await interleave(Object.fromEntries(sides), { rounds: 5, warmUp: 1 });
		for (const [name, time] of Object.entries(medians))
			console.log(`  ${name}: ${round(time)} ms, ${round((time * 1000) / amount)} µs a row`);
	}
}

module.exports = { bytes: inFreshN8n(bytes), fields };
