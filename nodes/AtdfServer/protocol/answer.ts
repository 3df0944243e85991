// Has the MCP SDK answer one request. Each request gets a server of its own, so there is no session to lose.
import { asObject, wellFormed, type JsonObject } from '../../../core';
import { loadLibraries, type CallToolResult, type Libraries, type McpTool } from '../libraries';
import type { McpResponse, McpRequest } from './http';

/** What the protocol asks of the node. `call` gives text to refuse a name that no tool has. */
export interface Service {
	name: string;
	instructions?: string;
	list(): Promise<McpTool[]>;
	call(name: string, args: JsonObject): Promise<CallToolResult | string>;
}

type SdkServer = InstanceType<Libraries['Server']>;

const PROTOCOL_HEADER = /^(content-type|mcp-.*)$/;

/** Some clients ask for these whatever a server says that it has, and show an error as a broken server. */
const EMPTY_LISTS = new Map([
	['resources/list', { resources: [] }],
	['resources/templates/list', { resourceTemplates: [] }],
	['prompts/list', { prompts: [] }],
]);

function serverFor(sdk: Libraries, { name, instructions, list, call }: Service): SdkServer {
	const capabilities = { tools: {} };
	const server = new sdk.Server({ name, version: '1' }, { capabilities, instructions });
	server.setRequestHandler('tools/list', async () => ({ tools: await list() }));
	server.setRequestHandler('tools/call', async ({ params }) => {
		const result = await call(params.name, params.arguments ?? {});
		if (typeof result !== 'string') return result;
		throw new sdk.ProtocolError(sdk.ProtocolErrorCode.InvalidParams, result);
	});
	server.fallbackRequestHandler = async ({ method }) => {
		const empty = EMPTY_LISTS.get(method);
		if (empty) return empty;
		throw new sdk.ProtocolError(sdk.ProtocolErrorCode.MethodNotFound, 'Method not found');
	};
	// A call that is cancelled in its own batch would never be answered, and the request would never end.
	server.removeNotificationHandler('notifications/cancelled');
	return server;
}

/** For the versions of 2025 the SDK's own handler opens a stream, which a worker cannot send back. */
async function respond(
	sdk: Libraries,
	server: SdkServer,
	request: Request,
	parsedBody: unknown,
): Promise<Response> {
	if (!(await sdk.isLegacyRequest(request, parsedBody))) {
		const options = { legacy: 'reject', maxSubscriptions: 0 } as const;
		return await sdk.createMcpHandler(() => server, options).fetch(request, { parsedBody });
	}
	const transport = new sdk.WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
	await server.connect(transport);
	return await transport.handleRequest(request, { parsedBody });
}

function headersOf({ headers, body }: McpRequest): Headers {
	const given = Object.entries(headers).filter(([name]) => PROTOCOL_HEADER.test(name));
	const own = new Headers(given.map(([name, value]): [string, string] => [name, String(value)]));
	// Every answer is JSON, but the SDK refuses a client that does not also offer to read a stream.
	own.set('accept', 'application/json, text/event-stream');
	// No version has been agreed on yet, so the one in the body is negotiated.
	if (asObject(body).method === 'initialize') own.delete('mcp-protocol-version');
	return own;
}

export async function answer(received: McpRequest, service: Service): Promise<McpResponse> {
	const sdk = await loadLibraries();
	const request = new Request('http://localhost/', {
		method: 'POST',
		headers: headersOf(received),
	});
	const server = serverFor(sdk, service);
	try {
		const response = await respond(sdk, server, request, received.body);
		return {
			statusCode: response.status,
			headers: Object.fromEntries(response.headers),
			body: wellFormed(await response.text()),
		};
	} finally {
		await server.close();
	}
}
