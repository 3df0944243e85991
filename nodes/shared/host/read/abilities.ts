// What the running n8n can do, and the words for a feature that needs more.
import { LoggerProxy, type INode } from 'n8n-workflow';

import { hasRole, isKind } from '../../../../core';
import { isAgentsTab, receivers } from './connected-tools';
import { hasTwoCores, hostVersion, isQueueMode, toolkitClass } from './host-modules';
import type { ToolContext } from './internals';

/** Move this with the pin in scripts/host/n8n-2. */
const NEWEST_TESTED = '2.41';

/** Compares major and minor versions. A version that cannot be read counts as neither older nor newer. */
function comparedTo(release: string): number {
	const own = hostVersion()?.split('.', 2).join('.') ?? release;
	return own.localeCompare(release, 'en', { numeric: true });
}

/** `has` looks at the host. Where nothing shows an ability, the version decides. */
const ABILITIES = {
	/** A node may offer several tools. */
	toolkits: { since: '2.6', has: () => toolkitClass() !== undefined },
	/** AI Agent 3 says which of a node's tools the model has called. */
	toolNames: { since: '2.24' },
	/** n8n's AI nodes know a toolkit when they see one. Some Docker images gave them a class of their own. */
	sharedToolkits: { since: '2.31', has: () => !hasTwoCores() },
	/** A worker lets a node find out which of its tools the MCP Server Trigger was asked for. */
	queuedNames: { since: '2.36' },
	/** AI Agent Tool 3 runs its own tools when n8n's engine cannot. */
	invokedSubAgents: { since: '2.36' },
	/** The MCP Server Trigger gives its tools the request's headers and user. */
	requestData: { since: '2.36' },
} satisfies Record<string, { since: string; has?(): boolean }>;

/** A sentence with both versions, if the running n8n lacks what `feature` needs. */
export function lacking(ability: keyof typeof ABILITIES, feature: string): string | undefined {
	const { since, has }: { since: string; has?(): boolean } = ABILITIES[ability];
	if (has ? has() : comparedTo(since) >= 0) return undefined;
	return `${feature} needs n8n ${since} or later, and this is n8n ${hostVersion() ?? 'of an unknown version'}. Update n8n.`;
}

const isAgent3 = (node: INode): boolean =>
	(hasRole(node, 'agent') || isKind(node, 'subAgent')) && node.typeVersion >= 3;

/** Why this node cannot offer a toolkit of so many tools to whoever asks for it, if it cannot. */
export function whyNoToolkit(
	context: ToolContext,
	feature: string,
	count: number,
): string | undefined {
	if (isAgentsTab(context))
		return `${feature} does not work as a tool in n8n's Agents tab, which takes one tool from a node. Connect the node to ATDF MCP Server in a workflow, and give the agent that server.`;
	const hosts = receivers(context);
	const isForN8n = hosts.some((host) => !hasRole(host, 'atdf'));
	const needsNames = count > 1 && hosts.some(isAgent3);
	const isQueued = hosts.some((host) => hasRole(host, 'mcpTrigger')) && isQueueMode();
	return (
		lacking('toolkits', feature) ??
		(isForN8n ? lacking('sharedToolkits', feature) : undefined) ??
		(isQueued
			? lacking('queuedNames', `Under the MCP Server Trigger in queue mode, ${feature}`)
			: undefined) ??
		(needsNames ? lacking('toolNames', `Under AI Agent 3, ${feature}`) : undefined)
	);
}

if (comparedTo(NEWEST_TESTED) > 0)
	LoggerProxy.info(
		`n8n-nodes-atdf was tested up to n8n ${NEWEST_TESTED}, and this is n8n ${hostVersion()}. It refuses a call for which n8n no longer works as it expects.`,
	);
