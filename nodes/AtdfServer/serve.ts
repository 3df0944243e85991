// Serves a request that was let in.
import type { IExecuteFunctions } from 'n8n-workflow';

import { asText } from '../../core';
import { Caller } from '../shared/call/caller';
import { answer, type Service } from './protocol/answer';
import type { McpResponse, McpRequest } from './protocol/http';
import { callTool, type ServedCall } from './tools/call';
import { mcpTools } from './tools/list';

/** The instructions are only advice, so an expression that fails does not close the server. */
function instructionsFor(context: IExecuteFunctions): string | undefined {
	try {
		return asText(new Caller(context, 'listing').parameter('Instructions', 'instructions', ''));
	} catch {
		return undefined;
	}
}

export function serviceOf(context: IExecuteFunctions, call: Service['call']): Service {
	let listed: ReturnType<Service['list']> | undefined;
	return {
		name: context.getNode().name,
		instructions: instructionsFor(context),
		// A batch is answered again if its execution fails, when expressions can no longer be evaluated.
		list: async () => await (listed ??= mcpTools(context)),
		call,
	};
}

/** Answers the request and runs its calls. A request of 2025-03-26 may be a batch of several. */
export async function serve(
	context: IExecuteFunctions,
	request: McpRequest,
	until: number,
): Promise<{ response: McpResponse; calls: ServedCall[] }> {
	const calls: ServedCall[] = [];
	const service = serviceOf(context, async (name, args) => {
		const call = await callTool(context, { name, args, user: request.user, until });
		calls.push(call);
		return call.result;
	});
	return { response: await answer(request, service), calls };
}
