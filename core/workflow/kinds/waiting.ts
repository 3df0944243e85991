// A tool that waits for a person pauses the whole execution. Only n8n's engine can do that, and a Toolbox
// can hand a call to the engine only under AI Agent 3.
import { isKind, kindOf } from '.';
import { hasRole } from '../model/roles';
import type { SavedNode } from '../model/workflow';

const OBSTACLES = {
	server:
		'an MCP call cannot do. Move it into a sub-workflow, and offer that with ATDF Workflow Tool, with Slow Calls set to Job.',
	oldAgent: 'this version of AI Agent cannot do. Replace the agent with a new AI Agent node.',
	timeout: 'it cannot do within a time limit. Remove the Timeout option from the Toolbox.',
	oldOrder: "it cannot do in this workflow. In the workflow's settings, set Execution Order to v1.",
	oldNode:
		'it cannot do for this tool. Replace the tool with a new node, or connect both to the agent.',
	sharedItem:
		"it cannot do while one of its expressions could take the model's arguments for the agent's data. Replace $json there with a node's name, such as $('Webhook').item.json.",
};

/** What keeps a Toolbox from handing a call to n8n's engine. */
export type Obstacle = keyof typeof OBSTACLES;

/** The obstacle that the trigger, the agent or the outer Toolbox which calls a Toolbox puts up, if any. */
export function obstacleUnder(host: SavedNode | undefined): Obstacle | undefined {
	if (isKind(host, 'toolbox')) return undefined;
	if (!host || !(hasRole(host, 'agent') || isKind(host, 'subAgent'))) return 'server';
	return host.typeVersion >= 3 ? undefined : 'oldAgent';
}

/** The node itself if it waits for a person, or else a tool of that sub-agent that does. */
export function waitingNode<Node extends SavedNode>(
	node: Node,
	toolsBelow: (node: Node) => Node[],
): Node | undefined {
	const below = isKind(node, 'subAgent') ? toolsBelow(node) : [];
	return [node, ...below].find((each) => kindOf(each).waits?.(each));
}

/** Tells the owner why a node that waits is refused, and what to do on this host. */
export const whyItCannotWait = ({ name }: SavedNode, obstacle: Obstacle): string =>
	`"${name}" waits for a person, which ${OBSTACLES[obstacle]}`;
