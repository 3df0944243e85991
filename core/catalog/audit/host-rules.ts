// The trigger, the Toolboxes and the review nodes of a server or an agent.
import { DescriptionError } from '../../description/error';
import { safeToolName } from '../../description/name';
import { asObject, remember } from '../../json';
import { count, didYouMean, listSome } from '../../words';
import { definitionNames, isKind, kindOf } from '../../workflow/kinds';
import {
	obstacleUnder,
	waitingNode,
	whyItCannotWait,
	type Obstacle,
} from '../../workflow/kinds/waiting';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import {
	actsAsToolbox,
	allowedTools,
	definitionsOf,
	isReview,
	routesOf,
	toolsBelow,
} from '../../workflow/wiring';
import type { Listed } from '../listed';
import { rulesIn } from '../workflow-tools';
import { isLeftToToolbox, takesInputs } from './checking';
import type { AuditRemark, AuditRule, Call, Host } from './rule';
import { authenticationFix, isOpenServer } from './write-rules';

const isServerTrigger = (node: WorkflowNode): boolean => hasRole(node, 'mcpServer');

/** What keeps a Toolbox from waiting, on any of its routes to a trigger or an agent. */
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

function strayNames(toolbox: WorkflowNode, wired: Listed[]): AuditRemark[] {
	const behind = wired.filter(
		({ routes = [] }) => routes.length === 0 || routes.some(({ via }) => via.includes(toolbox)),
	);
	const names = behind.flatMap(({ name }) => [name, safeToolName(name)]);
	const prefixes = names.filter((name) => name.endsWith('*')).map((name) => name.slice(0, -1));
	const isStray = (name: string): boolean =>
		!names.includes(name) && !prefixes.some((prefix) => name.startsWith(prefix));
	// A definition may use a remote MCP server's own name for a tool, which no export shows.
	const mayBeUnseen = (name: string): boolean => prefixes.length > 0 && !didYouMean(name, names);
	const aliases = behind.flatMap(({ node, name }) => (node ? definitionNames(node, name) : []));
	const definitions = definitionsOf(toolbox);
	const defined =
		definitions instanceof DescriptionError ? [] : definitions.map(({ name }) => name);
	const isUnused = (name: string): boolean => !aliases.includes(name) && !mayBeUnseen(name);
	const options = {
		'Allowed Tools': allowedTools(toolbox) ?? [],
		Definitions: defined.filter(isUnused),
		'A rule': [...rulesIn(toolbox).keys()].filter((name) => name !== '' && isUnused(name)),
	};
	return Object.entries(options).flatMap(([option, given]) =>
		given.filter(isStray).map((name) => ({
			node: toolbox,
			message: `${option} names "${name}", and no tool that is connected to this node has that name.`,
			fix: `Correct or remove it.${didYouMean(name, [...new Set(names)])}`,
		})),
	);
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
	'unreadable-definitions': {
		severity: 'error',
		check: ({ nodes }) =>
			nodes.filter(actsAsToolbox).map((node) => {
				const definitions = definitionsOf(node);
				if (!(definitions instanceof DescriptionError)) return undefined;
				const message = `The Definitions cannot be read. ${definitions.message}`;
				return { node, message, fix: 'Correct that line of the option.' };
			}),
	},
	'unknown-tool-name': {
		severity: 'warning',
		check: ({ nodes, wired }) =>
			nodes.filter(actsAsToolbox).flatMap((each) => strayNames(each, wired)),
	},
};
