// The trigger, the Toolboxes and the review nodes of a server or an agent.
import { asObject, remember } from '../../json';
import { count, listSome } from '../../words';
import { isKind, kindOf } from '../../workflow/kinds';
import {
	obstacleUnder,
	waitingNode,
	whyItCannotWait,
	type Obstacle,
} from '../../workflow/kinds/waiting';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { actsAsToolbox, isReview, routesOf, toolsBelow } from '../../workflow/wiring';
import { isLeftToToolbox, takesInputs } from './checking';
import type { AuditRule, Call, Host } from './rule';
import { authenticationFix, isOpenServer } from './write-rules';

const isServerTrigger = (node: WorkflowNode): boolean => hasRole(node, 'mcpServer');

function obstacleOf(toolbox: WorkflowNode, nodes: WorkflowNode[]): Obstacle | undefined {
	const byName = new Map(nodes.map((node) => [node.name, node]));
	const obstacles = routesOf(toolbox, byName).map(({ via, host }) => {
		const hasTimeout = [toolbox, ...via].some(
			({ parameters }) => asObject(parameters.options).timeout,
		);
		const ofHost = host === undefined ? undefined : obstacleUnder(byName.get(host));
		return ofHost ?? (hasTimeout ? 'timeout' : undefined);
	});
	return obstacles.find(Boolean);
}

function gainsFromToolbox(call: Call): boolean {
	if (!isLeftToToolbox(call) || kindOf(call.node).takesAnyText) return false;
	// A sub-workflow that is not at hand may check for itself.
	if (isKind(call.node, 'callWorkflow')) return call.sub !== undefined;
	return takesInputs(call);
}

export const HOST_RULES: Record<string, AuditRule<Host>> = {
	'no-authentication': {
		severity: 'error',
		check: ({ nodes }) =>
			nodes.filter(isOpenServer).map((node) => ({
				node,
				message: 'Anyone who has the address can call these tools.',
				fix: authenticationFix(node),
			})),
	},
	'no-toolbox': {
		severity: 'warning',
		check(host) {
			const namesByHost = new Map<string | undefined, string[]>();
			for (const { name, routes = [] } of host.calls.filter(gainsFromToolbox))
				for (const route of routes)
					remember(namesByHost, route.host, (): string[] => []).push(name);
			return host.nodes.map((node) => {
				const names = namesByHost.get(node.name);
				if (!names) return undefined;
				return {
					node,
					message: `Nothing repairs the calls or explains the failures of ${count(names.length, 'tool')}: ${listSome(names)}.`,
					fix: "Connect one ATDF Toolbox to this node's Tools. Connect each tool to the Toolbox's Tools, and delete its old wire to this node.",
					minor: true,
				};
			});
		},
	},
	'review-without-agent': {
		severity: 'error',
		check(host) {
			const servers = host.nodes.filter(isServerTrigger).map(({ name }) => name);
			const reviews = host.tools
				.flatMap(({ routes = [] }) => routes)
				.filter((route) => servers.includes(route.host ?? ''))
				.flatMap(({ via }) => via.filter(isReview));
			return [...new Set(reviews)].map((node) => ({
				node,
				message: 'An MCP server cannot ask for a review, so the tools of this node never run.',
				fix: 'Ask for the approval inside a sub-workflow, or move these tools to an AI Agent.',
			}));
		},
	},
	'cannot-wait': {
		severity: 'error',
		check: ({ nodes }) =>
			nodes.filter(actsAsToolbox).flatMap((toolbox) => {
				const obstacle = obstacleOf(toolbox, nodes);
				return toolsBelow(toolbox, nodes, 1).map((node) => {
					const waiting = waitingNode(node, (agent) => toolsBelow(agent, nodes));
					if (!waiting || !obstacle) return false;
					const fix = 'Until then the Toolbox refuses every call of it.';
					return { node, message: whyItCannotWait(waiting, obstacle), fix };
				});
			}),
	},
};
