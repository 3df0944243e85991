// Helpers for the tests of ATDF MCP Server.
const { atdfServer, code, node, subWorkflow } = require('../../scripts/host/workflows');
const { connect, executionsOf, unique } = require('./n8n');

/** Posts a JSON-RPC message, or any text, as a client of 2025 does. */
async function post(url, message, headers, signal) {
	const response = await fetch(url, {
		signal,
		method: 'POST',
		headers: {
			'content-type': 'application/json',
			accept: 'application/json, text/event-stream',
			...headers,
		},
		body: typeof message === 'string' ? message : JSON.stringify(message),
	});
	const text = await response.text();
	return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}

const rpc = (method, params, id = 1) => ({ jsonrpc: '2.0', id, method, params });

/** Publishes ATDF MCP Server with these tools. */
async function publishServer(client, tools, parameters) {
	const path = unique('own');
	const id = await client.publish(atdfServer(path, tools, parameters));
	const url = `${client.url}/mcp/${path}`;
	return {
		id,
		path,
		url,
		connect: (options) => connect(path, options, client),
		post: (message, headers, signal) => post(url, message, headers, signal),
		/** The envelope of one call, which needs no listing before it. */
		async call(name, args = {}, headers, signal) {
			const message = rpc('tools/call', { name, arguments: args });
			const { body } = await post(url, message, headers, signal);
			return JSON.parse(body.result.content[0].text);
		},
		/** What the main output gave, oldest first, once there are `count` executions. */
		records: async (count) =>
			(await executionsOf(id, count, client))
				.toSorted((a, b) => a.id - b.id)
				.flatMap(({ data }) => data.resultData.runData['ATDF MCP Server'][0].data.main[0])
				.map(({ json }) => json),
	};
}

/** Nodes that end with `{ made: true }` and these files. Each is `[fileName, mimeType, bytes]`, filled with "a". */
const makesFiles = (files) => [
	code(
		'Files',
		`const binary = {};
for (const [index, [name, type, bytes]] of ${JSON.stringify(files)}.entries())
	binary['file' + index] = await this.helpers.prepareBinaryData(Buffer.alloc(bytes, 'a'), name, type);
return [{ json: { made: true }, binary }];`,
	),
];

const publishEcho = (client) => client.publish(subWorkflow('echo', node('Echo', 'noOp', 1)));

module.exports = { makesFiles, post, publishEcho, publishServer, rpc };
