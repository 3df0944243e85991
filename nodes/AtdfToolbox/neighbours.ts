// n8n refuses a whole server on which two tools have one name, so the Toolbox avoids its neighbours' names.
import type { INode } from 'n8n-workflow';

import { isToolbox, kindOf, offeredNames } from '../../core';
import { hostsOf, toolNodes } from '../shared/host/read/connected-tools';
import type { ToolContext } from '../shared/host/read/internals';

export const SEARCH_NAMES = ['search_tools', 'call_tool'] as const;

function namesOf(context: ToolContext, node: INode): string[] {
	if (!kindOf(node).passesToolsOn?.(node)) return offeredNames(node);
	return toolNodes(context, node.name).flatMap((inner) => namesOf(context, inner));
}

/** Of two Toolboxes, the one whose node name sorts first keeps a name. */
export function takenNames(context: ToolContext, own: string): Set<string> {
	const neighbours = hostsOf(context, own)
		.flatMap((host) => toolNodes(context, host))
		.filter((node) => (isToolbox(node) ? node.name < own : true));
	return new Set(neighbours.flatMap((node) => namesOf(context, node)));
}
