// A remote MCP server on loopback, made with the SDK, that keeps a cart in each session.
const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const http = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { Server } = require('@modelcontextprotocol/sdk/server/index.js');
const {
	StreamableHTTPServerTransport,
} = require('@modelcontextprotocol/sdk/server/streamableHttp.js');
const {
	CallToolRequestSchema,
	ListToolsRequestSchema,
} = require('@modelcontextprotocol/sdk/types.js');

const text = (value) => ({ content: [{ type: 'text', text: value }] });
const WORD = { word: { type: 'string' } };

/** Each tool's inputs and what it does, for one session. */
function toolsOfSession(reason) {
	const cart = [];
	async function find({ word }) {
		if (word === 'slow') await sleep(50);
		if (word === 'broken') return { ...text(reason), isError: true };
		return word === 'nothing' ? { content: [] } : text(JSON.stringify({ word }));
	}
	return {
		find: [WORD, find],
		open_cart: [WORD, ({ word }) => text(`Cart of ${cart.push(word)}`)],
		list_cart: [{}, () => text(cart.join() || 'No cart')],
		stock: [{}, () => ({ ...text('Order more soon'), structuredContent: { left: 2 } })],
		paint: [{ style: { type: 'object', properties: {} } }, () => text('Painted')],
	};
}

/** `onCall` gets each call as text. */
function useRemoteServer(reason, onCall) {
	const sessions = new Map();
	async function newSession() {
		const tools = toolsOfSession(reason);
		const server = new Server({ name: 'shop', version: '1' }, { capabilities: { tools: {} } });
		server.setRequestHandler(ListToolsRequestSchema, () => ({
			tools: Object.entries(tools).map(([name, [properties]]) => ({
				name,
				description: `Does ${name}.`,
				inputSchema: { type: 'object', properties },
			})),
		}));
		server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
			onCall(`${params.name} ${JSON.stringify(params.arguments)}`);
			return tools[params.name][1](params.arguments);
		});
		const transport = new StreamableHTTPServerTransport({
			enableJsonResponse: true,
			sessionIdGenerator: randomUUID,
			onsessioninitialized: (id) => sessions.set(id, transport),
		});
		await server.connect(transport);
		return transport;
	}

	const listener = http.createServer(async (request, response) => {
		if (request.method === 'GET') return response.writeHead(405).end();
		const transport = sessions.get(request.headers['mcp-session-id']) ?? (await newSession());
		await transport.handleRequest(request, response);
	});
	const remote = {};
	beforeAll(async () => {
		await once(listener.listen(0, '127.0.0.1'), 'listening');
		remote.url = `http://127.0.0.1:${listener.address().port}/mcp`;
	});
	afterAll(() => listener.close().closeAllConnections());
	return remote;
}

module.exports = { useRemoteServer };
