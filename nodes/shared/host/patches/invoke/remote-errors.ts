// MCP Client Tool drops `isError`: the function inside the
// tool gives a failure as bare text and a result as a list or an object, and `invoke` makes text of both.
import type { InnerTool } from '../../read/connected-tools';
import { unsupported } from '../../read/internals';

const restored = new WeakSet<InnerTool>();

export function restoreIsError(tool: InnerTool): void {
	const { func } = tool;
	if (restored.has(tool)) return;
	if (!func) throw unsupported("whether a remote MCP server's call failed");
	tool.func = async (...args) => {
		const result = await func(...args);
		return typeof result === 'string'
			? { isError: true, content: [{ type: 'text', text: result }] }
			: result;
	};
	restored.add(tool);
}
