// An HTTP API on loopback for real nodes to call.
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');

/** `answer` gets `{ method, url, headers, body }` and gives `[status, body, headers]`. */
function useApi(answer) {
	const api = { requests: [] };
	const server = http.createServer(async (request, response) => {
		const { method, url, headers } = request;
		const seen = { method, url, headers, body: await text(request) };
		api.requests.push(seen);
		const [status, body, more] = await answer(seen);
		const isText = typeof body === 'string';
		response
			.writeHead(status, { 'content-type': isText ? 'text/html' : 'application/json', ...more })
			.end(isText ? body : JSON.stringify(body));
	});
	beforeAll(async () => {
		await once(server.listen(0, '127.0.0.1'), 'listening');
		api.url = `http://127.0.0.1:${server.address().port}`;
	});
	afterAll(() => server.close().closeAllConnections());
	return api;
}

module.exports = { useApi };
