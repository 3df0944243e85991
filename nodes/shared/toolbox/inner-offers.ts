// The tools behind the Toolbox that this caller may use, each under a name of its own.
import {
	gives,
	heldTo,
	isKind,
	kindOf,
	misconfigured,
	prefixOf,
	remember,
	type Grant,
} from '../../../core';
import { brokenOffer } from '../call/broken';
import type { Offer } from '../call/offer';
import type { ToolContext } from '../host/read/internals';
import { contentsOf, type BrokenNode, type Supplied } from './contents';
import { declaredOf, guardsFor } from './held';
import type { Inner } from './run/inner';
import type { Settings } from './settings';
import { wrap } from './wrap';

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

/** The offers that one of these rows gives. The tool that fetches jobs goes with the one that starts them. */
export function granted(offers: Offer[], grants: Grant[]): Offer[] {
	const isGiven = ({ name, origin: node, effect }: Offer): boolean =>
		grants.some((grant) => gives(grant, { name, node, effect }));
	const given = new Set(offers.filter((offer) => !offer.goesWith && isGiven(offer)));
	const isOf =
		({ goesWith, origin }: Offer) =>
		(each: Offer) =>
			each.name === goesWith && each.origin?.name === origin?.name;
	return offers.filter((offer) =>
		offer.goesWith ? [...given].some(isOf(offer)) : given.has(offer),
	);
}

export function offersIn(
	context: ToolContext,
	settings: Settings,
	supplied: Supplied,
	asked?: string,
): Offer[] {
	const { tools, faults } = supplied;
	const guards = guardsFor(context, settings, supplied);
	const { options, grants } = settings;
	// Each offer, with the name of the node that is connected for it.
	const all = new Map<Offer, string>();
	for (const inner of tools)
		if (isAllowed(inner, settings))
			all.set(wrap(context, inner, options, heldTo(declaredOf(inner), guards)), inner.node.name);
	const working = new Set([...all.keys()].map(({ name }) => name));
	for (const fault of faults) {
		const { node, problem } = fault;
		// A name that is only guessed for a remote MCP server is dropped if another tool has it.
		const names = namesOf(fault, settings, asked).filter(
			(name) => !isKind(node, 'remoteServer') || !working.has(name),
		);
		const effect = kindOf(node).effect?.(node);
		for (const name of names)
			all.set({ ...brokenOffer({ name, options, problem }), origin: node, effect }, node.name);
	}
	const offers = [...all.keys()];
	const usable = grants
		? granted(
				offers.filter(({ lacksClaim }) => !lacksClaim),
				grants,
			)
		: offers;
	const byName = new Map<string, Offer[]>();
	for (const offer of usable) remember(byName, offer.name, (): Offer[] => []).push(offer);
	return [...byName].map(([name, [first, second]]) => {
		if (first && !second) return first;
		const [one, other] = [first, second].map((offer) => offer && all.get(offer));
		const reason = `"${one}" and "${other}" both offer a tool named ${name}, so neither runs. Rename one.`;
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
