import type { IWebhookFunctions } from 'n8n-workflow';

import type { JsonObject } from '../../../core';

/** A request that was let in. Tools see it as `$json`. */
export interface McpRequest {
	/** Without the header that authenticated the client. */
	headers: JsonObject;
	body: unknown;
	user?: JsonObject;
}

/** A whole HTTP response, in the shape in which a worker can send it back. */
export interface McpResponse {
	statusCode: number;
	headers: Record<string, string>;
	body: string;
}

export const jsonResponse = (statusCode: number, document: object, headers = {}): McpResponse => ({
	statusCode,
	headers: { 'content-type': 'application/json', ...headers },
	body: JSON.stringify(document),
});

/** A response that turns a request away before the protocol has read it. */
export const rejection = (statusCode: number, message: string, headers = {}): McpResponse =>
	jsonResponse(statusCode, { jsonrpc: '2.0', id: null, error: { code: -32000, message } }, headers);

/** Answers the trigger's request, unless it has its answer already. */
export function send(trigger: IWebhookFunctions, { statusCode, headers, body }: McpResponse): void {
	const response = trigger.getResponseObject();
	if (response.headersSent) return;
	response.writeHead(statusCode, { ...headers, 'content-length': Buffer.byteLength(body) });
	response.end(body);
}
