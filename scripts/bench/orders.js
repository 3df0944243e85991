// HTTP Request tools on an API on loopback, which the parts about the Toolbox and the server share.
const { once } = require('node:events');
const http = require('node:http');
const { httpTool } = require('../host/workflows');

/** Calls `run` with a function that makes so many tools. The first is `get_0`. */
async function withOrderTools(run) {
	const api = http.createServer(({ url }, response) =>
		response.setHeader('content-type', 'application/json').end(JSON.stringify({ path: url })),
	);
	await once(api.listen(0, '127.0.0.1'), 'listening');
	const url = `=http://127.0.0.1:${api.address().port}/{{ $fromAI('id', 'The order.', 'number') }}`;
	const toolsOf = (amount) =>
		Array.from({ length: amount }, (_, id) =>
			httpTool(`get_${id}`, `Gets an order of shop ${id}.`, url),
		);
	try {
		await run(toolsOf);
	} finally {
		api.close().closeAllConnections();
	}
}

/** How many tools a server has, and how many calls are measured on it. */
const SIZES = [
	[1, 60],
	[100, 60],
	[1000, 20],
];

module.exports = { SIZES, withOrderTools };
