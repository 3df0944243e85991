// From version 2.1 the MCP Server Trigger gives its tools `{ body, headers, user }` as `$json`. An older one
// gives them the bare request body, in which a client can write a `user` or `headers` of its own.
import { NodeConnectionTypes, type INode } from 'n8n-workflow';

import {
	asObject,
	asText,
	hasRole,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../../../../core';
import { lacking } from './abilities';
import { asItRuns } from './connected-tools';
import { internal, internals, runsOf, type ToolContext } from './internals';

/** A worker runs the tool node by itself, so there the trigger has to be looked up. */
function triggersOf(context: ToolContext, running: INode): INode[] {
	if (hasRole(running, 'mcpTrigger')) return [running];
	const workflow = internal(context, 'workflow');
	return workflow
		.getChildNodes(running.name, NodeConnectionTypes.AiTool)
		.flatMap((name) => workflow.getNode(name) ?? [])
		.filter((node) => hasRole(node, 'mcpTrigger'));
}

function withoutArguments(body: unknown): JsonObject | undefined {
	if (!isObject(body)) return undefined;
	return { ...body, params: omit(asObject(body.params), ['arguments']) };
}

const exposesRequest = (context: ToolContext, trigger: INode): boolean =>
	asItRuns(context, trigger).typeVersion >= 2.1;

function isRequestExposed(context: ToolContext, running: INode): boolean {
	if (hasRole(running, 'atdfServer')) return true;
	const triggers = triggersOf(context, running);
	return triggers.length > 0 && triggers.every((each) => exposesRequest(context, each));
}

/**
 * The MCP request's `body`, `headers` and `user`, without the model's arguments. It is empty for a trigger
 * older than 2.1, where a client could forge `user` and `headers`.
 */
export function trustedRequest(context: ToolContext, running: INode): JsonObject {
	if (!isRequestExposed(context, running)) return {};
	const { body, headers, user } = internal(context, 'connectionInputData')[0]?.json ?? {};
	return withoutUndefined({ body: withoutArguments(body), headers, user });
}

/** Why `$json` has no headers and no user, if the cause is an old trigger. */
export function whyNoRequest(context: ToolContext): string | undefined {
	const { node } = internal(context, 'executeData');
	if (triggersOf(context, node).every((each) => exposesRequest(context, each))) return undefined;
	return (
		lacking('requestData', 'A header or a user from the MCP Server Trigger') ??
		'This version of the MCP Server Trigger gives its tools no headers and no user. Replace it with a new one.'
	);
}

/** The tool name in the current `tools/call` request. The client wrote it, so it may name no real tool. */
export function requestedTool(context: ToolContext): string | undefined {
	const json = internals(context).connectionInputData?.[0]?.json ?? {};
	const { method, params } = asObject(json.body ?? json);
	return method === 'tools/call' ? asText(asObject(params).name) : undefined;
}

/** The name of the tool that a worker is asked to call. The trigger has run by then, and has logged the call. */
export function queuedTool(context: ToolContext): string | undefined {
	const calls = triggersOf(context, context.getNode()).map(
		({ name }) => runsOf(context)[name]?.[0]?.data?.main?.[0]?.[0]?.json.mcpToolCall,
	);
	return asText(asObject(calls.find(isObject)).toolName);
}
