// For "Execute step" n8n runs a single tool by putting a node of this name in its parent's place.
import type { INode } from 'n8n-workflow';

import { internals, type ToolContext } from './internals';

export const TEST_PARENT = 'PartialExecutionToolExecutor';

export function isTestStep(context: ToolContext): boolean {
	return (context as { parentNode?: INode }).parentNode?.name === TEST_PARENT;
}

/** The other tools of that parent. The running workflow has lost those wires, and the saved one has them. */
export function toolsBeside(context: ToolContext): INode[] {
	const saved = internals(context).additionalData?.hooks?.workflowData;
	const hostsOf = (name: string): string[] =>
		(saved?.connections[name]?.ai_tool?.[0] ?? []).map(({ node }) => node);
	const own = context.getNode().name;
	const sharesHost = (name: string): boolean =>
		hostsOf(name).some((host) => hostsOf(own).includes(host));
	return (saved?.nodes ?? []).filter(
		({ name, disabled }) => name !== own && !disabled && sharesHost(name),
	);
}
