// Under AI Agent 3, n8n's MCP Client Tool sends a server the agent's whole item along with the model's
// arguments. Only `toolCallId` tells that it did.
import {
	declaredInputs,
	inputsLike,
	isObject,
	omit,
	takesObject,
	type JsonObject,
	type Tool,
} from '../../../../core';

const WEBHOOK_KEYS = ['headers', 'params', 'query', 'body', 'webhookUrl', 'executionMode'];

function webhookKeys(tool: Tool, args: JsonObject): string[] {
	if (!WEBHOOK_KEYS.every((key) => key in args)) return [];
	const isInput = (key: string): boolean =>
		declaredInputs(tool).has(key) && (!isObject(args[key]) || takesObject(tool, key));
	return WEBHOOK_KEYS.filter((key) => !isInput(key));
}

/**
 * Whether an undeclared key comes from the agent's item. One that resembles a missing input, such as
 * `orderId` for `order_id`, counts as the model's slip and stays, to be repaired or refused.
 */
function isAgentsField(tool: Tool, args: JsonObject, key: string): boolean {
	if (declaredInputs(tool).has(key)) return false;
	return inputsLike(tool, key, args[key]).every((name) => name in args);
}

/**
 * Removes the agent's item from the arguments. With `keepsUndeclared`, it removes only the keys that are
 * surely n8n's: `toolCallId` and those of a Webhook node's item.
 */
export function withoutForwardedItem(
	tool: Tool,
	args: JsonObject,
	keepsUndeclared: boolean,
): JsonObject {
	if (!('toolCallId' in args) || declaredInputs(tool).has('toolCallId')) return args;
	const rest = omit(args, ['toolCallId', ...webhookKeys(tool, args)]);
	if (keepsUndeclared) return rest;
	return omit(
		rest,
		Object.keys(rest).filter((key) => isAgentsField(tool, rest, key)),
	);
}
