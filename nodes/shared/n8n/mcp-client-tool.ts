// MCP Client Tool puts its node's name before each tool's. It drops `isError`: the function inside the
// tool gives a failure as bare text and a result as a list or an object, and `invoke` makes text of both.
import type { INode } from 'n8n-workflow';

import type { InnerTool } from './inner-tools';
import { unsupported } from './internals';

export const isSubServer = ({ type }: INode): boolean => /\.mcp(Registry)?ClientTool$/.test(type);

export const prefixOf = ({ name }: INode): string => `${name.replace(/[^a-zA-Z0-9]/g, '_')}_`;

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
