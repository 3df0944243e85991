// Who checks a tool's calls and wraps its answers: the node, a Toolbox, the sub-workflow or nobody.
import { asObject } from '../../json';
import { isKind } from '../../workflow/kinds';
import { hasRole, type Role } from '../../workflow/model/roles';
import { reachableNodes, type Workflow } from '../../workflow/model/workflow';
import type { Call } from './rule';

export const TOOLBOX_FIX =
	"Delete this node's wire to the trigger or agent. Connect an ATDF Toolbox there, and connect this node to the Toolbox's Tools.";

export function reaches(sub: Workflow | undefined, role: Role): boolean {
	if (!sub) return false;
	return reachableNodes(sub).some((node) => hasRole(node, role) && !node.disabled);
}

export const isBare = ({ node, toolbox }: Call): boolean => !isKind(node, 'atdfTool') && !toolbox;

export function takesInputs({ tool, inputSchema }: Call): boolean {
	return Object.keys(asObject((tool?.inputSchema ?? inputSchema)?.properties)).length > 0;
}

/**
 * Nothing about this tool uses ATDF yet. One Toolbox closes all of its gaps, so they are
 * reported once for its server, and not node by node.
 */
export function isLeftToToolbox(call: Call): boolean {
	const { format, sub, routes = [] } = call;
	if (!isBare(call) || !['prose', 'expression'].includes(format)) return false;
	if (routes.every(({ host }) => host === undefined)) return false;
	return !sub || reachableNodes(sub).every((node) => !hasRole(node, 'atdf'));
}
