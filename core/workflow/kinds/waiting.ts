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

export type Obstacle = keyof typeof OBSTACLES;

export function obstacleUnder(host: SavedNode | undefined): Obstacle | undefined {
	if (isKind(host, 'toolbox')) return undefined;
	if (!host || !(hasRole(host, 'agent') || isKind(host, 'subAgent'))) return 'server';
	return host.typeVersion >= 3 ? undefined : 'oldAgent';
}

export function waitingNode<Node extends SavedNode>(
	node: Node,
	toolsBelow: (node: Node) => Node[],
): Node | undefined {
	const below = isKind(node, 'subAgent') ? toolsBelow(node) : [];
	return [node, ...below].find((each) => kindOf(each).waits?.(each));
}

export const whyItCannotWait = ({ name }: SavedNode, obstacle: Obstacle): string =>
	`"${name}" waits for a person, which ${OBSTACLES[obstacle]}`;
