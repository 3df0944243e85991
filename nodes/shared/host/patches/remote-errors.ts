// MCP Client Tool puts its node's name before each tool's. It drops `isError`: the function inside the
// tool gives a failure as bare text and a result as a list or an object, and `invoke` makes text of both.
import type { INode } from 'n8n-workflow';

import type { InnerTool } from '../read/connected-tools';
import { unsupported } from '../read/internals';

export const isRemoteServer = ({ type }: INode): boolean =>
	/\.mcp(Registry)?ClientTool$/.test(type);

export const prefixOf = ({ name }: INode): string => `${name.replace(/[^a-zA-Z0-9]/g, '_')}_`;

/** n8n shortens the prefix so that a name has no more characters, and leaves it out if that is not enough. */
const LONGEST_NAME = 64;

/** What the node's server may call the tool that n8n lists as `name`, the likeliest first. */
export function namesOnServer(node: INode, name: string): string[] {
	const prefix = prefixOf(node);
	const names = name.startsWith(prefix) ? [name.slice(prefix.length)] : [];
	for (let kept = prefix.length - 2; kept > 0 && name.length === LONGEST_NAME; kept--)
		if (name.startsWith(`${prefix.slice(0, kept)}_`)) names.push(name.slice(kept + 1));
	return name.length >= LONGEST_NAME - 1 ? [...names, name] : names;
}

const restored = new WeakSet<InnerTool>();

export function restoreIsError(tool: InnerTool): void {
	const { func } = tool;
	if (restored.has(tool)) return;
	if (!func) throw unsupported("whether a sub-server's call failed");
	tool.func = async (...args) => {
		const result = await func(...args);
		return typeof result === 'string'
			? { isError: true, content: [{ type: 'text', text: result }] }
			: result;
	};
	restored.add(tool);
}
