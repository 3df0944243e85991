// The build bundles this module with its libraries. Load it only through `loadLibraries`.
export {
	createMcpHandler,
	isLegacyRequest,
	ProtocolError,
	ProtocolErrorCode,
	Server,
	WebStandardStreamableHTTPServerTransport,
} from '@modelcontextprotocol/server';
export { createLocalJWKSet, jwtVerify } from 'jose';

export type { CallToolResult, ContentBlock, Tool as McpTool } from '@modelcontextprotocol/server';
export type { JWTVerifyGetKey } from 'jose';
