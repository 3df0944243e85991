// AI Agent 3 writes each call into the model's history under its `tool` key, or else under the node's name,
// and adds the call's `id` to the arguments. A model that follows its history then repeats all that.
import { omit, type JsonObject } from '../../../../core';
import type { AgentAction } from '../read/agent-request';

/** How OpenAI, Anthropic and Bedrock begin the ID of a call. */
const CALL_ID = /^(call|fc|toolu|tooluse)_/;

/**
 * n8n adds `tool` to the calls of a toolkit's tools, over an argument of that name. It sets this flag
 * itself after `supplyData`, so the flag has to ignore being written.
 */
export function historyMetadata(hasInputNamedTool: () => boolean): object {
	return Object.defineProperty({}, 'isFromToolkit', {
		enumerable: true,
		get: () => !hasInputNamedTool(),
		set: () => undefined,
	});
}

/** For the calls that the flag does not help: on n8n 1, and where `tool` is an argument. */
export function nameInHistory(action: AgentAction, name: string): void {
	action.nodeName = name;
	if ('tool' in action.input) action.input = { ...action.input, tool: name };
}

export function withoutHistoryKeys(
	args: JsonObject,
	name: string,
	declared: ReadonlySet<string>,
): JsonObject {
	const added: string[] = [];
	if (args.tool === name) added.push('tool');
	if (typeof args.id === 'string' && CALL_ID.test(args.id)) added.push('id');
	const strangers = added.filter((key) => !declared.has(key));
	return strangers.length > 0 ? omit(args, strangers) : args;
}
