// Tools that clash, or that a model may take for each other.
import { distance } from 'fastest-levenshtein';

import { asObject } from '../../json';
import { fold, listSome, splitWords } from '../../words';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import { isSearchToolbox, namingToolboxes, type Route } from '../../workflow/wiring';
import { isCallable, type Listed } from '../listed';
import type { AuditRemark, AuditRule, Host } from './rule';

const SIMILAR_WORDING = 0.85;
/** In a name with one of these words, the order matters: `usd_to_eur` is not `eur_to_usd`. */
const DIRECTIONS = ['to', 'from', 'by', 'of', 'for', 'per', 'in'];

/** The node that lists a tool by name: the nearest Toolbox in search mode, or else the trigger or agent. */
const listOf = (route: Route): string | undefined =>
	route.via.find(isSearchToolbox)?.name ?? route.host;

/** The nodes that check a tool's name against the others, nearest first. */
const listsOf = (route: Route): string[] =>
	[...namingToolboxes(route).map(({ name }) => name), listOf(route) ?? []].flat();

function resultOfClash(tools: Listed[], { via }: Route, list?: string): string {
	const ours = tools.flatMap(({ node }) => (node && isKind(node, 'atdfTool') ? node : []));
	const workflows = ours.map(
		({ parameters: { workflowId } }) => asObject(workflowId).value ?? workflowId,
	);
	if (new Set(workflows).size > 1) return 'neither runs, because they call different workflows';
	if (ours.length > 0) return 'only one of them can be called';
	const isInToolbox = via.some(({ name }) => name === list);
	return isInToolbox ? 'the Toolbox then runs neither' : 'n8n then serves no tool at all';
}

function duplicates({ tools }: Host): AuditRemark[] {
	const taken = new Map<string, Listed>();
	// In search mode, an ATDF MCP Server lists nothing beside its own two tools.
	const mayClash = (listed: Listed): boolean =>
		isCallable(listed) && !(listed.node && hasRole(listed.node, 'atdfServer'));
	return tools.filter(mayClash).flatMap((listed) => {
		const { name, node, routes = [] } = listed;
		const firstIn = (list: string): Listed | undefined => taken.get(`${list}\n${name}`);
		const remarks = routes.flatMap((route): AuditRemark[] => {
			const list = listsOf(route).find(firstIn);
			const first = list === undefined ? undefined : firstIn(list);
			for (const each of listsOf(route)) taken.set(`${each}\n${name}`, firstIn(each) ?? listed);
			if (!first) return [];
			if (first === listed) {
				const message = `${name} reaches "${list}" twice, so its name is taken.`;
				const wires = listSome((node?.toolOf ?? []).map((each) => `"${each}"`));
				return [{ node, message, fix: `Keep only one of its wires, which lead to ${wires}.` }];
			}
			const message = `"${first.node?.name}" is also named ${name}, and ${resultOfClash([first, listed], route, list)}.`;
			return [{ node, message, fix: 'Give the new one another name.' }];
		});
		return remarks.slice(0, 1);
	});
}

interface Features {
	listed: Listed;
	lists: Array<string | undefined>;
	name: string;
	nameWords: string[];
	words: Set<string>;
}

function featuresOf(listed: Listed): Features {
	// Wording that n8n supplies is alike for every node of a type.
	const wording = listed.tool
		? `${listed.description} ${listed.tool.whenToUse ?? ''}`
		: listed.text;
	return {
		listed,
		lists: (listed.routes ?? []).flatMap((route) => listOf(route) ?? []),
		name: fold(listed.name),
		nameWords: splitWords(listed.name),
		words: new Set(splitWords(wording ?? '')),
	};
}

/** Whether two names differ only in numbers or one-letter words, as `plan_a` and `plan_b` do. */
function areVariants(a: Features, b: Features): boolean {
	const withoutLabels = ({ nameWords }: Features): string =>
		nameWords.map((word) => (word.length === 1 ? '#' : word.replace(/\d+/g, '#'))).join();
	return a.name !== b.name && withoutLabels(a) === withoutLabels(b);
}

/**
 * Whether two names are opposites, such as `usd_to_eur` and `eur_to_usd`. Their descriptions may be
 * alike.
 */
function areOpposites(a: Features, b: Features): boolean {
	if (a.name === b.name || !a.nameWords.some((word) => DIRECTIONS.includes(word))) return false;
	return a.nameWords.toSorted().join() === b.nameWords.toSorted().join();
}

function haveSimilarNames(a: Features, b: Features): boolean {
	if (a.name === b.name) return true;
	if (/\d/.test(a.name + b.name)) return false;
	// `get_x` and `set_x` are one letter apart and clear enough, as are `orders_de` and `orders_dk`.
	if (a.name[0] === b.name[0] && distance(a.name, b.name) <= 1) {
		const own = a.nameWords.find((word) => !b.nameWords.includes(word)) ?? '';
		return a.name.length > 5 && own.length > 3;
	}
	if (a.nameWords.some((word) => DIRECTIONS.includes(word))) return false;
	return a.nameWords.toSorted().join() === b.nameWords.toSorted().join();
}

function haveSimilarWording(a: Features, b: Features): boolean {
	const shared = [...a.words].filter((word) => b.words.has(word)).length;
	if (!(shared / (a.words.size + b.words.size - shared) >= SIMILAR_WORDING)) return false;
	// A number, or a word of its own name, that only one of them has tells them apart.
	const standsOut = (one: Features, other: Features): boolean =>
		[...one.words].some(
			(word) => !other.words.has(word) && (/\d/.test(word) || one.nameWords.includes(word)),
		);
	return !standsOut(a, b) && !standsOut(b, a);
}

function likeness(a: Features, b: Features): string | undefined {
	if (a.listed.name === b.listed.name || !a.lists.some((list) => b.lists.includes(list)))
		return undefined;
	const haveNames = haveSimilarNames(a, b);
	if (!haveNames && !haveSimilarWording(a, b)) return undefined;
	if (areVariants(a, b) || areOpposites(a, b)) return undefined;
	return haveNames ? 'names' : 'descriptions';
}

function similarTools({ calls }: Host): Array<AuditRemark | undefined> {
	const all = calls.filter(({ format }) => format !== 'skipped').map(featuresOf);
	return all.map((later, index) => {
		const earlier = all.slice(0, index).find((each) => likeness(each, later));
		if (!earlier) return undefined;
		return {
			node: later.listed.node,
			message: `${later.listed.name} and ${earlier.listed.name} have nearly the same ${likeness(earlier, later)}, so a model may confuse them.`,
			fix: 'Merge them, or say in their descriptions how they differ.',
			// Like names are mostly a singular and a plural, which models tell apart.
			minor: likeness(earlier, later) === 'names',
		};
	});
}

export const NAME_RULES: Record<string, AuditRule<Host>> = {
	'duplicate-tool': { severity: 'error', check: duplicates },
	'similar-tools': { severity: 'warning', check: similarTools },
};
