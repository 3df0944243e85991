import type * as Bundle from './bundle';

export type { CallToolResult, ContentBlock, JWTVerifyGetKey, McpTool } from './bundle';

export type Libraries = typeof Bundle;

let loaded: Promise<Libraries> | undefined;

/** The libraries are slow to load, so an n8n that serves no request never loads them. */
export const loadLibraries = async (): Promise<Libraries> => await (loaded ??= import('./bundle'));
