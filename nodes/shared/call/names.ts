// n8n refuses a whole server or agent on which two tools have one name. So our nodes look at the tools
// beside them, and give way. n8n asks every node for its tools on every request, so what one node finds
// out is kept for the others until the request ends.
import type { INode } from 'n8n-workflow';

import { asObject, isKind, isToolbox, kindOf, offeredNames, remember } from '../../../core';
import { askingHosts, hostsOf, toolNodes } from '../host/read/connected-tools';
import { internal, withFields, type ToolContext } from '../host/read/internals';
import { hasExpression } from '../parameters';
import { Caller } from './caller';

/** Answers questions about the names of a workflow's tools. Each answer is worked out once. */
class ToolNames {
	private readonly positions: Map<string, number>;

	private readonly names = new Map<string, string[]>();

	private readonly members = new Map<string, INode[]>();

	private readonly holders = new Map<string, Map<string, string>>();

	constructor(private readonly context: ToolContext) {
		const nodes = Object.keys(internal(context, 'workflow').nodes);
		this.positions = new Map(nodes.map((name, index) => [name, index + 1]));
	}

	/** A node that was added later, as a copy is, has a higher position. */
	positionOf(node: string): number {
		return this.positions.get(node) ?? 0;
	}

	/** The names that a node gives to the trigger, agent or Toolbox that it is connected to. */
	namesOf(node: INode): string[] {
		return remember(this.names, node.name, () =>
			kindOf(node).passesToolsOn?.(node)
				? this.membersOf(node.name).flatMap((inner) => this.namesOf(inner))
				: offeredNames(this.evaluated(node)),
		);
	}

	/** The nodes whose tools `host` lists. A human review node only passes on the tools behind it. */
	membersOf(host: string): INode[] {
		return remember(this.members, host, () =>
			toolNodes(this.context, host).flatMap((node) =>
				isKind(node, 'review') ? this.membersOf(node.name) : node,
			),
		);
	}

	/** The nodes that list a tool that is connected to these hosts. */
	listing(hosts: string[]): string[] {
		const workflow = internal(this.context, 'workflow');
		return hosts.flatMap((host) =>
			isKind(workflow.getNode(host) ?? undefined, 'review')
				? this.listing(hostsOf(this.context, host))
				: host,
		);
	}

	/**
	 * Which node holds each name on `host`. Other packages' nodes come first, because they cannot give way.
	 * A Toolbox holds none, because it gives way to all.
	 */
	holdersOn(host: string): Map<string, string> {
		return remember(this.holders, host, () => {
			const rank = (node: INode): number =>
				isKind(node, 'atdfTool') ? this.positionOf(node.name) : 0;
			const nodes = this.membersOf(host).filter((node) => !isToolbox(node));
			const holders = new Map<string, string>();
			for (const node of nodes.sort((a, b) => rank(a) - rank(b))) {
				const names = this.namesOf(node);
				if (rank(node) > 0 && names.some((name) => holders.has(name))) continue;
				for (const name of names) holders.set(name, node.name);
			}
			return holders;
		});
	}

	/** An ATDF Workflow Tool may get its name from an expression. */
	private evaluated(node: INode): INode {
		const { toolName, slowCalls } = asObject(node.parameters.options);
		const raw = { description: node.parameters.description, options: { toolName, slowCalls } };
		if (!isKind(node, 'atdfTool') || !hasExpression(raw)) return node;
		try {
			const caller = new Caller(withFields(this.context, { node }), 'listing');
			return {
				...node,
				parameters: { ...node.parameters, ...caller.value<object>('Its name', raw) },
			};
		} catch {
			return node;
		}
	}
}

const byRequest = new WeakMap<object, ToolNames>();

/** The names of the running workflow's tools, for this request or execution. */
export function toolNames(context: ToolContext): ToolNames {
	return remember(byRequest, internal(context, 'additionalData'), () => new ToolNames(context));
}

/** A name that another node holds. */
export interface Clash {
	name: string;
	holder: string;
	/** A name that no other tool has. */
	freeName: string;
}

/** Takes these names for the node `own`, unless another node beside it holds one of them. */
export function claimNames(context: ToolContext, own: string, names: string[]): Clash | undefined {
	const all = toolNames(context);
	const lists = all.listing(askingHosts(context, own)).map((host) => all.holdersOn(host));
	const otherHolder = (name: string): string | undefined =>
		lists.map((holders) => holders.get(name)).find((holder) => holder && holder !== own);
	const name = names.find(otherHolder);
	if (name === undefined) {
		for (const holders of lists) for (const each of names) holders.set(each, own);
		return undefined;
	}
	let number = all.positionOf(own);
	const numbered = (): string => `${name.slice(0, 45)}_duplicate_${number}`;
	while (otherHolder(numbered())) number++;
	for (const holders of lists) holders.set(numbered(), own);
	return { name, holder: otherHolder(name) ?? '', freeName: numbered() };
}
