// The steps of an HTTP request, in the process that receives it.
import type { IWebhookFunctions } from 'n8n-workflow';

import { withRequestContext } from '../shared/host/patches/server/request-context';
import { lacking } from '../shared/host/read/abilities';
import { asItemJson } from '../shared/items';
import { admitOrigin, authenticate } from './access';
import { resourceMetadata } from './access/oauth';
import { handOver } from './hand-over';
import type { HandedOver } from './open-requests';
import { rejection, send, type McpResponse, type McpRequest } from './protocol/http';

async function admit(trigger: IWebhookFunctions): Promise<McpRequest | McpResponse> {
	const tooOld = lacking('toolkits', 'ATDF MCP Server');
	if (tooOld) return rejection(501, tooOld);
	if (!admitOrigin(trigger))
		return rejection(403, "This web page is not one of the server's Allowed Origins.");
	if (trigger.getWebhookName() === 'setup') return await resourceMetadata(trigger);
	const admitted = await authenticate(trigger);
	if ('statusCode' in admitted || trigger.getRequestObject().method === 'POST') return admitted;
	return rejection(405, 'This server has no sessions and no stream. Use POST.', { allow: 'POST' });
}

/** Only a request that calls a tool starts an execution, with the item that this gives. */
export async function receive(trigger: IWebhookFunctions): Promise<HandedOver | undefined> {
	const request = await admit(trigger);
	if ('statusCode' in request) return void send(trigger, request);
	return await withRequestContext(
		trigger,
		asItemJson(request),
		async (context) => await handOver(trigger, context, request),
	);
}
