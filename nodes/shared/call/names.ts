// n8n refuses a whole server or agent on which two tools have one name. So our nodes look at the tools
// beside them, and give way. n8n asks every node for its tools on every request, so what one node finds
// out is kept for the others until the request ends.
import type { INode } from 'n8n-workflow';

import { asObject, isKind, isToolbox, kindOf, offeredNames, remember } from '../../../core';
import { selectedId } from '../api';
import { askingHosts, hostsOf, toolNodes } from '../host/read/connected-tools';
import { internal, withFields, type ToolContext } from '../host/read/internals';
import { hasExpression } from '../parameters';
import { Caller } from './caller';

const passesToolsOn = (node: INode): boolean => kindOf(node).passesToolsOn?.(node) === true;

/**
 * Whether `twin` is one of our tools that calls another workflow than `own`. A saved workflow does not show
 * which of the two is the original, so neither may answer to their name.
 */
export const isRival = (own: INode, twin: INode): boolean =>
	isKind(twin, 'atdfTool') &&
	selectedId(twin.parameters.workflowId) !== selectedId(own.parameters.workflowId);

/** Answers questions about the names of a workflow's tools. Each answer is worked out once. */
export class ToolNames {
	private readonly positions: Map<string, number>;

	private readonly names = new Map<string, string[]>();

	private readonly members = new Map<string, INode[]>();

	private readonly byName = new Map<string, Map<string, INode[]>>();

	private readonly holders = new Map<string, Map<string, string>>();

	constructor(private readonly context: ToolContext) {
		const nodes = Object.keys(internal(context, 'workflow').nodes);
		this.positions = new Map(nodes.map((name, index) => [name, index + 1]));
	}

	/** A copy comes after its original, but only until the original is renamed: n8n then moves it to the end. */
	positionOf(node: string): number {
		return this.positions.get(node) ?? 0;
	}

	/** The names that a node gives to the trigger, agent or Toolbox that it is connected to. */
	namesOf(node: INode): string[] {
		return remember(this.names, node.name, () =>
			passesToolsOn(node)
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

	/** The other nodes that give one of these names to a host of `own`, also from the far side of a Toolbox. */
	twinsOf(own: string, names: string[], hosts = hostsOf(this.context, own)): INode[] {
		const workflow = internal(this.context, 'workflow');
		return hosts.flatMap((host) => {
			const byName = remember(this.byName, host, () => this.groupedByName(host));
			const here = names.flatMap((name) => byName.get(name) ?? []);
			const node = workflow.getNode(host);
			const above = node && passesToolsOn(node) ? hostsOf(this.context, host) : [];
			return [...here.filter(({ name }) => name !== own), ...this.twinsOf(own, names, above)];
		});
	}

	private groupedByName(host: string): Map<string, INode[]> {
		const byName = new Map<string, INode[]>();
		for (const node of this.toolsUnder(host))
			for (const name of this.namesOf(node)) remember(byName, name, (): INode[] => []).push(node);
		return byName;
	}

	private toolsUnder(host: string): INode[] {
		return this.membersOf(host).flatMap((node) =>
			passesToolsOn(node) ? this.toolsUnder(node.name) : node,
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

/** Why a node may not serve its tools. */
export interface Clash {
	reason: string;
	/** If another node holds the name, one that no other tool has. */
	freeName?: string;
}

/** Takes these names for `node`, unless another node beside it holds one of them or is its rival. */
export function claimNames(context: ToolContext, node: INode, names: string[]): Clash | undefined {
	const own = node.name;
	const all = toolNames(context);
	const hosts = askingHosts(context, own);
	const rival = all.twinsOf(own, names, hosts).find((twin) => isRival(node, twin));
	const shared = rival && names.find((name) => all.namesOf(rival).includes(name));
	const neither =
		rival &&
		`"${own}" and "${rival.name}" are both named ${shared} and call different workflows, so neither runs. Give the new one another Tool Name.`;
	const lists = all.listing(hosts).map((host) => all.holdersOn(host));
	const otherHolder = (name: string): string | undefined =>
		lists.map((holders) => holders.get(name)).find((holder) => holder && holder !== own);
	const name = names.find(otherHolder);
	if (name === undefined) {
		for (const holders of lists) for (const each of names) holders.set(each, own);
		return neither ? { reason: neither } : undefined;
	}
	let number = all.positionOf(own);
	const numbered = (): string => `${name.slice(0, 45)}_duplicate_${number}`;
	while (otherHolder(numbered())) number++;
	for (const holders of lists) holders.set(numbered(), own);
	const taken = `"${otherHolder(name)}" is also a tool named ${name}. Give "${own}" another Tool Name.`;
	return { reason: neither ?? taken, freeName: numbered() };
}
