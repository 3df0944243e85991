// n8n refuses a whole server on which two tools have one name, so the Toolbox avoids its neighbours' names.
import { nodeNameToToolName, type INode } from 'n8n-workflow';

import { asObject, atdfToolName, baseName, resultName } from '../../core';
import { hostsOf, toolNodes } from '../shared/n8n/inner-tools';
import type { ToolContext } from '../shared/n8n/internals';

export const SEARCH_NAMES = ['search_tools', 'call_tool'] as const;

const isToolbox = ({ type }: INode): boolean => type.endsWith('.atdfToolbox');

/** As far as they can be told without running the node. */
function namesOf(context: ToolContext, node: INode): readonly string[] {
	const { mode, options, description } = node.parameters;
	if (isToolbox(node) && mode === 'search') return SEARCH_NAMES;
	if (isToolbox(node) || node.type.endsWith('HitlTool'))
		return toolNodes(context, node.name).flatMap((inner) => namesOf(context, inner));
	if (!node.type.endsWith('.atdfTool')) return [nodeNameToToolName(node)];
	const { toolName, slowCalls } = asObject(options);
	const name = atdfToolName({ toolName, source: description, nodeName: baseName(node) });
	return slowCalls === 'job' ? [name, resultName(name)] : [name];
}

/** Of two Toolboxes, the one whose node name sorts first keeps a name. */
export function takenNames(context: ToolContext, own: string): Set<string> {
	const neighbours = hostsOf(context, own)
		.flatMap((host) => toolNodes(context, host))
		.filter((node) => (isToolbox(node) ? node.name < own : true));
	return new Set(neighbours.flatMap((node) => namesOf(context, node)));
}
