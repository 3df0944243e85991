// A listing sets every tool node up. It is kept only where it follows from the saved workflow alone.
import type { IExecuteFunctions, INode } from 'n8n-workflow';

import { cacheOf, expressionsIn, hasRole, isKind, kindOf, omit } from '../../../core';
import { toolNodes } from '../../shared/host/read/connected-tools';
import { internal } from '../../shared/host/read/internals';
import type { McpTool } from '../libraries';

/** The last listing of each server, with the text of the workflow that it was made from. */
const kept = cacheOf<{ source: string; tools: McpTool[] }>(100);

/** A remote MCP server, or a tool node of an unknown kind, may have other tools the next time. */
const listsItsParameters = (node: INode): boolean =>
	kindOf(node).runs === 'node' ||
	isKind(node, 'atdfTool', 'toolbox', 'callWorkflow', 'code', 'think', 'calculator');

/** Such an expression is evaluated only for a call. Any other may give each caller a different listing. */
const onlyReadsArguments = (expression: string): boolean =>
	/\$fromAI\(/.test(expression) && !/\$(?!fromAI\()\w/.test(expression);

/** `ownWorkflow` is an expression that only the editor uses. */
function isSameForAll(node: INode): boolean {
	const expressions = expressionsIn(omit(node.parameters, ['ownWorkflow']));
	return hasRole(node, 'atdf') ? expressions.length === 0 : expressions.every(onlyReadsArguments);
}

/** Gives the kept listing while the workflow is unchanged. A fault may pass, so a listing with one is not kept. */
export async function cachedListing(
	context: IExecuteFunctions,
	list: () => Promise<{ tools: McpTool[]; hasFaults: boolean }>,
): Promise<McpTool[]> {
	const server = context.getNode();
	const { id, nodes, connectionsBySourceNode, settings } = internal(context, 'workflow');
	const key = `${id} ${server.name}`;
	const source = JSON.stringify([nodes, connectionsBySourceNode, settings]);
	const last = kept.get(key);
	if (last?.source === source) return last.tools;

	const { tools, hasFaults } = await list();
	const below = toolNodes(context, server.name, -1);
	kept.delete(key);
	if (!hasFaults && below.every(listsItsParameters) && [server, ...below].every(isSameForAll))
		kept.set(key, { source, tools });
	return tools;
}
