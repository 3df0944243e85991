// AI Agent 3 writes each call into the model's history under its `tool` key, or else under the node's name,
// and adds the call's `id` to the arguments. A model that follows its history then repeats all that.
import { omit, type JsonObject } from '../../../../core';
import type { AgentAction } from '../read/agent-request';

/** How OpenAI, Anthropic and Bedrock begin the ID of a call. */
const CALL_ID = /^(call|fc|toolu|tooluse)_/;

/**
 * Makes a tool's metadata, with `isFromToolkit` off if the tool has an input named `tool`. When that flag is
 * on, n8n writes the tool's name over that argument. n8n sets the flag itself after `supplyData`, so writes
 * to it are ignored.
 */
export function historyMetadata(hasInputNamedTool: () => boolean): object {
	return Object.defineProperty({}, 'isFromToolkit', {
		enumerable: true,
		get: () => !hasInputNamedTool(),
		set: () => undefined,
	});
}

/**
 * Makes the model's history show a call under the tool's name. `historyMetadata` cannot do that on n8n 1, or
 * when `tool` is an argument.
 */
export function nameInHistory(action: AgentAction, name: string): void {
	action.nodeName = name;
	if ('tool' in action.input) action.input = { ...action.input, tool: name };
}

/** Removes the `tool` and `id` that a model copied from its history, unless they are declared inputs. */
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
