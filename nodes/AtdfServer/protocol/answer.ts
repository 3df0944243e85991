// Has the MCP SDK answer one request. Each request gets a server of its own, so there is no session to lose.
import type { JsonObject } from '../../../core';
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

const PROTOCOL_HEADER = /^(accept|content-type|mcp-.*)$/;

function serverFor(sdk: Libraries, { name, instructions, list, call }: Service): SdkServer {
	const capabilities = { tools: {} };
	const server = new sdk.Server({ name, version: '1' }, { capabilities, instructions });
	server.setRequestHandler('tools/list', async () => ({ tools: await list() }));
	server.setRequestHandler('tools/call', async ({ params }) => {
		const result = await call(params.name, params.arguments ?? {});
		if (typeof result !== 'string') return result;
		throw new sdk.ProtocolError(sdk.ProtocolErrorCode.InvalidParams, result);
	});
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

export async function answer(
	{ headers, body }: McpRequest,
	service: Service,
): Promise<McpResponse> {
	const sdk = await loadLibraries();
	const request = new Request('http://localhost/', {
		method: 'POST',
		headers: Object.entries(headers)
			.filter(([name]) => PROTOCOL_HEADER.test(name))
			.map(([name, value]) => [name, String(value)]),
	});
	const server = serverFor(sdk, service);
	try {
		const response = await respond(sdk, server, request, body);
		return {
			statusCode: response.status,
			headers: Object.fromEntries(response.headers),
			body: await response.text(),
		};
	} finally {
		await server.close();
	}
}
