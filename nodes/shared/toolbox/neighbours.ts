// n8n refuses a whole server on which two tools have one name, so the Toolbox avoids its neighbours' names.
import { isToolbox } from '../../../core';
import { toolNames } from '../call/names';
import { hostsOf } from '../host/read/connected-tools';
import type { ToolContext } from '../host/read/internals';

/** The names of the two tools of Search and Call, unless a neighbour has taken them. */
export const SEARCH_NAMES = ['search_tools', 'call_tool'] as const;

/** Of two Toolboxes, the one whose node name sorts first keeps a name. */
export function takenNames(context: ToolContext, own: string): Set<string> {
	const all = toolNames(context);
	const neighbours = all
		.listing(hostsOf(context, own))
		.flatMap((host) => all.membersOf(host))
		.filter((node) => !isToolbox(node) || node.name < own);
	return new Set(neighbours.flatMap((node) => all.namesOf(node)));
}
