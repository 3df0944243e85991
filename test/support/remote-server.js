// An MCP server on loopback, made with the SDK, for MCP Client Tool to call.
const { once } = require('node:events');
const http = require('node:http');
const { Server } = require('@modelcontextprotocol/sdk/server/index.js');
const {
	StreamableHTTPServerTransport,
} = require('@modelcontextprotocol/sdk/server/streamableHttp.js');
const {
	CallToolRequestSchema,
	ListToolsRequestSchema,
} = require('@modelcontextprotocol/sdk/types.js');
const { LANGCHAIN, node } = require('../../scripts/host/workflows');

const mcpClientTool = (name, endpointUrl) =>
	node(name, `${LANGCHAIN}.mcpClientTool`, 1.4, {
		endpointUrl,
		serverTransport: 'httpStreamable',
		options: {},
	});

/** `answer` gets a call's `{ name, arguments }` and gives its result. */
function useRemoteServer(listTools, answer) {
	const state = { calls: [], connections: 0 };
	const listener = http.createServer(async (request, response) => {
		if (request.method !== 'POST') return response.writeHead(405).end();
		state.connections++;
		const server = new Server({ name: 'sub', version: '1' }, { capabilities: { tools: {} } });
		server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: listTools() }));
		server.setRequestHandler(
			CallToolRequestSchema,
			({ params }) => state.calls.push(params) && answer(params),
		);
		const transport = new StreamableHTTPServerTransport({ enableJsonResponse: true });
		await server.connect(transport);
		await transport.handleRequest(request, response);
	});
	beforeAll(async () => {
		await once(listener.listen(0, '127.0.0.1'), 'listening');
		state.url = `http://127.0.0.1:${listener.address().port}/mcp`;
	});
	afterAll(() => listener.close().closeAllConnections());
	return state;
}

module.exports = { mcpClientTool, useRemoteServer };
