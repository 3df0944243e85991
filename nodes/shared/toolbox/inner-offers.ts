// The tools behind the Toolbox that this caller may use, each under a name of its own.
import { heldTo, isKind, misconfigured, prefixOf, remember } from '../../../core';
import { brokenOffer } from '../call/broken';
import type { Offer } from '../call/offer';
import type { ToolContext } from '../host/read/internals';
import { contentsOf, type BrokenNode, type Supplied } from './contents';
import { declaredOf, guardsFor } from './held';
import type { Inner } from './run/inner';
import type { Settings } from './settings';
import { wrap } from './wrap';

interface Candidate {
	node: string;
	offer: Offer;
}

function isAllowed({ tool, offer }: Inner, { allowed }: Settings): boolean {
	return !allowed || allowed.has(tool.name) || allowed.has(offer?.goesWith ?? tool.name);
}

/**
 * The names under which a broken node's fault is offered. The tools of a remote MCP server that is down are
 * unknown, so any allowed or requested name with that node's prefix counts.
 */
function namesOf({ node, name }: BrokenNode, { allowed }: Settings, asked?: string): string[] {
	const known = allowed ? [...allowed] : [name, asked ?? name];
	const isItsTool = (each: string): boolean =>
		isKind(node, 'remoteServer') && each.startsWith(prefixOf(node));
	return [...new Set(known)].filter((each) => each === name || isItsTool(each));
}

export function offersIn(
	context: ToolContext,
	settings: Settings,
	supplied: Supplied,
	asked?: string,
): Offer[] {
	const { tools, faults } = supplied;
	const guards = guardsFor(context, settings, supplied);
	const { options } = settings;
	const byName = new Map<string, Candidate[]>();
	const add = (node: string, offer: Offer): unknown =>
		remember(byName, offer.name, (): Candidate[] => []).push({ node, offer });

	for (const inner of tools)
		if (isAllowed(inner, settings))
			add(inner.node.name, wrap(context, inner, options, heldTo(declaredOf(inner), guards)));
	const working = new Set(byName.keys());
	for (const fault of faults) {
		// A name that is only guessed for a remote MCP server is dropped if another tool has it.
		const names = namesOf(fault, settings, asked).filter(
			(name) => !isKind(fault.node, 'remoteServer') || !working.has(name),
		);
		for (const name of names)
			add(fault.node.name, brokenOffer({ name, options, problem: fault.problem }));
	}
	return [...byName].map(([name, [first, second]]) => {
		if (first && !second) return first.offer;
		const reason = `"${first?.node}" and "${second?.node}" both offer a tool named ${name}, so neither runs. Rename one.`;
		return brokenOffer({ name, options, problem: misconfigured(reason) });
	});
}

/** `wanted` is the only tool that will be called. `asked` may be called, among others. */
export async function innerOffers(
	context: ToolContext,
	settings: Settings,
	{ wanted, asked = wanted }: { wanted?: string; asked?: string } = {},
): Promise<Offer[]> {
	if (wanted !== undefined) {
		const likely = offersIn(context, settings, await contentsOf(context, wanted), asked);
		// A row may seem to have lost its tool only because that tool's node was not asked.
		if (likely.some(({ name, problem }) => name === wanted && !problem)) return likely;
	}
	return offersIn(context, settings, await contentsOf(context), asked);
}
